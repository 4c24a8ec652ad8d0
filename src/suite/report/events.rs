//! The counted events that best explain a time.

use crate::suite::results::{Counts, Measurement};

#[derive(Clone, Copy)]
pub(crate) enum Origin {
    Counted,
    Simulated,
}

impl Origin {
    pub(crate) const ALL: [Origin; 2] = [Origin::Counted, Origin::Simulated];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Origin::Counted => "counted",
            Origin::Simulated => "simulated",
        }
    }

    pub(crate) fn counts(self, measurement: &Measurement) -> &Counts {
        match self {
            Origin::Counted => &measurement.counters,
            Origin::Simulated => &measurement.simulated,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Event {
    pub name: &'static str,
    /// In two short lines.
    pub heading: [&'static str; 2],
    pub origin: Origin,
}

impl Event {
    pub(crate) fn count(&self, measurement: &Measurement) -> Option<f64> {
        self.origin.counts(measurement).get(self.name).copied()
    }
}

const TELLING: [(&str, [&str; 2]); 4] = [
    ("instructions", ["instruc-", "tions"]),
    ("l1d-misses", ["L1", "misses"]),
    ("llc-misses", ["last-level", "misses"]),
    ("branch-misses", ["branch", "misses"]),
];

/// The events that any of these cases has: the CPU's own, or else the simulated ones, never a mix.
pub(crate) fn telling(cases: &[&Measurement]) -> Vec<Event> {
    let from = |origin| -> Vec<Event> {
        let events = TELLING.into_iter().map(|(name, heading)| Event {
            name,
            heading,
            origin,
        });
        events
            .filter(|event| cases.iter().any(|case| event.count(case).is_some()))
            .collect()
    };
    let mut by_origin = Origin::ALL.into_iter().map(from);
    by_origin
        .find(|events| !events.is_empty())
        .unwrap_or_default()
}
