//! The tables of ratios.

use maud::{Markup, html};

use super::{Page, table};
use crate::suite::advice::view::{Outcome, View};
use crate::suite::report::sheets::{self, Cell, Sheet};
use crate::suite::report::words;

/// A sheet, under a sentence that says what its ratios are.
type Introduced = (&'static str, for<'v> fn(&'v View) -> Sheet<'v>);

impl Page<'_> {
    pub(super) fn one_to_one(&self) -> Option<Markup> {
        self.sheets(&[
            ("The speed of hashlab::HashMap over that of hashbrown as shipped, one key at a time, by keys in the table. \
              Only ours asks for huge pages, which help large tables. Blue is faster, orange slower, and grey a tie. An empty cell was not measured.", sheets::by_size),
            ("The speed of hashlab::HashMap over that of hashbrown as shipped, by kind of key.", sheets::by_key_type),
        ])
    }

    pub(super) fn program_sheets(&self) -> Option<Markup> {
        self.sheets(&[
            (
                "hashlab::HashMap over each other map, all as shipped.",
                sheets::programs,
            ),
            (
                "udb3. Both figures are averages over its checkpoints.",
                sheets::udb3,
            ),
            (
                "hashlab::HashTable, in programs whose keys stay in columns.",
                sheets::hash_table,
            ),
            (
                "Against boost::unordered_flat_map, whose loops are in C++.",
                sheets::boost,
            ),
        ])
    }

    pub(super) fn fixed_sheets(&self) -> Option<Markup> {
        self.sheets(&[
            ("The general map, with its own hasher and with hashbrown's.", sheets::map),
            ("Batch lookups and hashes, with the kernels that the library chose and with lesser ones.", sheets::kernels),
        ])
    }

    /// Those that have a figure.
    fn sheets(&self, sheets: &[Introduced]) -> Option<Markup> {
        let has_figure = |sheet: &Sheet| {
            sheet
                .rows
                .iter()
                .flatten()
                .any(|cell| !matches!(cell, Cell::Text(_)))
        };
        let has_any = |view| sheets.iter().any(|(_, sheet)| has_figure(&sheet(view)));
        self.views.iter().any(has_any).then(|| self.each_run(&|_, view| html! {
            div.sheets {
                @for (introduction, sheet) in sheets {
                    @let sheet = sheet(view);
                    @if has_figure(&sheet) { div.labelled[sheet.is_text(1)] { p.faint { (introduction) } (draw(view, &sheet)) } }
                }
            }
        }))
    }
}

fn draw(view: &View, sheet: &Sheet) -> Markup {
    let head = html! { @for (column, heading) in sheet.head.iter().enumerate() { th.n[!sheet.is_text(column)] { (heading) } } };
    let cell = |cell: &Cell| match cell {
        Cell::Text(text) => html! { td { (text) } },
        Cell::Number(text) => html! { td.n { (text) } },
        Cell::Ratio(None) => html! { td.n {} },
        Cell::Ratio(Some(ratio)) => html! {
            td.n.(ratio.outcome.name()) title=(words::interval(ratio.speed_up)) {
                @if ratio.outcome == Outcome::Tie { span.faint.wide { "tie " } }
                (words::times(ratio.speed_up.value))
            }
        },
    };
    html! {
        (table(head, html! { @for row in &sheet.rows { tr { @for each in row { (cell(each)) } } } }))
        @if let Some(states) = sheet.states(view) { details.faint { summary { "On a quiet and on a busy host" } (states) } }
    }
}
