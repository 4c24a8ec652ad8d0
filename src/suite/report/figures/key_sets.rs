//! Plots of how the keys change the cost: a ranking for each type of key, and grids of times.

use std::collections::HashMap;

use super::{Figures, Section, explained};
use crate::suite::arrange::distinct;
use crate::suite::report::plot::{Cell, Grid, Kind, RowGroup, Tone};
use crate::suite::report::view::{Group, View};
use crate::suite::report::words;
use crate::suite::results::{Area, KeyKind, Workload};

/// The multiple of the fastest time at which a cell is darkest.
const DARKEST: f64 = 16.0;
/// The same type of key in several patterns, which share one plot.
const INTEGERS: [KeyKind; 5] = [
    KeyKind::Random,
    KeyKind::Sequential,
    KeyKind::Strided,
    KeyKind::HighBits,
    KeyKind::Random32,
];

pub(super) fn add(figures: &mut Figures, view: &View) {
    for &keys in KeyKind::ALL
        .iter()
        .filter(|&&keys| !INTEGERS.contains(&keys) && keys != KeyKind::File)
    {
        let groups = view.by_size(Workload::Hits, keys);
        if let Some(fullest) = groups.into_iter().max_by_key(|group| group.entries.len()) {
            figures.add_ranking(Section::Keys, view, fullest, "");
        }
    }
    patterns(figures, view);
    // The grid of key types has the other workloads on every kind of key that has its hits.
    let has_hits = |keys| keys != KeyKind::File && !view.by_size(Workload::Hits, keys).is_empty();
    let has_grid = figures
        .list
        .iter()
        .any(|figure| figure.name == super::grids::KEY_TYPES);
    figures.cover(
        &view.select(|group| {
            has_grid && group.is_in(Area::Table) && group.keys.is_some_and(has_hits)
        }),
    );
    for group in view.select(|group| group.is_in(Area::Matrix)) {
        let kind = times(&[group], &|_, name| {
            name.split_once('+').map(|(table, hash)| (hash, table))
        });
        let remark = "\"Cut off\" means that the table gave up on the keys or ran past its time budget. \
            One seed: weak families vary widely between seeds. CuckooMap mixes the value of any family but tabulation once more.";
        figures.add(
            Section::Keys,
            &format!("matrix-{}", group.case.keys),
            &format!("Each hash in each table, {}", words::setting(group)),
            &explained(group, remark),
            kind,
        );
        figures.cover(&[group]);
    }
}

fn patterns(figures: &mut Figures, view: &View) {
    let Some(largest) = view.by_size(Workload::HalfHits, KeyKind::Sequential).pop() else {
        return;
    };
    let groups: Vec<&Group> = (INTEGERS.into_iter())
        .flat_map(|keys| view.by_size(Workload::HalfHits, keys))
        .filter(|group| group.size() == largest.size())
        .collect();
    let everywhere = |name: &str| groups.iter().all(|group| cell(group, name, 1.0).is_some());
    let kind = times(&groups, &|group, name| {
        everywhere(name).then_some((name, group.case.keys))
    });
    let title = format!(
        "Half hits by pattern of keys, {} entries",
        words::roughly(largest.size())
    );
    let caption = "Compare within a column, whose contenders took turns. Columns were measured at different times, and a shared machine drifts.";
    if figures.add(Section::Keys, "key-sets", &title, caption, kind) {
        figures.cover(&groups);
    }
}

fn cell(group: &Group, name: &str, fastest: f64) -> Option<Cell> {
    let (text, tone, detail) = match group.entry(name) {
        Some(entry) => {
            let time = entry.measurement.ns_per_op;
            let detail = format!("{} ({})", words::unit(group), words::interval(entry.time()));
            (
                words::number(time),
                Tone::Amount((time / fastest).log(DARKEST)),
                detail,
            )
        }
        None => {
            let (_, case) = group.unmeasured.iter().find(|(other, _)| *other == name)?;
            (
                words::reason(case.reason).to_owned(),
                Tone::Bad(1.0),
                format!("({})", case.detail),
            )
        }
    };
    let reading = format!("{name}\n{}\n{text} {detail}", words::comparison(group));
    Some(Cell {
        text,
        below: String::new(),
        tone,
        reading,
    })
}

/// Gives the row and the column of a contender's case.
type Place<'p, 'a> = &'p dyn Fn(&Group<'a>, &'a str) -> Option<(&'a str, &'a str)>;

fn times<'a>(groups: &[&Group<'a>], place: Place<'_, 'a>) -> Option<Kind> {
    let mut cases = HashMap::new();
    for &group in groups {
        let measured = group.entries.iter().map(|entry| entry.name);
        for name in measured.chain(group.unmeasured.iter().map(|(name, _)| *name)) {
            cases.extend(place(group, name).map(|place| (place, (group, name))));
        }
    }
    let fastest = (cases.values())
        .filter_map(|(group, name)| Some(group.entry(name)?.measurement.ns_per_op))
        .fold(f64::INFINITY, f64::min);
    let rows = distinct(cases.keys().map(|&(row, _)| row));
    let columns = distinct(cases.keys().map(|&(_, column)| column));
    let row = |&row: &&'a str| {
        let at = |&column: &&'a str| {
            cases
                .get(&(row, column))
                .and_then(|(group, name)| cell(group, name, fastest))
        };
        (
            row.to_owned(),
            columns
                .iter()
                .map(|column| at(column).unwrap_or_default())
                .collect(),
        )
    };
    (!rows.is_empty()).then(|| {
        Kind::Grid(Grid {
            columns: columns
                .iter()
                .map(|column| words::two_lines(column))
                .collect(),
            row_groups: vec![RowGroup {
                heading: None,
                rows: rows.iter().map(row).collect(),
            }],
            contenders: columns.iter().map(|&column| column.to_owned()).collect(),
            footnotes: &["Nanoseconds a lookup. Darker is slower."],
        })
    })
}
