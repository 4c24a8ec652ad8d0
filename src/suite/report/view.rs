//! Results arranged by comparison.

use std::collections::HashMap;

use crate::suite::results::stats::{self, Estimate};
use crate::suite::results::{CaseId, Contender, Measurement, Results, Role, Unmeasured};

#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub name: &'a str,
    pub about: Option<&'a Contender>,
    pub measurement: &'a Measurement,
}

impl Entry<'_> {
    pub(crate) fn role(&self) -> Role {
        self.about.map_or(Role::Rival, |about| about.role)
    }

    pub(crate) fn is_batch(&self) -> bool {
        self.about.is_some_and(|about| about.batch)
    }

    pub(crate) fn time(&self) -> Estimate {
        stats::median_estimate(&self.measurement.samples)
    }
}

/// One comparison.
pub(crate) struct Group<'a> {
    pub id: String,
    /// The parts that its cases share. The contender is that of the first.
    pub case: CaseId<'a>,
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

    /// The fastest that is not a yardstick, if there is one.
    pub(crate) fn winner(&self) -> Option<Entry<'a>> {
        self.fastest(|entry| entry.role() != Role::Yardstick)
            .or(self.entries.first().copied())
    }

    pub(crate) fn is(&self, area: &str, workload: &str) -> bool {
        (self.case.area, self.case.workload) == (area, workload)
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
                    entries: Vec::new(),
                    unmeasured: Vec::new(),
                });
                groups.len() - 1
            });
            (place, case.contender)
        };
        for measurement in &results.measurements {
            let (place, name) = place_of(&mut groups, &measurement.id);
            groups[place].entries.push(Entry {
                name,
                about: results.contenders.get(name),
                measurement,
            });
        }
        for unmeasured in &results.unmeasured {
            let (place, name) = place_of(&mut groups, &unmeasured.id);
            groups[place].unmeasured.push((name, unmeasured));
        }
        for group in &mut groups {
            group
                .entries
                .sort_by(|a, b| a.measurement.ns_per_op.total_cmp(&b.measurement.ns_per_op));
        }
        View { results, groups }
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

    pub(crate) fn select(&self, wanted: impl Fn(&Group<'a>) -> bool) -> Vec<&Group<'a>> {
        self.groups.iter().filter(|group| wanted(group)).collect()
    }

    /// A workload's comparisons on these keys, at each size.
    pub(crate) fn by_size(&self, area: &str, workload: &str, keys: &str) -> Vec<&Group<'a>> {
        let mut groups = self.select(|group| {
            group.is(area, workload) && group.case.keys == keys && !group.is_sweep()
        });
        groups.sort_by(|a, b| a.size().total_cmp(&b.size()));
        groups
    }
}
