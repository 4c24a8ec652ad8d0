//! The HTML page. All text goes through maud, which escapes it.

mod conditions;
mod guarantees;
mod numbers;
mod opening;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::figures::{Figure, Section};
use super::view::View;

const PLOT_SECTIONS: [(Section, &str, &str); 5] = [
    (Section::Lookups, "lookups", "Lookups"),
    (Section::Changes, "changes", "Inserts and iteration"),
    (Section::Hashing, "hashing", "Hash functions"),
    (Section::Keys, "keys", "Key sets"),
    (Section::Counters, "counters", "Counters"),
];

/// `figures` has a list for each view.
pub(super) fn page(views: &[View], figures: &[Vec<Figure>]) -> Markup {
    let has_times = views.iter().any(|view| !view.groups.is_empty());
    let mut sections = vec![("findings", "Findings", Some(opening::findings(views)))];
    for (section, id, title) in &PLOT_SECTIONS {
        let plots = plots(views, figures, section);
        let body = if *section == Section::Counters && has_times {
            Some(html! { (conditions::counters(views)) @if let Some(plots) = plots { (plots) } })
        } else {
            plots
        };
        sections.push((id, title, body));
    }
    sections.extend([
        (
            "guarantees",
            "Guarantees",
            guarantees::experiments(views, figures),
        ),
        (
            "numbers",
            "Numbers",
            has_times.then(|| numbers::numbers(views)),
        ),
        ("machine", "Machine", Some(conditions::machines(views))),
        ("method", "Method", has_times.then(conditions::method)),
    ]);
    sections.retain(|(_, _, body)| body.is_some());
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
                h1 { "hashlab report" }
                @for (index, view) in views.iter().enumerate() {
                    p.faint { @if views.len() > 1 { "Run " (index + 1) ": " } (conditions::in_a_line(view.results)) }
                }
                nav { @for (id, title, _) in &sections { a href={ "#" (id) } { (title) } } }
                @for (id, title, body) in &sections {
                    h2 id=(id) { (title) }
                    @if let Some(body) = body { (body) }
                }
            }
        }
    }
}

/// Names a run where there are several.
fn run_label(views: &[View], index: usize) -> Option<String> {
    (views.len() > 1).then(|| format!("Run {}: {}", index + 1, views[index].results.machine.cpu))
}

/// The same content for each run, side by side.
fn each_run(views: &[View], content: impl Fn(&View) -> Markup) -> Markup {
    html! {
        div.columns[views.len() > 1] {
            @for (index, view) in views.iter().enumerate() {
                div {
                    @if let Some(label) = run_label(views, index) { h3 { (label) } }
                    (content(view))
                }
            }
        }
    }
}

/// A section's plots. With several runs, each plot's versions share a row.
fn plots(views: &[View], figures: &[Vec<Figure>], section: &Section) -> Option<Markup> {
    let mut rows: Vec<Vec<(usize, &Figure)>> = Vec::new();
    for (run, figures) in figures.iter().enumerate() {
        for figure in figures.iter().filter(|figure| figure.section == *section) {
            match rows
                .iter_mut()
                .find(|row| views.len() == 1 || row[0].1.name == figure.name)
            {
                Some(row) => row.push((run, figure)),
                None => rows.push(vec![(run, figure)]),
            }
        }
    }
    (!rows.is_empty()).then(|| {
        html! {
            @for row in rows {
                div.columns {
                    @for (run, figure) in row {
                        @let (width, height) = figure.plot.size();
                        figure {
                            a href=(figure.file) { img src=(figure.file) alt=(figure.plot.title) width=(width) height=(height); }
                            figcaption {
                                @if let Some(label) = run_label(views, run) { b { (label) ". " } }
                                (figure.caption)
                            }
                        }
                    }
                }
            }
        }
    })
}

/// A table that scrolls sideways on a narrow screen.
fn table(head: Markup, rows: Markup) -> Markup {
    html! { div.scroll { table { thead { tr { (head) } } tbody { (rows) } } } }
}
