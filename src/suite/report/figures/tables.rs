//! Plots of tables by their size.

use super::charts::{Chart, PAIR, exact, time_axis};
use super::{Figures, Section, explained, grids};
use crate::suite::report::bout::{Class, Division};
use crate::suite::report::events::Origin;
use crate::suite::report::plot::{Axis, Scale};
use crate::suite::report::view::{Entry, Group, View};
use crate::suite::report::words;
use crate::suite::results::stats::Estimate;
use crate::suite::results::{Area, KeyKind, Role, Unit, Workload, names};
use crate::table::cuckoo::MAX_LOAD;

pub(super) fn section(group: &Group) -> Section {
    match group.workload.map(Workload::unit) {
        Some(Unit::Lookup) => Section::Lookups,
        _ => Section::Changes,
    }
}

pub(super) fn add(figures: &mut Figures, view: &View) {
    for &workload in Workload::ALL
        .iter()
        .filter(|workload| workload.area() == Area::Table)
    {
        let groups = view.by_size(workload, KeyKind::Random);
        let Some(last) = groups.last() else { continue };
        let mut is_plotted = false;
        for division in Division::TABLES {
            is_plotted |= add_division(figures, view, workload, &groups, division);
        }
        let has_more_than_times = last
            .entries
            .iter()
            .any(|entry| entry.measurement.worst_ns.is_some());
        if !is_plotted || has_more_than_times {
            figures.add_ranking(section(last), view, last, &remark(workload));
        }
        figures.cover(&groups);
    }
    everyone(figures, view);
    counters(figures, view);
}

fn remark(workload: Workload) -> String {
    match workload {
        Workload::Hits => {
            format!("A dashed upright is where that many {PAIR}-byte pairs fill a cache.")
        }
        Workload::Misses => {
            "Most of hashbrown's misses read only its small array of tags.".to_owned()
        }
        Workload::DependentHits => "Neither batches nor looking ahead can help.".to_owned(),
        Workload::ReservedInserts => {
            format!("CuckooMap fills to {:.1}% of its slots.", 100.0 * MAX_LOAD)
        }
        _ => String::new(),
    }
}

fn add_division(
    figures: &mut Figures,
    view: &View,
    workload: Workload,
    groups: &[&Group],
    division: Division,
) -> bool {
    let (class, suffix, qualifier) = match division {
        Division::Batch => (Class::BATCH, "-batch", "in batches"),
        Division::BuiltOnce => (Class::ANY, "-built-once", "tables that never change"),
        Division::Single | Division::Hashing => (Class::SINGLE, "", "one key at a time"),
    };
    let is_member = |entry: &Entry| {
        let class = Class::of(entry);
        class.division() == division
            && entry.role() != Role::Yardstick
            && grids::is_shown(workload, class)
    };
    if !groups
        .iter()
        .any(|group| group.entries.iter().any(is_member))
    {
        return false;
    }
    let leads = leads(groups, division);
    // Everything of the division, and the best-known tables of the simpler ones.
    let is_offered = |entry: &Entry| {
        let is_known =
            matches!(entry.role(), Role::Ours | Role::Custom) || entry.name == names::HASHBROWN;
        Class::of(entry).division() == division || class.admits(entry) && is_known
    };
    let kind = by_size(view, groups, time_axis(groups[0]), &|entry| {
        is_offered(entry).then(|| entry.time())
    })
    .led_by(&|name| leads.contains(&name))
    .lines();
    let name = format!("{}{suffix}", workload.name());
    let is_whole_table = workload.unit() == Unit::Entry && division == Division::Single;
    let title = if is_whole_table {
        workload.title().to_owned()
    } else {
        format!("{}, {qualifier}", workload.title())
    };
    figures.add(
        section(groups[0]),
        &name,
        &title,
        &explained(groups[0], &remark(workload)),
        kind,
    )
}

/// Few enough lines to read: the division's own and the user's, hashbrown, and the other rivals
/// that the division has. Where those are many, only the one that is most often the fastest.
fn leads<'a>(groups: &[&Group<'a>], division: Division) -> Vec<&'a str> {
    let is_member = |entry: &Entry| Class::of(entry).division() == division;
    let is_lead = |entry: &&Entry| match entry.role() {
        Role::Ours | Role::Custom => is_member(entry),
        Role::Rival => is_member(entry) && division != Division::Single,
        Role::Study | Role::Yardstick => false,
    };
    let entries = groups.iter().flat_map(|group| &group.entries);
    let mut leads: Vec<&str> = entries.filter(is_lead).map(|entry| entry.name).collect();
    leads.push(names::HASHBROWN);
    if division == Division::Single {
        let is_other = |entry: &Entry| {
            entry.role() == Role::Rival && is_member(entry) && entry.name != names::HASHBROWN
        };
        let best: Vec<&str> = groups
            .iter()
            .filter_map(|group| Some(group.fastest(is_other)?.name))
            .collect();
        leads.extend(
            best.iter()
                .max_by_key(|name| best.iter().filter(|other| other == name).count()),
        );
    }
    leads
}

fn by_size(
    view: &View,
    groups: &[&Group],
    y: Axis,
    value: &dyn Fn(&Entry) -> Option<Estimate>,
) -> Chart {
    let place = |group: &Group, entry: &Entry| {
        let is_twin = entry.role() == Role::Yardstick && entry.name.ends_with(names::TWIN_SUFFIX);
        Some((group.size(), value(entry).filter(|_| !is_twin)?))
    };
    Chart::new(Scale::Log.titled("entries"), y)
        .with_caches(view, PAIR)
        .with_contenders(view, groups, &place)
}

/// Every contender, and speed against memory: where most of them meet, and at the largest size
/// that the tables built once reach.
fn everyone(figures: &mut Figures, view: &View) {
    let hits = view.by_size(Workload::Hits, KeyKind::Random);
    let fullest = hits.iter().rfind(|group| group.entry(names::STD).is_some());
    let largest = hits
        .iter()
        .rfind(|group| group.entries.iter().any(Entry::is_built_once));
    let yours = view.by_size(Workload::Hits, KeyKind::File);
    for group in fullest.into_iter().chain(largest).chain(&yours) {
        figures.add_ranking(
            Section::Lookups,
            view,
            group,
            "Every contender at this size.",
        );
        let place = |_: &Group, entry: &Entry| {
            let is_offered = !matches!(entry.role(), Role::Yardstick | Role::Study);
            Some((
                entry.measurement.bytes_per_entry.filter(|_| is_offered)?,
                entry.time(),
            ))
        };
        let kind = Chart::new(Scale::Linear.titled("bytes an entry"), time_axis(group))
            .with_contenders(view, &[group], &place)
            .points();
        figures.add(
            Section::Lookups,
            &format!("memory-{}-{}", group.case.keys, group.size()),
            &format!("Speed against memory, {}", words::setting(group)),
            "Hits. Towards the lower left is better. std's maps do not report their size.",
            kind,
        );
    }
}

fn counters(figures: &mut Figures, view: &View) {
    const EVENTS: [&str; 7] = [
        "cycles",
        "instructions",
        "ipc",
        "branch-misses",
        "l1d-misses",
        "llc-misses",
        "dtlb-misses",
    ];
    let groups = view.by_size(Workload::HalfHits, KeyKind::Random);
    let leads = [Division::Single, Division::Batch]
        .map(|division| leads(&groups, division))
        .concat();
    for origin in Origin::ALL {
        let caption = match origin {
            Origin::Counted => "From the CPU's own counters, around the timed region only.",
            Origin::Simulated => "From Valgrind's model of a CPU, not from the hardware.",
        };
        for event in EVENTS {
            let label = if event == "ipc" {
                "instructions a cycle"
            } else {
                "count a lookup"
            };
            let count = |entry: &Entry| {
                origin
                    .counts(entry.measurement)
                    .get(event)
                    .copied()
                    .map(exact)
            };
            let kind = by_size(view, &groups, Scale::FromZero.titled(label), &count)
                .led_by(&|name| leads.contains(&name))
                .lines();
            let title = format!("{}: {event}, {}", Workload::HalfHits.title(), origin.name());
            figures.add(
                Section::Counters,
                &format!("{}-{event}", origin.name()),
                &title,
                caption,
                kind,
            );
        }
    }
}
