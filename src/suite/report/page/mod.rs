//! The HTML page. All text goes through maud, which escapes it.
//!
//! The page is whole without its script, which only adds the controls.

mod conditions;
mod experiments;
mod headlines;
mod key_file;
mod names;
mod numbers;
mod opening;
mod plots;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use self::names::Names;
use super::figures::{Figure, Section};
use super::view::View;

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
    let sections = page.sections();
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
                    nav { @for (id, title, _) in &sections { a href={ "#" (id) } { (title) } } }
                }
                (page.opening())
                @for (id, title, body) in &sections { section id=(id) { h2 { (title) } (body) } }
                script { (PreEscaped(include_str!("controls.js"))) }
            }
        }
    }
}

impl Page<'_> {
    /// The id, title and body of each that has something to show.
    fn sections(&self) -> Vec<(&'static str, &'static str, Markup)> {
        let has_times = self.views.iter().any(|view| !view.groups.is_empty());
        let counters = || {
            html! {
                (self.each_run(&|_, view| conditions::counters(view.results)))
                (self.plots(&Section::Counters).unwrap_or_default())
            }
        };
        [
            ("headlines", "Headlines", self.headlines()),
            ("ideas", "Three ideas", self.plots(&Section::Stories)),
            ("lookups", "Lookups", self.plots(&Section::Lookups)),
            ("changes", "Other work", self.plots(&Section::Changes)),
            ("keys", "Key types", self.plots(&Section::Keys)),
            ("hashing", "Hash functions", self.plots(&Section::Hashing)),
            ("quality", "Hash quality", self.quality()),
            ("guarantees", "Guarantees", self.guarantees()),
            ("counters", "Counters", has_times.then(counters)),
            ("numbers", "Numbers", has_times.then(|| self.numbers())),
            ("contenders", "Contenders", self.names.glossary()),
            (
                "machine",
                "Machine",
                Some(self.each_run(&|_, view| conditions::machine(view.results))),
            ),
            ("method", "Method", has_times.then(conditions::method)),
        ]
        .into_iter()
        .filter_map(|(id, title, body)| Some((id, title, body?)))
        .collect()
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
