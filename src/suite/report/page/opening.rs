//! The first screen: what to use, and the grid.

use maud::{Markup, html};

use super::Page;
use crate::suite::report::answer::answer;
use crate::suite::report::figures::Section;
use crate::suite::report::view::View;
use crate::suite::report::{remarks, words};

impl Page<'_> {
    pub(super) fn opening(&self) -> Markup {
        self.each_run(&|run, view| {
            let grid = self.figures[run].iter().find(|figure| figure.section == Section::Answer);
            let results = view.results;
            html! {
                p.faint { (words::conditions(results)) @if !results.run.started.is_empty() { ", " (results.run.started) } }
                @for error in remarks::errors(view) { p.notice.error { (error) } }
                @for caution in remarks::cautions(view) { p.notice { (caution) } }
                div.answer {
                    div {
                        @if results.key_file.is_some() { (self.key_file(view)) } @else { (self.answer(view)) }
                        p.faint { (remarks::notes(view).join(" ")) }
                        @for warning in &results.run.warnings { p.notice.faint { "Warning: " (warning) } }
                    }
                    @if let Some(grid) = grid { (self.figure(grid, None)) }
                }
            }
        })
    }

    fn answer(&self, view: &View) -> Markup {
        let answer = answer(view);
        html! {
            @if !answer.is_empty() {
                h2 { "What to use on this machine" }
                @for advice in &answer {
                    p.advice { b { (advice.topic) ". " } (self.names.advice(view.results, &advice.verdict)) }
                    details.faint {
                        summary { "Against the best rival: " (advice.score) }
                        @for extreme in &advice.extremes { div { (self.names.advice(view.results, extreme)) } }
                    }
                }
                p.faint {
                    "A ratio is a speed-up: above 1x is faster, below 1x is slower. The advice averages over workloads. "
                    "The scores cover every size and kind of key, and count only our fastest of each kind."
                }
            }
        }
    }
}
