//! Plots of tables.

use std::collections::BTreeSet;

use super::{Figures, Section, caches, chart, contender_lines, exact, time_axis};
use crate::suite::report::plot::{Axis, Cell, Heat, Kind, Line, Look, Scale};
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
    sweeps(figures, view);
    key_sets(figures, view);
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

fn sweeps(figures: &mut Figures, view: &View) {
    let having = |parameter: &str| view.select(|group| group.case.parameter(parameter).is_some());
    for (parameter, title, x, caption) in [
        (
            "ahead",
            "How far ahead to prefetch",
            "keys between prefetch and use",
            "\"Both\" loads both buckets. \"In turn\" loads the second only for a key that is not in the first.",
        ),
        (
            "batch",
            "How many keys a call needs",
            "keys in each get_batch call",
            "Short batches pay for setting up and draining the pipeline.",
        ),
    ] {
        let groups = having(parameter);
        let lines = contender_lines(&groups, |group, entry| {
            Some((group.case.parameter(parameter)?, entry.time()))
        });
        let title = format!(
            "{title}: hits among {} entries",
            words::count(groups.first().map_or(0, |group| group.size() as u64))
        );
        figures.add(
            Section::Lookups,
            parameter,
            title,
            caption,
            chart(Scale::Doubling.titled(x), time_axis(), lines, Vec::new()),
        );
    }
    let loads = having("load");
    let slots = |group: &Group| group.case.parameter("slots").unwrap_or(0.0) as u64;
    for (index, count) in loads
        .iter()
        .map(|group| slots(group))
        .collect::<BTreeSet<_>>()
        .into_iter()
        .rev()
        .enumerate()
    {
        let groups: Vec<&Group> = loads
            .iter()
            .copied()
            .filter(|group| slots(group) == count)
            .collect();
        let by_load = |y: &str, value: &dyn Fn(&Entry) -> Option<Estimate>| {
            let lines = contender_lines(&groups, |group, entry| {
                Some((group.case.parameter("load")?, value(entry)?))
            });
            chart(
                Scale::Linear.titled("load, in percent"),
                Scale::FromZero.titled(y),
                lines,
                Vec::new(),
            )
        };
        let caption = "Past 87.5%, hashbrown doubles its slots and is half as full. To run the cuckoo table at a lower load, reserve more than you need.";
        let kind = by_load("ns per operation (lower is faster)", &|entry| {
            Some(entry.time())
        });
        figures.add(
            Section::Lookups,
            &format!("load-{count}"),
            format!("Half hits by load, {} slots", words::count(count)),
            caption,
            kind,
        );
        let kind = by_load("bytes per entry", &|entry| {
            entry.measurement.bytes_per_entry.map(exact)
        })
        .filter(|_| index == 0);
        figures.add(
            Section::Lookups,
            "load-memory",
            format!("Memory by load, {} slots", words::count(count)),
            "Contenders that share a layout lie on one line.",
            kind,
        );
    }
}

fn key_sets(figures: &mut Figures, view: &View) {
    let hits = view.select(|group| group.is("table", "get-hit") && !group.is_sweep());
    if let Some(size) = hits
        .iter()
        .filter(|group| group.case.keys == "u64-sequential")
        .map(|group| group.size())
        .reduce(f64::max)
    {
        let groups: Vec<&Group> = hits
            .iter()
            .copied()
            .filter(|group| group.size() == size && group.case.keys.starts_with('u'))
            .collect();
        let everywhere = |name: &str| groups.iter().all(|group| cell(group, name).is_some());
        let kind = heat(&groups, |group, name| {
            everywhere(name).then_some((name, group.case.keys))
        });
        figures.add(
            Section::Keys,
            "key-sets",
            format!("Hits by key set, {} entries", words::count(size as u64)),
            "Compare within a column, whose contenders took turns. Columns were measured at different times, and a shared machine drifts.",
            kind,
        );
    }
    for workload in ["get-hit", "build"] {
        if let Some(group) = view.by_size("table", workload, "text-urls").pop() {
            figures.add_ranking(
                Section::Keys,
                group,
                "String keys, compared in full on every hit.",
            );
        }
    }
    for group in view.select(|group| group.case.area == "matrix") {
        let kind = heat(&[group], |_, name| {
            name.split_once('+').map(|(table, hash)| (hash, table))
        });
        let caption = "Half hits, one key at a time. \"Cut off\" means that the table gave up on the keys or ran past its time budget. One seed: weak families vary widely between seeds. CuckooMap (\"cuckoo\") mixes the value of any family but tabulation once more.";
        figures.add(
            Section::Keys,
            &format!("matrix-{}", group.case.keys),
            format!("Each hash in each table, {}", words::setting(group)),
            caption,
            kind,
        );
    }
}

fn cell(group: &Group, name: &str) -> Option<Cell> {
    let fault = || {
        group
            .unmeasured
            .iter()
            .find(|(other, _)| *other == name)
            .map(|(_, case)| Cell::Fault(words::reason(case.reason)))
    };
    group
        .entry(name)
        .map(|entry| Cell::Time(entry.measurement.ns_per_op))
        .or_else(fault)
}

/// `place` gives the row and the column of a case.
fn heat<'a>(
    groups: &[&Group<'a>],
    place: impl Fn(&Group<'a>, &'a str) -> Option<(&'a str, &'a str)>,
) -> Option<Kind> {
    let mut cells = std::collections::BTreeMap::new();
    for group in groups {
        for name in group
            .entries
            .iter()
            .map(|entry| entry.name)
            .chain(group.unmeasured.iter().map(|(name, _)| *name))
        {
            cells.extend(place(group, name).zip(cell(group, name)));
        }
    }
    let (rows, columns): (BTreeSet<&str>, BTreeSet<&str>) = cells.keys().copied().unzip();
    let row = |row: &'a str| {
        (
            row.to_owned(),
            columns
                .iter()
                .map(|&column| cells.remove(&(row, column)).unwrap_or(Cell::Empty))
                .collect(),
        )
    };
    let rows: Vec<_> = rows.into_iter().map(row).collect();
    let columns = columns.into_iter().map(str::to_owned).collect();
    (!rows.is_empty()).then(|| {
        Kind::Heat(Heat {
            unit: "ns per operation; darker is slower".to_owned(),
            columns,
            rows,
        })
    })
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
