//! Tables with one ratio a cell, for the page and the docs.

mod fixed;
mod one_to_one;
mod programs;

pub(super) use self::one_to_one::{by_key_type, by_size, size_columns};
pub(super) use self::programs::{boost, hash_table, programs, udb3};
use super::words::{self, times};
use crate::suite::advice::class::Class;
use crate::suite::advice::view::{Ratio, View};
use crate::suite::results::{ByState, names};

pub(super) const NOT_MEASURED: &str = "not measured";

#[derive(Clone)]
pub(super) enum Cell<'a> {
    Text(String),
    Number(String),
    Ratio(Option<Ratio<'a>>),
}

pub(super) struct Sheet<'a> {
    pub head: Vec<String>,
    /// Each starts with its label, and may end early.
    pub rows: Vec<Vec<Cell<'a>>>,
}

impl Sheet<'_> {
    pub(super) fn is_text(&self, column: usize) -> bool {
        self.rows
            .iter()
            .any(|row| matches!(row.get(column), Some(Cell::Text(_))))
    }

    /// The rows whose first ratio depends on the host's state.
    pub(super) fn states(&self, view: &View) -> Option<String> {
        let of_row = |row: &Vec<Cell>| {
            let ratio = row.iter().find_map(|cell| match cell {
                Cell::Ratio(ratio) => *ratio,
                _ => None,
            })?;
            let ByState { quiet, busy } = (view.results)
                .speed_up_by_state(ratio.subject.measurement, ratio.other.measurement)?;
            // Several rows can come from one comparison.
            let subject = match ratio.subject.name {
                names::MAP | names::TABLE => String::new(),
                name => format!(", for {}", words::title(view.results, name)),
            };
            Some(format!(
                "{}{subject} ({} quiet, {} busy)",
                words::comparison(ratio.comparison),
                times(quiet.value),
                times(busy.value)
            ))
        };
        let mut rows: Vec<String> = self.rows.iter().filter_map(of_row).collect();
        rows.dedup();
        (!rows.is_empty()).then(|| {
            format!(
                "A neighbour on the host changes the first ratio of some rows: {}.",
                rows.join("; ")
            )
        })
    }
}

/// A column's heading, and the name of our contender's other form that it has.
type Variant = (&'static str, fn(&str) -> String);

/// `hashlab::HashMap`, with its own hasher and with hashbrown's.
pub(super) fn map<'v>(view: &'v View) -> Sheet<'v> {
    let foldhash: Variant = ("With foldhash", |name| {
        name.replace(names::MAP, names::MAP_FOLDHASH)
    });
    of_fixed(view, fixed::THE_MAP, &[foldhash])
}

/// The vector kernels, at each level that the CPU has.
pub(super) fn kernels<'v>(view: &'v View) -> Sheet<'v> {
    let levels: [Variant; 2] = [
        ("AVX2", |name| format!("{name}-avx2")),
        ("Portable", |name| format!("{name}-portable")),
    ];
    of_fixed(view, fixed::THE_KERNELS, &levels)
}

fn of_fixed<'v>(view: &'v View, rows: &[fixed::Row], variants: &[Variant]) -> Sheet<'v> {
    let is_known = |name: String| view.results.contenders.contains_key(&name);
    let variants: Vec<&Variant> = (variants.iter())
        .filter(|(_, of)| {
            rows.iter()
                .any(|row| is_known(of(row.ours)) && of(row.ours) != row.ours)
        })
        .collect();
    let title = |name| words::title(view.results, name);
    let figures = |row: &fixed::Row| {
        let comparison = row.comparison(view)?;
        let other = comparison
            .fastest(|case| row.against.contains(&case.name))?
            .name;
        let main = view.ratio_of(comparison, row.ours, other)?;
        let mut cells = vec![
            Cell::Text(format!("{} over {}", title(row.ours), title(other))),
            Cell::Ratio(Some(main)),
        ];
        cells.extend(variants.iter().map(|(_, of)| {
            // Where the other is ours too, both change.
            let ratio = view
                .ratio_of(comparison, &of(row.ours), &of(other))
                .or(view.ratio_of(comparison, &of(row.ours), other));
            Cell::Ratio(ratio.filter(|ratio| ratio.subject.name != row.ours))
        }));
        if let Some(rival) = Class::of(&main.subject).best_rival(comparison) {
            cells.push(Cell::Ratio(Some(view.ratio(
                comparison,
                main.subject,
                rival,
            ))));
            cells.push(Cell::Text(title(rival.name).to_owned()));
        }
        Some(cells)
    };
    let row = |row: &fixed::Row| {
        let missing = || vec![Cell::Text(NOT_MEASURED.to_owned())];
        [
            vec![Cell::Text(row.label(view))],
            figures(row).unwrap_or_else(missing),
        ]
        .concat()
    };
    let head = (["Task", "Contenders", "Speed-up"].into_iter())
        .chain(variants.iter().map(|(heading, _)| *heading))
        .chain(["Over the fastest rival", "Which is"]);
    Sheet {
        head: head.map(str::to_owned).collect(),
        rows: rows.iter().map(row).collect(),
    }
}
