//! Like against like: our best against the best rival, once for each comparison and kind of call.

use super::view::{Duel, Entry, Group, Outcome, View};
use crate::suite::results::{Area, Role};

/// What is judged apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Division {
    Single,
    Batch,
    BuiltOnce,
    Hashing,
}

impl Division {
    pub(crate) const TABLES: [Division; 3] =
        [Division::Single, Division::Batch, Division::BuiltOnce];

    pub(crate) fn title(self) -> &'static str {
        match self {
            Division::Single => "One key at a time",
            Division::Batch => "Many keys in one call",
            Division::BuiltOnce => "Tables that never change",
            Division::Hashing => "Hash functions",
        }
    }
}

/// What a table asks of the program that uses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Class {
    pub batch: bool,
    pub built_once: bool,
}

impl Class {
    const fn new(batch: bool, built_once: bool) -> Class {
        Class { batch, built_once }
    }

    pub(crate) const SINGLE: Class = Class::new(false, false);
    pub(crate) const BATCH: Class = Class::new(true, false);
    pub(crate) const BUILT_ONCE: Class = Class::new(false, true);
    pub(crate) const ANY: Class = Class::new(true, true);
    pub(crate) const ALL: [Class; 4] = [Class::SINGLE, Class::BATCH, Class::BUILT_ONCE, Class::ANY];

    pub(crate) fn of(entry: &Entry) -> Class {
        Class::new(entry.is_batch(), entry.is_built_once())
    }

    /// Whether `entry` asks no more than this class does. A program that has its keys in batches
    /// can still look them up one by one, so a plain loop is a fair rival of a batch call.
    pub(crate) fn admits(self, entry: &Entry) -> bool {
        (self.batch || !entry.is_batch()) && (self.built_once || !entry.is_built_once())
    }

    pub(crate) fn best_rival<'a>(self, group: &Group<'a>) -> Option<Entry<'a>> {
        group.fastest(|entry| entry.role() == Role::Rival && self.admits(entry))
    }

    pub(crate) fn division(self) -> Division {
        match (self.built_once, self.batch) {
            (true, _) => Division::BuiltOnce,
            (false, true) => Division::Batch,
            (false, false) => Division::Single,
        }
    }
}

/// The fastest of one side in one class of one comparison, against the best rival.
pub(crate) struct Bout<'v> {
    pub group: &'v Group<'v>,
    pub class: Class,
    pub division: Division,
    pub duel: Duel<'v>,
}

pub(crate) fn our_bouts<'v>(view: &'v View) -> Vec<Bout<'v>> {
    bouts(view, &|entry| entry.role() == Role::Ours)
}

/// Sweeps and the matrix are left out, since they would count one case many times.
pub(crate) fn bouts<'v>(view: &'v View, side: &dyn Fn(&Entry) -> bool) -> Vec<Bout<'v>> {
    let mut bouts = Vec::new();
    for group in view.select(|group| !group.is_sweep() && !group.is_in(Area::Matrix)) {
        let is_table = group.is_in(Area::Table);
        for class in Class::ALL {
            let subject = group.fastest(|entry| side(entry) && Class::of(entry) == class);
            bouts.extend(
                subject
                    .zip(class.best_rival(group))
                    .map(|(subject, rival)| Bout {
                        group,
                        class,
                        division: if is_table {
                            class.division()
                        } else {
                            Division::Hashing
                        },
                        duel: view.duel(subject, rival),
                    }),
            );
        }
    }
    bouts
}

/// Such as `3 won, 1 tied, 2 lost`.
pub(crate) fn score(bouts: &[&Bout]) -> String {
    let [won, tied, lost] = [Outcome::Win, Outcome::Tie, Outcome::Loss].map(|outcome| {
        bouts
            .iter()
            .filter(|bout| bout.duel.outcome == outcome)
            .count()
    });
    format!("{won} won, {tied} tied, {lost} lost")
}

/// The geometric mean, under which twice as fast and half as fast cancel.
pub(crate) fn average(ratios: impl IntoIterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<f64> = ratios.into_iter().map(f64::ln).collect();
    (!logarithms.is_empty())
        .then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
}
