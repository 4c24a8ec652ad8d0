//! Bar plots from comparisons, with the counts that explain the times beside them.

use super::charts::exact;
use crate::suite::arrange::Arrange;
use crate::suite::report::events::{self, Event};
use crate::suite::report::plot::{Bar, Bars, Kind, Look, Panel};
use crate::suite::report::view::{Entry, Group, View};
use crate::suite::report::words;
use crate::suite::results::Measurement;

/// More would make a picture too tall to read.
const MOST_BARS: usize = 60;

/// Some of a comparison's contenders, for one panel.
pub(super) struct Selection<'v> {
    pub heading: String,
    pub group: &'v Group<'v>,
    pub entries: Vec<Entry<'v>>,
}

impl<'v> Selection<'v> {
    pub(super) fn new(group: &'v Group<'v>, what: &str, wanted: &dyn Fn(&Entry) -> bool) -> Self {
        let entries = group.entries.iter().copied().filter(|entry| wanted(entry));
        Selection {
            heading: format!("{what}{}", words::unit(group)),
            group,
            entries: entries.take(MOST_BARS).collect(),
        }
    }
}

/// Every contender's time, and its slowest insert and peak memory where those were measured.
pub(super) fn of_all(view: &View, group: &Group) -> Option<Kind> {
    let mut plot = bars(view, &[Selection::new(group, "", &|_| true)])?;
    type Figure = fn(&Measurement) -> Option<f64>;
    let further: [(&str, Figure); 2] = [
        ("µs, the slowest insert", |case| Some(case.worst_ns? / 1e3)),
        ("bytes an entry, at the peak of growth", |case| {
            case.peak_bytes_per_entry
        }),
    ];
    for (heading, figure) in further {
        let bar = |entry: &Entry| {
            let value = exact(figure(entry.measurement)?);
            Some(Bar {
                value,
                ..bar(view, group, entry, &[])
            })
        };
        let mut bars: Vec<Bar> = group
            .entries
            .iter()
            .filter_map(bar)
            .take(MOST_BARS)
            .collect();
        bars.arrange_by(|a, b| a.value.value.total_cmp(&b.value.value));
        if !bars.is_empty() {
            plot.panels.push(Panel {
                heading: heading.to_owned(),
                bars,
            });
        }
    }
    Some(Kind::Bars(plot))
}

/// `None` if nobody was selected.
pub(super) fn bars(view: &View, selections: &[Selection]) -> Option<Bars> {
    let cases = || {
        let entries = selections.iter().flat_map(|selection| &selection.entries);
        entries.map(|entry| entry.measurement)
    };
    let columns: Vec<Event> = events::telling(&cases().collect::<Vec<_>>());
    let panel = |selection: &Selection| Panel {
        heading: selection.heading.clone(),
        bars: (selection.entries.iter())
            .map(|entry| bar(view, selection.group, entry, &columns))
            .collect(),
    };
    let counts = columns
        .first()
        .map(|event| format!(" Counts are for one operation, {}.", event.origin.name()));
    cases().next().map(|_| Bars {
        columns: columns.iter().map(|event| event.heading).collect(),
        panels: (selections.iter().map(panel))
            .filter(|panel| !panel.bars.is_empty())
            .collect(),
        footnote: format!("Shorter is better.{}", counts.unwrap_or_default()),
    })
}

fn bar(view: &View, group: &Group, entry: &Entry, columns: &[Event]) -> Bar {
    let count = |event: &Event| event.count(entry.measurement).map(words::number);
    Bar {
        name: entry.name.to_owned(),
        label: match entry.measurement.table_bytes {
            Some(bytes) => format!("{}, {}", entry.name, words::bytes(bytes)),
            None => entry.name.to_owned(),
        },
        look: Look::of(entry.name),
        value: entry.time(),
        beside: columns
            .iter()
            .map(|event| count(event).unwrap_or_default())
            .collect(),
        reading: words::reading(view, group, entry),
    }
}
