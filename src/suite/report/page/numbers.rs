//! Every case's figures.

use std::collections::BTreeMap;

use maud::{Markup, html};

use super::{Page, table};
use crate::suite::arrange::{distinct, grouped};
use crate::suite::report::view::{Entry, Group, View};
use crate::suite::report::words::{self, number};
use crate::suite::results::Reason;

/// Software events say little beside a time, and are left to the results files.
const SOFTWARE_EVENTS: [&str; 3] = ["task-clock-ns", "page-faults", "context-switches"];

/// One comparison in each run that has it.
type Versions<'p> = Vec<(usize, &'p Group<'p>)>;

impl Page<'_> {
    pub(super) fn numbers(&self) -> Markup {
        // By workload in the report's order, and then in the order measured.
        let mut comparisons: Vec<Versions> = Vec::new();
        for (run, view) in self.views.iter().enumerate() {
            for group in &view.groups {
                match comparisons
                    .iter_mut()
                    .find(|versions| versions[0].1.id == group.id)
                {
                    Some(versions) => versions.push((run, group)),
                    None => comparisons.push(vec![(run, group)]),
                }
            }
        }
        let workloads = grouped(comparisons.into_iter().map(|versions| {
            let Group { workload, case, .. } = versions[0].1;
            (
                (workload.is_none(), workload, case.area, case.workload),
                versions,
            )
        }));
        html! {
            p { "Times are medians, with intervals of about 95%. The results files have every sample and counter." }
            p.control {
                label { "Filter " input #filter type="search" placeholder="such as: misses 20,000 hashbrown" autocomplete="off"; }
                " " output #matches .faint {}
            }
            @for (_, comparisons) in &workloads {
                details.workload {
                    summary { (words::workload(comparisons[0][0].1)) }
                    @for versions in comparisons { (self.comparison(versions)) }
                }
            }
        }
    }

    fn comparison(&self, versions: &Versions) -> Markup {
        let group = versions[0].1;
        html! {
            div.comparison {
                h4 { (words::comparison(group)) " " code.faint { (group.id) } }
                div.columns[self.views.len() > 1] {
                    @for &(run, group) in versions {
                        div { @if let Some(label) = self.run_label(run) { b { (label) } } (self.ranking(&self.views[run], group)) }
                    }
                }
            }
        }
    }

    fn ranking(&self, view: &View, group: &Group) -> Markup {
        let columns = distinct((group.entries.iter()).flat_map(|entry| extras(entry).into_keys()));
        let baseline = group.baseline();
        let head = html! {
            th { "Contender" } th.n { (words::unit(group)) } th.n.wide { "Interval" }
            th.n { "Speed-up" @if let Some(baseline) = baseline { " over " (baseline.name) } }
            @for column in &columns { th.n { (column) } }
        };
        table(
            head,
            html! {
                @for entry in &group.entries {
                    @let extras = extras(entry);
                    tr data-series=(entry.name) {
                        td { (self.names.name(entry.name)) }
                        td.n { (number(entry.measurement.ns_per_op)) }
                        td.n.wide { (words::interval(entry.time())) }
                        @if let Some(baseline) = baseline.filter(|baseline| baseline.name != entry.name) {
                            @let duel = view.duel(*entry, baseline);
                            td.n.(duel.outcome.name()) { (words::speed_up(&duel)) span.faint.wide { " " (words::interval(duel.speed_up)) } }
                        } @else { td {} }
                        @for column in &columns { td.n { @if let Some(&value) = extras.get(column) { (number(value)) } } }
                    }
                }
                @for (name, case) in &group.unmeasured {
                    tr.error[case.reason == Reason::WrongAnswer] data-series=(name) {
                        td { (self.names.name(name)) } td colspan=(3 + columns.len()) { (words::reason(case.reason)) ": " (case.detail) }
                    }
                }
            },
        )
    }
}

/// An entry's further figures, by column heading.
fn extras(entry: &Entry) -> BTreeMap<String, f64> {
    let case = entry.measurement;
    let counted = (case.counters.iter())
        .filter(|(name, _)| !SOFTWARE_EVENTS.contains(&name.as_str()))
        .map(|(name, &count)| (name.clone(), count));
    let simulated =
        (case.simulated.iter()).map(|(name, &count)| (format!("simulated {name}"), count));
    let others = [
        ("Bytes an entry", case.bytes_per_entry),
        ("Peak bytes an entry", case.peak_bytes_per_entry),
        ("Slowest insert, ns", case.worst_ns),
        ("Table bytes", case.table_bytes.map(|bytes| bytes as f64)),
    ];
    let others = others
        .into_iter()
        .filter_map(|(name, value)| Some((name.to_owned(), value?)));
    counted.chain(simulated).chain(others).collect()
}
