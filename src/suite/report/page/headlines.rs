//! The tables of match-ups.

use maud::{Markup, html};

use super::{Page, table};
use crate::suite::report::headlines::{Figures, NOT_MEASURED, Ratio, Sheet};
use crate::suite::report::view::View;
use crate::suite::report::words;

impl Page<'_> {
    pub(super) fn headlines(&self) -> Option<Markup> {
        let has_headlines =
            |view: &View| !view.groups.is_empty() && view.results.key_file.is_none();
        self.views.iter().any(has_headlines).then(|| {
            self.each_run(&|_, view| {
                html! {
                    (self.sheet(view, Sheet::Headlines))
                    @for sheet in [Sheet::Map, Sheet::Kernels] {
                        details { summary { (sheet.title()) } (self.sheet(view, sheet)) }
                    }
                }
            })
        })
    }

    fn sheet(&self, view: &View, sheet: Sheet) -> Markup {
        let variants = sheet.variants(view);
        let head = html! {
            th { "Task" } th { "Contenders" } th.n { (sheet.main_heading()) }
            @for variant in &variants { th.n { (variant.heading()) } }
            th { "Over the fastest rivals" }
        };
        table(
            head,
            html! {
                @for row in sheet.rows(view) {
                    tr {
                        td { (row.case) }
                        @match &row.figures {
                            Some(figures) => (self.cells(view, figures)),
                            None => td.faint colspan=(3 + variants.len()) { (NOT_MEASURED) " in this run" },
                        }
                    }
                }
            },
        )
    }

    fn cells(&self, view: &View, figures: &Figures) -> Markup {
        let product = |name| self.names.product(view.results, name);
        let states = |ratio: &Ratio| html! { @if let Some(states) = ratio.states() { div.states { (states) } } };
        let cell = |ratio: &Ratio| {
            html! {
                td.n.(ratio.duel.outcome.name()) {
                    b { (words::speed_up(&ratio.duel)) } div.faint.wide { (words::interval(ratio.duel.speed_up)) } (states(ratio))
                }
            }
        };
        let main = &figures.main;
        html! {
            td { (product(main.duel.subject.name)) " over " (product(main.duel.other.name)) }
            (cell(main))
            @for variant in &figures.variants { @if let Some(ratio) = variant { (cell(ratio)) } @else { td {} } }
            td {
                @for ratio in &figures.rivals {
                    @if figures.repeats(ratio) {
                        div.faint { (product(ratio.duel.other.name)) " is the fastest rival" }
                    } @else {
                        div { span.(ratio.duel.outcome.name()) { (words::speed_up(&ratio.duel)) } " " (product(ratio.duel.other.name)) (states(ratio)) }
                    }
                }
            }
        }
    }
}
