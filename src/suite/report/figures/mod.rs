//! Which plots a run's results call for.

mod guarantees;
mod hashing;
mod key_sets;
mod sweeps;
mod tables;

use super::plot::{Axis, Bar, Bars, Kind, Line, Lines, Look, Plot, Scale};
use super::view::{Entry, Group, View};
use super::words;
use crate::suite::results::stats::Estimate;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Section {
    Lookups,
    Changes,
    Hashing,
    Keys,
    Counters,
    /// Beside the experiment with this id.
    Guarantee(String),
}

pub(super) struct Figure {
    /// The same in every run that has this figure, and safe in a file name.
    pub name: String,
    pub file: String,
    pub section: Section,
    pub caption: &'static str,
    pub plot: Plot,
}

#[derive(Default)]
struct Figures(Vec<Figure>);

impl Figures {
    fn add(
        &mut self,
        section: Section,
        name: &str,
        title: String,
        caption: &'static str,
        kind: Option<Kind>,
    ) {
        let name = name.replace(|character: char| !character.is_ascii_alphanumeric(), "-");
        if let Some(kind) = kind.filter(|_| self.0.iter().all(|figure| figure.name != name)) {
            self.0.push(Figure {
                name,
                file: String::new(),
                section,
                caption,
                plot: Plot { title, kind },
            });
        }
    }

    fn add_ranking(&mut self, section: Section, group: &Group, caption: &'static str) {
        let bar = |entry: &Entry| Bar {
            name: entry.name.to_owned(),
            look: Look::of(entry.name),
            value: entry.time(),
        };
        let bars = Bars {
            unit: "ns per operation; shorter is faster".to_owned(),
            bars: group.entries.iter().take(60).map(bar).collect(),
        };
        let title = format!("{}, {}", words::workload(group), words::setting(group));
        let name: String = group.id.chars().take(100).collect();
        self.add(
            section,
            &name,
            title,
            caption,
            (!bars.bars.is_empty()).then_some(Kind::Bars(bars)),
        );
    }
}

pub(super) fn figures(view: &View) -> Vec<Figure> {
    let mut figures = Figures::default();
    tables::add(&mut figures, view);
    sweeps::add(&mut figures, view);
    key_sets::add(&mut figures, view);
    hashing::add(&mut figures, view);
    // A narrow filter may fit no plot above, and a key file has few enough comparisons for all.
    if figures.0.is_empty() || view.results.key_file.is_some() {
        for group in view.groups.iter().take(8) {
            let section = if group.case.area == "table" {
                Section::Lookups
            } else {
                Section::Hashing
            };
            figures.add_ranking(section, group, "");
        }
    }
    guarantees::add(&mut figures, view);
    figures.0
}

/// A line for each contender that `point` gives a value for. `None` unless x takes two values.
fn contender_lines(
    groups: &[&Group],
    point: impl Fn(&Group, &Entry) -> Option<(f64, Estimate)>,
) -> Option<Vec<Line>> {
    let mut lines: Vec<Line> = Vec::new();
    for group in groups {
        for entry in &group.entries {
            if let Some(point) = point(group, entry) {
                extend_line(&mut lines, entry.name, Look::of(entry.name), point);
            }
        }
    }
    lines.sort_by(|a, b| a.name.cmp(&b.name));
    lines
        .iter()
        .any(|line| line.points.len() > 1)
        .then_some(lines)
}

fn extend_line(lines: &mut Vec<Line>, name: &str, look: Look, point: (f64, Estimate)) {
    match lines.iter_mut().find(|line| line.name == name) {
        Some(line) => line
            .points
            .insert(line.points.partition_point(|(x, _)| *x < point.0), point),
        None => lines.push(Line {
            name: name.to_owned(),
            look,
            points: vec![point],
        }),
    }
}

fn chart(
    x: Axis,
    y: Axis,
    lines: Option<Vec<Line>>,
    boundaries: Vec<(f64, &'static str)>,
) -> Option<Kind> {
    lines.filter(|lines| !lines.is_empty()).map(|lines| {
        Kind::Lines(Lines {
            x,
            y,
            lines,
            boundaries,
        })
    })
}

fn time_axis() -> Axis {
    Scale::Log.titled("ns per operation (lower is faster)")
}

fn exact(value: f64) -> Estimate {
    Estimate {
        value,
        low: value,
        high: value,
    }
}

/// How many things of `bytes` each cache holds.
fn caches(view: &View, bytes: f64) -> Vec<(f64, &'static str)> {
    let machine = &view.results.machine;
    let sizes = [
        (machine.l1d_bytes, "L1"),
        (machine.l2_bytes, "L2"),
        (machine.l3_bytes, "L3"),
    ];
    sizes
        .into_iter()
        .filter_map(|(size, name)| Some((size? as f64 / bytes, name)))
        .collect()
}
