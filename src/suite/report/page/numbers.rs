//! Every case's figures.

use std::collections::{BTreeMap, BTreeSet};

use maud::{Markup, html};

use super::{run_label, table};
use crate::suite::report::view::{Entry, Group, View};
use crate::suite::report::words::{self, number};
use crate::suite::results::Reason;

/// Software events say little beside a time, and are left to the results files.
const SOFTWARE_EVENTS: [&str; 3] = ["task-clock-ns", "page-faults", "context-switches"];

pub(super) fn numbers(views: &[View]) -> Markup {
    // Workload, then comparison in the order measured, then run.
    let mut workloads: BTreeMap<String, Vec<Vec<(usize, &Group)>>> = BTreeMap::new();
    for (run, view) in views.iter().enumerate() {
        for group in &view.groups {
            let comparisons = workloads
                .entry(format!("{}/{}", group.case.area, group.case.workload))
                .or_default();
            match comparisons
                .iter_mut()
                .find(|versions| versions[0].1.id == group.id)
            {
                Some(versions) => versions.push((run, group)),
                None => comparisons.push(vec![(run, group)]),
            }
        }
    }
    let contenders: BTreeMap<_, _> = views
        .iter()
        .flat_map(|view| &view.results.contenders)
        .filter(|(name, _)| !name.contains('+'))
        .collect();
    html! {
        p { "Times are medians, in nanoseconds per operation, with intervals of about 95%. The results files have every sample and counter." }
        @for (workload, comparisons) in &workloads {
            details {
                summary { (workload) }
                @for versions in comparisons {
                    h4 { (versions[0].1.id) }
                    div.columns[views.len() > 1] {
                        @for &(run, group) in versions {
                            div { @if let Some(label) = run_label(views, run) { b { (label) } } (ranking(&views[run], group)) }
                        }
                    }
                }
            }
        }
        details {
            summary { "What each name stands for" }
            (table(html! { th { "Contender" } th { "What it is" } th { "Guarantee" } }, html! {
                @for (name, about) in contenders {
                    tr { td { (name) } td { (about.description) } td { (about.guarantee.as_deref().unwrap_or("none proven")) } }
                }
            }))
        }
    }
}

/// An entry's further figures, by column heading.
fn extras(entry: &Entry) -> BTreeMap<String, f64> {
    let measurement = entry.measurement;
    let counted = measurement
        .counters
        .iter()
        .filter(|(name, _)| !SOFTWARE_EVENTS.contains(&name.as_str()))
        .map(|(name, &count)| (name.clone(), count));
    let simulated = measurement
        .simulated
        .iter()
        .map(|(name, &count)| (format!("simulated {name}"), count));
    let memory = measurement
        .bytes_per_entry
        .map(|bytes| ("Bytes per entry".to_owned(), bytes));
    let tables = measurement
        .table_bytes
        .map(|bytes| ("Table bytes".to_owned(), bytes as f64));
    counted
        .chain(simulated)
        .chain(memory)
        .chain(tables)
        .collect()
}

fn ranking(view: &View, group: &Group) -> Markup {
    let columns: BTreeSet<String> = group
        .entries
        .iter()
        .flat_map(|entry| extras(entry).into_keys())
        .collect();
    let head = html! { th { "Contender" } th.n { "ns" } th.n { "Interval" } th.n { "Over the winner" } @for column in &columns { th.n { (column) } } };
    table(
        head,
        html! {
            @for entry in &group.entries {
                @let extras = extras(entry);
                tr {
                    td { (entry.name) }
                    td.n { (number(entry.measurement.ns_per_op)) }
                    td.n { (words::interval(entry.time())) }
                    td.n {
                        @if let Some(winner) = group.winner().filter(|winner| winner.name != entry.name) {
                            @let ratio = view.speed_up(winner, *entry);
                            @if ratio.is_tie() { "tie" } @else { (number(ratio.value)) "x (" (words::interval(ratio)) ")" }
                        }
                    }
                    @for column in &columns { td.n { @if let Some(&value) = extras.get(column) { (number(value)) } } }
                }
            }
            @for (name, case) in &group.unmeasured {
                tr.error[case.reason == Reason::WrongAnswer] { td { (name) } td colspan=(3 + columns.len()) { (words::reason(case.reason)) ": " (case.detail) } }
            }
        },
    )
}
