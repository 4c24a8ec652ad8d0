//! The match-ups as tables of speed-ups, for the page, the terminal and the docs.

mod match_ups;

use self::match_ups::MatchUp;
use super::bout::Class;
use super::view::{Duel, Entry, Group, View};
use super::words::times;
use crate::suite::arrange::Arrange;
use crate::suite::results::{ByState, Role, names};

pub(crate) const NOT_MEASURED: &str = "not measured";

/// Which table of match-ups.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sheet {
    Headlines,
    /// `hashlab::HashMap`, with its own hasher and with hashbrown's.
    Map,
    /// The vector kernels, at each level that the CPU has.
    Kernels,
}

/// Another form of one of our contenders, which gets a column.
#[derive(Clone, Copy)]
pub(crate) enum Variant {
    Foldhash,
    Avx2,
    Portable,
}

impl Variant {
    pub(crate) fn heading(self) -> &'static str {
        match self {
            Variant::Foldhash => "With foldhash",
            Variant::Avx2 => "AVX2",
            Variant::Portable => "Portable",
        }
    }

    fn of(self, contender: &str) -> Option<String> {
        match (self, contender) {
            (Variant::Foldhash, names::MAP) => Some(names::MAP_FOLDHASH.to_owned()),
            (Variant::Foldhash, names::MAP_BATCH) => Some(names::MAP_FOLDHASH_BATCH.to_owned()),
            (Variant::Foldhash, _) => None,
            (Variant::Avx2, _) => Some(format!("{contender}-avx2")),
            (Variant::Portable, _) => Some(format!("{contender}-portable")),
        }
    }
}

pub(crate) struct Row<'v> {
    pub case: String,
    /// `None` if the run lacks the comparison or either contender. The row is shown all the same.
    pub figures: Option<Figures<'v>>,
}

pub(crate) struct Figures<'v> {
    /// Over the match-up's own opponent.
    pub main: Ratio<'v>,
    /// Our variants over the same opponent, one for each of [`Sheet::variants`].
    pub variants: Vec<Option<Ratio<'v>>>,
    /// Over the fastest rival, and for a batch call over the best batched rivals too.
    pub rivals: Vec<Ratio<'v>>,
}

impl Figures<'_> {
    /// Whether this is the ratio over the match-up's own opponent again, as the fastest rival.
    pub(crate) fn repeats(&self, rival: &Ratio) -> bool {
        rival.duel.other.name == self.main.duel.other.name
    }
}

pub(crate) struct Ratio<'v> {
    pub duel: Duel<'v>,
    by_state: Option<ByState>,
}

impl Ratio<'_> {
    /// The speed-up on a quiet and on a busy host, where the two differ.
    pub(crate) fn states(&self) -> Option<String> {
        let ByState { quiet, busy } = self.by_state?;
        Some(format!(
            "{} on a quiet host, {} on a busy one",
            times(quiet.value),
            times(busy.value)
        ))
    }
}

impl Sheet {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Sheet::Headlines => "Headlines",
            Sheet::Map => "The general map, with its own hasher and with foldhash",
            Sheet::Kernels => "The vector kernels, at each level",
        }
    }

    /// The heading of the column for [`Figures::main`].
    pub(crate) fn main_heading(self) -> &'static str {
        match self {
            Sheet::Headlines => "Speed-up",
            Sheet::Map => "With RandomState",
            Sheet::Kernels => "As chosen",
        }
    }

    /// Those that the run has. A CPU's best kernel level is no variant.
    pub(crate) fn variants(self, view: &View) -> Vec<Variant> {
        let variants: &[Variant] = match self {
            Sheet::Headlines => &[],
            Sheet::Map => &[Variant::Foldhash],
            Sheet::Kernels => &[Variant::Avx2, Variant::Portable],
        };
        let contenders = &view.results.contenders;
        let is_measured = |variant: &Variant| {
            (contenders.keys().filter_map(|name| variant.of(name)))
                .any(|name| contenders.contains_key(&name))
        };
        variants.iter().copied().filter(is_measured).collect()
    }

    pub(crate) fn rows<'v>(self, view: &'v View) -> Vec<Row<'v>> {
        let match_ups = match self {
            Sheet::Headlines => match_ups::HEADLINES,
            Sheet::Map => match_ups::THE_MAP,
            Sheet::Kernels => match_ups::THE_KERNELS,
        };
        let row = |match_up: &MatchUp| Row {
            case: match_up.case(view),
            figures: self.figures(view, match_up),
        };
        match_ups.iter().map(row).collect()
    }

    fn figures<'v>(self, view: &'v View, match_up: &MatchUp) -> Option<Figures<'v>> {
        let group = match_up.group(view)?;
        let our = |name: &str| {
            group
                .entry(name)
                .filter(|entry| entry.role() != Role::Custom)
        };
        let ours = match_up.ours.iter().find_map(|name| our(name))?;
        let opponent = group.fastest(|entry| match_up.against.contains(&entry.name))?;
        let ratio = |subject: Entry<'v>, other: Entry<'v>| Ratio {
            duel: view.duel(subject, other),
            by_state: (view.results).speed_up_by_state(subject.measurement, other.measurement),
        };
        let variant = |variant: Variant| {
            let varied = |entry: Entry| our(&variant.of(entry.name)?);
            // Where the opponent is ours too, both change.
            Some(ratio(varied(ours)?, varied(opponent).unwrap_or(opponent)))
        };
        Some(Figures {
            main: ratio(ours, opponent),
            variants: self.variants(view).into_iter().map(variant).collect(),
            rivals: rivals(group, &ours, &opponent)
                .into_iter()
                .map(|rival| ratio(ours, rival))
                .collect(),
        })
    }
}

/// Fastest first. A batch call also meets the best batched rival that can change, and the best
/// that cannot. The `opponent` has its own column, and is repeated only if it is the fastest.
fn rivals<'v>(group: &Group<'v>, ours: &Entry, opponent: &Entry) -> Vec<Entry<'v>> {
    let class = Class::of(ours);
    let batched =
        |class| group.fastest(|entry| entry.role() == Role::Rival && Class::of(entry) == class);
    let mut rivals: Vec<Entry> = class.best_rival(group).into_iter().collect();
    if class.batch {
        rivals.extend([Class::BATCH, Class::ANY].into_iter().filter_map(batched));
    }
    rivals.arrange_by(|a, b| {
        a.measurement
            .ns_per_op
            .total_cmp(&b.measurement.ns_per_op)
            .then(a.name.cmp(b.name))
    });
    rivals.dedup_by(|rival, faster| [faster.name, opponent.name].contains(&rival.name));
    rivals
}
