//! The best contender over one or more workloads.

use super::candidate::{complexity, title};
use crate::suite::arrange::Arrange;
use crate::suite::report::view::{Entry, Group, View};
use crate::suite::results::stats::Estimate;
use crate::suite::results::{KeyKind, Workload};

/// Contenders tie unless one is this much faster. A run's intervals cannot show what changes
/// between runs, such as where a table lies in memory and what else the machine is doing.
pub(super) const TIE_MARGIN: f64 = 0.25;

/// Noise widens a tie only so far. Otherwise a busy machine would give the answer to the simplest
/// table however slow it is, and a quiet one to another.
pub(super) fn is_tie(speed_up: Estimate) -> bool {
    let lead = speed_up.value.max(speed_up.value.recip());
    speed_up.is_tie_within(TIE_MARGIN) && lead <= 1.0 + 2.0 * TIE_MARGIN
}

/// The comparisons of some workloads on the file's keys, which count equally.
pub(super) struct Race<'v, 'a> {
    view: &'v View<'a>,
    pub groups: Vec<&'v Group<'a>>,
}

pub(super) struct Finish<'a> {
    /// The simplest of those that tie with the fastest.
    pub winner: Entry<'a>,
    /// The fastest of the other choices.
    pub rival: Option<Entry<'a>>,
}

impl<'v, 'a> Race<'v, 'a> {
    /// Leaves out the workloads that were not measured.
    pub(super) fn new(view: &'v View<'a>, workloads: &[Workload]) -> Self {
        let group = |&workload: &Workload| {
            let group = view.by_size(workload, KeyKind::File).pop();
            group.filter(|group| !group.entries.is_empty())
        };
        Race {
            view,
            groups: workloads.iter().filter_map(group).collect(),
        }
    }

    /// Only those that finished the most workloads take part, so being cut off is no advantage.
    pub(super) fn run(&self, eligible: &dyn Fn(&Entry<'a>) -> bool) -> Option<Finish<'a>> {
        let entries = self.groups.iter().flat_map(|group| &group.entries);
        let mut field: Vec<Entry> = entries.copied().filter(|entry| eligible(entry)).collect();
        let finished = |entry: &Entry| {
            self.groups
                .iter()
                .filter(|group| group.entry(entry.name).is_some())
                .count()
        };
        let most = field.iter().map(finished).max()?;
        field.retain(|entry| finished(entry) == most);
        field.arrange_by_key(complexity);
        field.dedup_by_key(|entry| entry.name);

        let fastest_of = |field: &[Entry<'a>]| {
            let is_faster = |a, b| {
                self.speed_up(a, b)
                    .is_some_and(|speed_up| speed_up.value > 1.0)
            };
            field
                .iter()
                .copied()
                .reduce(|best, next| if is_faster(next, best) { next } else { best })
        };
        let fastest = fastest_of(&field)?;
        let winner = field
            .iter()
            .copied()
            .find(|&entry| !self.beats(fastest, entry))?;
        field.retain(|entry| title(entry) != title(&winner));
        Some(Finish {
            winner,
            rival: fastest_of(&field),
        })
    }

    pub(super) fn beats(&self, entry: Entry, other: Entry) -> bool {
        let speed_up = self.speed_up(entry, other);
        speed_up.is_some_and(|speed_up| speed_up.value > 1.0 && !is_tie(speed_up))
    }

    /// The geometric mean over the workloads that both finished.
    pub(super) fn speed_up(&self, entry: Entry, other: Entry) -> Option<Estimate> {
        let in_group = |group: &&Group| {
            Some(
                self.view
                    .speed_up(group.entry(entry.name)?, group.entry(other.name)?),
            )
        };
        let each: Vec<Estimate> = self.groups.iter().filter_map(in_group).collect();
        let mean = |part: fn(&Estimate) -> f64| {
            each.iter()
                .map(part)
                .product::<f64>()
                .powf(1.0 / each.len() as f64)
        };
        (!each.is_empty()).then(|| Estimate {
            value: mean(|estimate| estimate.value),
            low: mean(|estimate| estimate.low),
            high: mean(|estimate| estimate.high),
        })
    }
}
