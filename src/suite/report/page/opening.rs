//! The first screen: the programs, and what to use.

use maud::{Markup, html};

use super::Page;
use crate::suite::advice::choice::{NEAR_ENOUGH, WORTH_A_CHANGE};
use crate::suite::advice::view::View;
use crate::suite::report::answer::answer;
use crate::suite::report::figures::Section;
use crate::suite::report::{findings, remarks, words};

impl Page<'_> {
    pub(super) fn opening(&self) -> Markup {
        self.each_run(&|run, view| {
            let plot = self.figures[run].iter().find(|figure| figure.section == Section::Answer);
            let (results, findings) = (view.results, findings::of_programs(view));
            html! {
                p.faint { (words::conditions(results)) @if !results.run.started.is_empty() { ", " (results.run.started) } }
                @for error in remarks::errors(view) { p.notice.error { (error) } }
                @for caution in remarks::cautions(view) { p.notice { (caution) } }
                div.answer {
                    @if let Some((first, rest)) = findings.split_first() {
                        div {
                            h2 { "Whole programs" }
                            p.verdict { (first) }
                            @if let Some(plot) = plot { (self.figure(plot, None)) }
                            @for finding in rest { p { (finding) } }
                        }
                    }
                    div { @if results.key_file.is_some() { (self.key_file(view)) } @else { (advice(view)) } }
                }
                p.faint { (remarks::notes(view).join(" ")) }
                @for warning in &results.run.warnings { p.faint { "Warning: " (warning) } }
            }
        })
    }
}

fn advice(view: &View) -> Markup {
    let answer = answer(view);
    html! {
        @for (heading, lines) in &answer {
            h2 { (heading) }
            table.advice { @for (purpose, advice) in lines { tr { th { (purpose) } td { (advice) } } } }
        }
        @if !answer.is_empty() {
            p.faint {
                "Above 1x is faster. The advice averages over lookups, counting, inserts and removals, and takes hashbrown as shipped. "
                "A simpler choice gives way only to a lead of over " (words::times(WORTH_A_CHANGE)) ", and is near enough up to " (words::times(NEAR_ENOUGH)) "."
            }
        }
    }
}
