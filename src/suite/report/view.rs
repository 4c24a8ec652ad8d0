//! Results arranged by comparison.

use std::collections::HashMap;

use crate::suite::arrange::Arrange;
use crate::suite::results::stats::{self, Estimate};
use crate::suite::results::{
    Area, CaseId, Contender, KeyKind, Measurement, Results, Role, Unmeasured, Workload, names,
};

#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub name: &'a str,
    pub about: Option<&'a Contender>,
    pub measurement: &'a Measurement,
    built_once: bool,
}

impl Entry<'_> {
    pub(crate) fn role(&self) -> Role {
        self.about.map_or(Role::Rival, |about| about.role)
    }

    pub(crate) fn is_batch(&self) -> bool {
        self.about.is_some_and(|about| about.batch)
    }

    pub(crate) fn is_built_once(&self) -> bool {
        self.built_once
    }

    pub(crate) fn time(&self) -> Estimate {
        stats::median_estimate(&self.measurement.samples)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Win,
    Tie,
    Loss,
}

impl Outcome {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Outcome::Win => "win",
            Outcome::Tie => "tie",
            Outcome::Loss => "loss",
        }
    }
}

/// One contender against another, in one comparison.
#[derive(Clone, Copy)]
pub(crate) struct Duel<'a> {
    pub subject: Entry<'a>,
    pub other: Entry<'a>,
    /// The other's time over the subject's. Every ratio of times in a report points this way.
    pub speed_up: Estimate,
    pub outcome: Outcome,
}

/// One comparison.
pub(crate) struct Group<'a> {
    pub id: String,
    /// The parts that its cases share. The contender is that of the first.
    pub case: CaseId<'a>,
    /// `None` for one that this release does not know, as is `keys`.
    pub workload: Option<Workload>,
    pub keys: Option<KeyKind>,
    /// Fastest first.
    pub entries: Vec<Entry<'a>>,
    pub unmeasured: Vec<(&'a str, &'a Unmeasured)>,
}

impl<'a> Group<'a> {
    pub(crate) fn entry(&self, name: &str) -> Option<Entry<'a>> {
        self.fastest(|entry| entry.name == name)
    }

    pub(crate) fn fastest(&self, eligible: impl Fn(&Entry<'a>) -> bool) -> Option<Entry<'a>> {
        self.entries.iter().copied().find(eligible)
    }

    /// What a ranking's speed-ups are over: the usual choice, or else the fastest rival.
    pub(crate) fn baseline(&self) -> Option<Entry<'a>> {
        (self.entry(names::HASHBROWN))
            .or(self.entry(names::FOLDHASH))
            .or(self.fastest(|entry| entry.role() == Role::Rival))
            .or(self.fastest(|entry| entry.role() != Role::Yardstick))
    }

    pub(crate) fn is_in(&self, area: Area) -> bool {
        self.case.area == area.name()
    }

    /// Whether it belongs to a sweep of something besides size.
    pub(crate) fn is_sweep(&self) -> bool {
        self.case.parameters.contains(',')
    }

    pub(crate) fn size(&self) -> f64 {
        self.case.parameter("n").unwrap_or(0.0)
    }
}

pub(crate) struct View<'a> {
    pub results: &'a Results,
    /// In the order measured.
    pub groups: Vec<Group<'a>>,
    /// `None` if no contender was measured against its own copy.
    pub noise_floor: Option<f64>,
}

impl<'a> View<'a> {
    pub(crate) fn new(results: &'a Results) -> Self {
        let mut groups: Vec<Group> = Vec::new();
        let mut places = HashMap::new();
        let mut place_of = |groups: &mut Vec<Group<'a>>, id: &'a str| {
            // An id of another shape, from some other producer, still gets its row of numbers.
            let other = CaseId {
                area: "other",
                workload: "other",
                contender: id,
                keys: "other",
                parameters: "other",
            };
            let case = CaseId::parse(id).unwrap_or(other);
            let place = *places.entry(case.comparison()).or_insert_with_key(|id| {
                groups.push(Group {
                    id: id.clone(),
                    case,
                    workload: case.known_workload(),
                    keys: case.known_keys(),
                    entries: Vec::new(),
                    unmeasured: Vec::new(),
                });
                groups.len() - 1
            });
            (place, case.contender)
        };
        for measurement in &results.measurements {
            let (place, name) = place_of(&mut groups, &measurement.id);
            let about = results.contenders.get(name);
            groups[place].entries.push(Entry {
                name,
                about,
                measurement,
                built_once: about.is_some_and(|about| about.clone().completed(name).built_once),
            });
        }
        for unmeasured in &results.unmeasured {
            let (place, name) = place_of(&mut groups, &unmeasured.id);
            groups[place].unmeasured.push((name, unmeasured));
        }
        for group in &mut groups {
            group
                .entries
                .arrange_by(|a, b| a.measurement.ns_per_op.total_cmp(&b.measurement.ns_per_op));
        }
        View {
            results,
            groups,
            noise_floor: results.noise_floor(),
        }
    }

    /// How many times as fast `entry` is as `other`.
    pub(crate) fn speed_up(&self, entry: Entry, other: Entry) -> Estimate {
        let ratio = if self.results.run.interleaved {
            stats::paired_ratio
        } else {
            stats::unpaired_ratio
        };
        ratio(&other.measurement.samples, &entry.measurement.samples)
    }

    /// A difference within the speed-up's interval or the run's noise floor is a tie.
    pub(crate) fn outcome(&self, speed_up: Estimate) -> Outcome {
        match speed_up {
            _ if speed_up.is_tie_within(self.noise_floor.unwrap_or(0.0)) => Outcome::Tie,
            Estimate { value: 1.0.., .. } => Outcome::Win,
            _ => Outcome::Loss,
        }
    }

    pub(crate) fn duel(&self, subject: Entry<'a>, other: Entry<'a>) -> Duel<'a> {
        let speed_up = self.speed_up(subject, other);
        Duel {
            subject,
            other,
            speed_up,
            outcome: self.outcome(speed_up),
        }
    }

    pub(crate) fn select(&self, wanted: impl Fn(&Group<'a>) -> bool) -> Vec<&Group<'a>> {
        self.groups.iter().filter(|group| wanted(group)).collect()
    }

    /// A workload's comparisons on these keys, at each size.
    pub(crate) fn by_size(&self, workload: Workload, keys: KeyKind) -> Vec<&Group<'a>> {
        let mut groups = self.select(|group| {
            (group.workload, group.keys) == (Some(workload), Some(keys)) && !group.is_sweep()
        });
        groups.arrange_by(|a, b| a.size().total_cmp(&b.size()));
        groups
    }
}
