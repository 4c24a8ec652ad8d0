//! Plots of how the keys change the cost: heat maps, and the rankings on text.

use std::collections::BTreeSet;

use super::{Figures, Section};
use crate::suite::report::plot::{Cell, Heat, Kind};
use crate::suite::report::view::{Group, View};
use crate::suite::report::words;

pub(super) fn add(figures: &mut Figures, view: &View) {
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
