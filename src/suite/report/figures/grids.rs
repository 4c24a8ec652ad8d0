//! Grids of who wins where: workload against table size, and key type against workload.

use std::collections::HashMap;

use super::charts::{PAIR, caches};
use super::{Figures, Section};
use crate::suite::arrange::{distinct, grouped};
use crate::suite::report::bout::{Bout, Class, Division, our_bouts};
use crate::suite::report::plot::{Cell, Grid, Kind, RowGroup, Tone};
use crate::suite::report::view::{Entry, Outcome, View};
use crate::suite::report::words;
use crate::suite::results::{KeyKind, Workload, sizes};

/// The name of the figure that opens a report.
pub(crate) const GRID: &str = "grid";

pub(super) const KEY_TYPES: &str = "key-types";

const SIZES: [usize; 5] = [
    sizes::TINY,
    sizes::SMALL,
    sizes::MEDIUM,
    sizes::BIG,
    sizes::LARGE,
];
/// The speed-up, or its inverse, at which a colour is strongest.
const STRONGEST: f64 = 3.0;
const KEY: &[&str] = &[
    "Each cell has the speed of our best over that of the best rival, and the winner.",
    "Blue, above 1x: hashlab is faster. Orange, below 1x: it is slower. Grey: a tie.",
    "hashbrown has whichever hasher made it fastest in that cell.",
];

pub(super) fn add(figures: &mut Figures, view: &View) {
    let bouts = our_bouts(view);
    let caption = "Random 64-bit keys and values. A batch call meets the faster of a rival's batch call and its plain loop. \
        A table that never changes meets every other table. An empty cell was not measured.";
    let title = "hashlab against the best rival, by keys in the table";
    figures.add(Section::Answer, GRID, title, caption, by_size(view, &bouts));
    let caption = "The same contest on other kinds of key, each at the largest size measured.";
    let title = "Other keys: hashlab against the best rival";
    figures.add(
        Section::Keys,
        KEY_TYPES,
        title,
        caption,
        by_key_type(&bouts),
    );
}

pub(crate) fn has_grid(view: &View) -> bool {
    by_size(view, &our_bouts(view)).is_some()
}

/// Further rows would only repeat these for the tables that never change.
pub(super) fn is_shown(workload: Workload, class: Class) -> bool {
    match (class.built_once, workload) {
        (false, _) | (true, Workload::Hits) => true,
        (true, Workload::Misses | Workload::Build) => !class.batch,
        (true, _) => false,
    }
}

fn by_size(view: &View, bouts: &[Bout]) -> Option<Kind> {
    let rows = grouped(bouts.iter().filter_map(|bout| {
        let workload = bout.group.workload?;
        let has_row = bout.group.keys == Some(KeyKind::Random)
            && bout.division != Division::Hashing
            && is_shown(workload, bout.class);
        has_row.then_some(((bout.division, bout.class.batch, workload), bout))
    }));
    let size = |bout: &Bout| bout.group.size() as usize;
    let sized = rows
        .iter()
        .filter(|((.., workload), _)| *workload != Workload::SmallMaps);
    let columns = columns(distinct(
        sized.flat_map(|(_, bouts)| bouts).map(|bout| size(bout)),
    ));
    let rows = rows
        .into_iter()
        .filter_map(|((division, batch, workload), bouts)| {
            let mut label = workload.title().to_owned();
            if batch && division == Division::BuiltOnce {
                label += " in batches";
            }
            let at = |column: &usize| bouts.iter().copied().find(|bout| size(bout) == *column);
            let mut placed: Vec<Option<&Bout>> = columns.iter().map(at).collect();
            // A workload with a size of its own goes in the nearest column, and says so.
            if placed.iter().all(Option::is_none) {
                let bout = *bouts.last()?;
                let distance =
                    |place: &usize| columns[*place].ilog2().abs_diff(size(bout).max(1).ilog2());
                placed[(0..columns.len()).min_by_key(distance)?] = Some(bout);
                label += &format!(" ({})", words::setting(bout.group));
            }
            Some((division, label, placed))
        });
    let caches = caches(view, PAIR);
    let heading = |&size: &usize| {
        let cache = caches.iter().find(|&&(entries, _)| size as f64 <= entries);
        let home = cache
            .map(|&(_, name)| name)
            .or(caches.last().map(|_| "memory"));
        [
            words::roughly(size as f64),
            home.map_or("keys".to_owned(), |home| format!("in {home}")),
        ]
    };
    grid(columns.iter().map(heading).collect(), rows.collect())
}

/// The sizes that every run shares, or for a run without them a spread of its own.
fn columns(mut measured: Vec<usize>) -> Vec<usize> {
    measured.retain(|&size| size > 0);
    let shared: Vec<usize> = SIZES
        .into_iter()
        .filter(|size| measured.contains(size))
        .collect();
    if shared.len() > 1 && measured.len() > SIZES.len() {
        return shared;
    }
    let step = measured.len().div_ceil(SIZES.len()).max(1);
    measured.into_iter().step_by(step).collect()
}

fn by_key_type(bouts: &[Bout]) -> Option<Kind> {
    let mut cells: HashMap<_, &Bout> = HashMap::new();
    for bout in bouts
        .iter()
        .filter(|bout| matches!(bout.division, Division::Single | Division::Batch))
    {
        if let (Some(keys), Some(workload)) = (bout.group.keys, bout.group.workload)
            && !matches!(keys, KeyKind::Random | KeyKind::File)
        {
            let largest = cells
                .entry(((bout.division, keys), workload))
                .or_insert(bout);
            if bout.group.size() > largest.group.size() {
                *largest = bout;
            }
        }
    }
    let rows = distinct(cells.keys().map(|&(row, _)| row));
    let columns = distinct(cells.keys().map(|&(_, workload)| workload));
    let row = |row: (Division, KeyKind)| {
        let placed = columns
            .iter()
            .map(|&workload| cells.get(&(row, workload)).copied());
        (row.0, row.1.title().to_owned(), placed.collect())
    };
    let headings = columns
        .iter()
        .map(|workload| words::two_lines(workload.title()));
    grid(headings.collect(), rows.into_iter().map(row).collect())
}

type Row<'b> = (Division, String, Vec<Option<&'b Bout<'b>>>);

fn grid(columns: Vec<[String; 2]>, rows: Vec<Row>) -> Option<Kind> {
    let row_group = |rows: &[Row]| RowGroup {
        heading: Some(rows[0].0.title().to_owned()),
        rows: (rows.iter())
            .map(|(_, label, placed)| {
                (
                    label.clone(),
                    placed.iter().map(|bout| cell(*bout)).collect(),
                )
            })
            .collect(),
    };
    let row_groups: Vec<RowGroup> = rows.chunk_by(|a, b| a.0 == b.0).map(row_group).collect();
    let bouts = rows.iter().flat_map(|(.., placed)| placed).flatten();
    let contenders = bouts
        .flat_map(|bout| [bout.duel.subject.name, bout.duel.other.name])
        .map(str::to_owned)
        .collect();
    (!row_groups.is_empty()).then_some(Kind::Grid(Grid {
        columns,
        row_groups,
        contenders,
        footnotes: KEY,
    }))
}

/// A cell has no room for the hasher in a name such as `hashbrown-rapidhash`.
fn without_hasher(rival: Entry<'_>) -> &str {
    match rival.name.split_once('-') {
        Some((table @ "hashbrown", _)) if !rival.is_batch() => table,
        _ => rival.name,
    }
}

fn cell(bout: Option<&Bout>) -> Cell {
    let Some(Bout { group, duel, .. }) = bout else {
        return Cell {
            reading: "Not measured".to_owned(),
            ..Cell::default()
        };
    };
    let depth = duel.speed_up.value.log(STRONGEST).abs();
    let (tone, winner) = match duel.outcome {
        Outcome::Win => (Tone::Good(depth), duel.subject.name),
        Outcome::Tie => (Tone::Neutral, "tie"),
        Outcome::Loss => (Tone::Bad(depth), without_hasher(duel.other)),
    };
    let [ours, theirs] = [duel.subject, duel.other].map(|entry| {
        format!(
            "{}: {} {}",
            entry.name,
            words::number(entry.measurement.ns_per_op),
            words::unit(group)
        )
    });
    Cell {
        text: words::times(duel.speed_up.value),
        below: winner.to_owned(),
        tone,
        reading: format!(
            "{}\n{ours}\n{theirs}\nSpeed-up {}, from {}",
            words::comparison(group),
            words::speed_up(duel),
            words::interval(duel.speed_up)
        ),
    }
}
