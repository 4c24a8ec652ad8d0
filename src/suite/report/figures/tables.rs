//! Plots of tables by their size.

use super::{Figures, Section, caches, chart, contender_lines, exact, time_axis};
use crate::suite::report::plot::{Axis, Kind, Line, Look, Scale};
use crate::suite::report::view::{Entry, Group, View};
use crate::suite::report::words;
use crate::suite::results::stats::Estimate;
use crate::suite::results::{Counts, Measurement, Role};

const RANDOM: &str = "u64-random";

/// As many lines as a plot can bear. The rankings and the numbers have every contender.
const PLOTTED: [&str; 10] = [
    "cuckoo-batch",
    "cuckoo-batch-no-prefetch",
    "cuckoo",
    "fks-batch",
    "fks",
    "hashbrown-foldhash",
    "hashbrown-ahash",
    "hashbrown-default",
    "ptr-hash-batch",
    "one-line-floor",
];

pub(super) fn add(figures: &mut Figures, view: &View) {
    for (section, workload, caption) in [
        (
            Section::Lookups,
            "get-hit",
            "A dashed upright is where that many 16-byte pairs fill a cache. Names with \"batch\" take many keys a call, which hashbrown does not offer.",
        ),
        (
            Section::Lookups,
            "get-miss",
            "Most of hashbrown's misses read only its small array of tags.",
        ),
        (
            Section::Lookups,
            "get-half",
            "A coin decides whether each key is present, which defeats a branch on the answer.",
        ),
        (
            Section::Lookups,
            "get-dependent",
            "Latency: each lookup waits for the last, so neither batches nor prefetching can help.",
        ),
        (
            Section::Lookups,
            "get-zipf",
            "A few keys get most of the queries, and stay in the cache.",
        ),
        (
            Section::Changes,
            "insert-reserved",
            "Into a new table with room reserved. cuckoo-batch uses extend. The cuckoo table fills to 91%, and hashbrown to between 44% and 87%.",
        ),
        (
            Section::Changes,
            "insert-growing",
            "From an empty table, all rebuilds included.",
        ),
        (
            Section::Changes,
            "build",
            "From an array of keys to a finished table, allocation included.",
        ),
        (
            Section::Changes,
            "churn",
            "One operation removes a key and inserts another, in a table sized for its entries.",
        ),
        (Section::Changes, "iterate", "Adding up all the values."),
    ] {
        let groups = view.by_size("table", workload, RANDOM);
        let Some(last) = groups.last() else { continue };
        match by_size(view, &groups, time_axis(), |entry| Some(entry.time())) {
            None => figures.add_ranking(section, last, caption),
            kind => figures.add(
                section,
                workload,
                format!("{}, by table size", words::workload(last)),
                caption,
                kind,
            ),
        }
    }
    everyone(figures, view);
    counters(figures, view);
}

fn by_size(
    view: &View,
    groups: &[&Group],
    y: Axis,
    value: impl Fn(&Entry) -> Option<Estimate>,
) -> Option<Kind> {
    let plotted = |entry: &Entry| PLOTTED.contains(&entry.name) || entry.role() == Role::Custom;
    let lines = contender_lines(groups, |group, entry| {
        Some((group.size(), value(entry).filter(|_| plotted(entry))?))
    });
    chart(Scale::Log.titled("entries"), y, lines, caches(view, 16.0))
}

/// Every contender, and speed against memory: where most of them meet, and at the largest size.
fn everyone(figures: &mut Figures, view: &View) {
    let hits = view.by_size("table", "get-hit", RANDOM);
    let fullest = hits
        .iter()
        .rev()
        .find(|group| group.entry("std-hashmap").is_some());
    let largest = hits.iter().rev().find(|group| group.entry("fks").is_some());
    for group in fullest
        .into_iter()
        .chain(largest)
        .chain(&view.by_size("table", "get-hit", "file"))
    {
        figures.add_ranking(Section::Lookups, group, "Every contender at this size.");
        let point = |entry: &Entry| {
            let distinct =
                entry.role() != Role::Yardstick && !entry.name.starts_with("cuckoo-batch-");
            let bytes = entry
                .measurement
                .bytes_per_entry
                .filter(|_| distinct && entry.name != "quadratic")?;
            Some(Line {
                name: entry.name.to_owned(),
                look: Look::of(entry.name),
                points: vec![(bytes, entry.time())],
            })
        };
        let kind = chart(
            Scale::Linear.titled("bytes per entry"),
            time_axis(),
            Some(group.entries.iter().filter_map(point).collect()),
            Vec::new(),
        );
        let title = format!("Speed against memory, {}", words::setting(group));
        figures.add(
            Section::Lookups,
            &format!("memory-{}-{}", group.case.keys, group.size()),
            title,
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
    let groups = view.by_size("table", "get-half", RANDOM);
    let mut add = |origin: &str, caption, counts: fn(&Measurement) -> &Counts| {
        for event in EVENTS {
            let y = Scale::FromZero.titled(if event == "ipc" {
                "instructions per cycle"
            } else {
                "count per operation"
            });
            let kind = by_size(view, &groups, y, |entry| {
                counts(entry.measurement).get(event).copied().map(exact)
            });
            figures.add(
                Section::Counters,
                &format!("{origin}-{event}"),
                format!("Half hits: {event}, {origin}"),
                caption,
                kind,
            );
        }
    };
    add(
        "counted",
        "From the CPU's own counters, around the timed region only.",
        |measurement| &measurement.counters,
    );
    add(
        "simulated",
        "From Valgrind's model of a CPU, not from the hardware.",
        |measurement| &measurement.simulated,
    );
}
