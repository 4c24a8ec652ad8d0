//! Figures. Each is a PNG picture, which the script replaces by an SVG plot with controls.

use maud::{Markup, html};

use super::Page;
use crate::suite::report::figures::{Figure, Section};
use crate::suite::report::plot::{Kind, swatch};
use crate::suite::results::Workload;

impl Page<'_> {
    /// A section's plots. With several runs, each plot's versions share a row.
    pub(super) fn plots(&self, section: &Section) -> Option<Markup> {
        let mut rows: Vec<Vec<(usize, &Figure)>> = Vec::new();
        for (run, figures) in self.figures.iter().enumerate() {
            for figure in figures.iter().filter(|figure| figure.section == *section) {
                let shares = |row: &&mut Vec<(usize, &Figure)>| {
                    self.views.len() == 1 || row[0].1.name == figure.name
                };
                match rows.iter_mut().find(shares) {
                    Some(row) => row.push((run, figure)),
                    None => rows.push(vec![(run, figure)]),
                }
            }
        }
        (!rows.is_empty()).then(|| html! {
            @for row in rows { div.columns { @for (run, figure) in row { (self.figure(figure, self.run_label(run))) } } }
        })
    }

    pub(super) fn figure(&self, figure: &Figure, run: Option<String>) -> Markup {
        let (width, height) = figure.plot.size();
        let svg = figure.plot.svg();
        let workload = |title: &str| {
            let workload = Workload::ALL
                .iter()
                .find(|workload| workload.title() == title)?;
            Some(workload.explanation().to_owned())
        };
        let explained: Vec<(&str, String)> = (figure.names().into_iter())
            .filter_map(|name| {
                Some((
                    name,
                    self.names.explanation(name).or_else(|| workload(name))?,
                ))
            })
            .collect();
        html! {
            figure {
                a.still[svg.is_some()] href=(figure.file) {
                    img src=(figure.file) alt=(figure.plot.title) width=(width) height=(height) loading="lazy";
                }
                @if let Some(svg) = svg { div.control { (svg) (self.legend(figure)) } }
                figcaption {
                    @if let Some(run) = run { b { (run) ". " } }
                    (figure.caption) " " a href=(figure.file) { "PNG" }
                    @if !explained.is_empty() {
                        details {
                            summary { "What the names mean" }
                            dl { @for (name, explanation) in explained { dt { (name) } dd { (explanation) } } }
                        }
                    }
                }
            }
        }
    }

    /// A button for each line, which hides and shows it.
    fn legend(&self, figure: &Figure) -> Markup {
        let Kind::Lines(plot) = &figure.plot.kind else {
            return Markup::default();
        };
        let buttons = |extra: bool| {
            html! {
                @for line in plot.lines.iter().filter(|line| line.extra == extra) {
                    button type="button" data-toggle=(line.name) aria-pressed=(!extra) title=[self.names.explanation(&line.name)] {
                        (swatch(line.look)) (line.name)
                    }
                }
            }
        };
        let extras = plot.lines.iter().filter(|line| line.extra).count();
        html! {
            div.legend {
                (buttons(false))
                @if extras > 0 { details { summary { (extras) " more" } (buttons(true)) } }
            }
        }
    }
}
