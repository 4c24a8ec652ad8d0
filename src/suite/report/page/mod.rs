//! The HTML page. All text goes through maud, which escapes it.
//!
//! The page is whole without its script, which only adds the controls.

mod conditions;
mod experiments;
mod key_file;
mod names;
mod numbers;
mod opening;
mod plots;
mod sheets;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use self::names::Names;
use super::figures::{Figure, Section};
use super::remarks;
use crate::suite::advice::view::View;

struct Page<'p> {
    views: &'p [View<'p>],
    /// A list for each view.
    figures: &'p [Vec<Figure>],
    names: Names<'p>,
}

pub(super) fn page(views: &[View], figures: &[Vec<Figure>]) -> Markup {
    let page = Page {
        views,
        figures,
        names: Names::new(views),
    };
    let (open, closed) = (page.open_sections(), page.closed_sections());
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { "hashlab report" }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                header {
                    h1 { "hashlab report" }
                    nav { @for (id, title, _) in &open { a href={ "#" (id) } { (title) } } a href="#more" { "More" } }
                }
                (page.opening())
                @for (id, title, body) in &open { section id=(id) { h2 { (title) } (body) } }
                section #more {
                    h2 { "More" }
                    @for (id, title, body) in &closed { details.more id=(id) { summary { (title) } (body) } }
                }
                script { (PreEscaped(include_str!("controls.js"))) }
            }
        }
    }
}

/// An id, a title and a body.
type Part<Body = Markup> = (&'static str, &'static str, Body);

fn with_a_body(parts: impl IntoIterator<Item = Part<Option<Markup>>>) -> Vec<Part> {
    let parts = parts.into_iter();
    parts
        .filter_map(|(id, title, body)| Some((id, title, body?)))
        .collect()
}

impl Page<'_> {
    /// With the opening, these must fit about eight screens.
    fn open_sections(&self) -> Vec<Part> {
        let is_tested = self
            .views
            .iter()
            .any(|view| remarks::guarantees(view).is_some());
        let verdict = || {
            self.each_run(&|_, view| html! {
            p { (remarks::guarantees(view).unwrap_or_default()) " " a href="#guarantees" { "The experiments" } }
        })
        };
        with_a_body([
            (
                "one-to-one",
                "Against hashbrown, one to one",
                self.one_to_one(),
            ),
            ("ideas", "Three ideas", self.plots(&Section::Stories)),
            (
                "memory",
                "Time against memory",
                self.plots(&Section::Memory),
            ),
            ("verdict", "Guarantees", is_tested.then(verdict)),
        ])
    }

    fn closed_sections(&self) -> Vec<Part> {
        let has_times = self.views.iter().any(|view| !view.comparisons.is_empty());
        let counters = || {
            html! {
                (self.each_run(&|_, view| conditions::counters(view.results)))
                (self.plots(&Section::Counters).unwrap_or_default())
            }
        };
        let programs = (self.plots(&Section::Programs))
            .map(|plots| html! { (self.program_sheets().unwrap_or_default()) (plots) });
        with_a_body([
            (
                "programs",
                "Each program, udb3, HashTable and Boost",
                programs.or_else(|| self.program_sheets()),
            ),
            (
                "grid",
                "Our best table against the best rival",
                self.plots(&Section::Grid),
            ),
            (
                "headlines",
                "The map's hasher, and the vector kernels",
                self.fixed_sheets(),
            ),
            ("lookups", "Lookups", self.plots(&Section::Lookups)),
            ("changes", "Other work", self.plots(&Section::Changes)),
            ("keys", "Key types", self.plots(&Section::Keys)),
            ("hashing", "Hash functions", self.plots(&Section::Hashing)),
            ("quality", "Hash quality", self.quality()),
            (
                "guarantees",
                "Experiments on the guarantees",
                self.guarantees(),
            ),
            ("counters", "Counters", has_times.then(counters)),
            ("numbers", "Numbers", has_times.then(|| self.numbers())),
            ("contenders", "Contenders", self.names.glossary()),
            (
                "machine",
                "Machine",
                Some(self.each_run(&|_, view| conditions::machine(view.results))),
            ),
            ("method", "Method", has_times.then(conditions::method)),
        ])
    }

    /// Names a run where there are several.
    fn run_label(&self, run: usize) -> Option<String> {
        let cpu = &self.views[run].results.machine.cpu;
        (self.views.len() > 1).then(|| format!("Run {}: {cpu}", run + 1))
    }

    /// The same content for each run, side by side.
    fn each_run(&self, content: &dyn Fn(usize, &View) -> Markup) -> Markup {
        html! {
            div.columns[self.views.len() > 1] {
                @for (run, view) in self.views.iter().enumerate() {
                    div {
                        @if let Some(label) = self.run_label(run) { h3 { (label) } }
                        (content(run, view))
                    }
                }
            }
        }
    }
}

/// A table that scrolls sideways on a narrow screen.
fn table(head: Markup, rows: Markup) -> Markup {
    html! { div.scroll { table { thead { tr { (head) } } tbody { (rows) } } } }
}
