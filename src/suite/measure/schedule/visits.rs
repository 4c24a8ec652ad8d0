//! The order of a run's comparisons, and the rounds that there is time for.
//!
//! A light comparison takes a fraction of a second, in which a shared host is either quiet or
//! busy. It is therefore measured in three visits, with the heavy comparisons between them.

use crate::suite::cases::Comparison;
use crate::suite::results::sizes;

pub(super) const VISITS: usize = 3;
/// Fewer rounds give no ratio worth showing.
const FEWEST_ROUNDS: usize = 5;
/// The share of the remaining time that is planned for, so that a bad guess costs no comparison.
const AIM: f64 = 0.95;

/// Some rounds of one comparison.
#[derive(Debug, PartialEq)]
pub(super) struct Visit {
    pub comparison: usize,
    pub rounds: usize,
    /// Guessed nanoseconds.
    pub set_up: f64,
    pub round: f64,
    pub is_first: bool,
    pub is_last: bool,
}

impl Visit {
    pub(super) fn effort(&self, rounds: usize) -> f64 {
        self.set_up + self.round * rounds as f64
    }
}

pub(super) fn visits(comparisons: &[Comparison]) -> Vec<Visit> {
    let visit = |index: usize, number: usize, of: usize| {
        let comparison = &comparisons[index];
        Visit {
            comparison: index,
            rounds: (comparison.rounds + of - 1 - number) / of,
            set_up: if number == 0 {
                comparison.set_up_effort()
            } else {
                0.0
            },
            round: comparison.round_effort(),
            is_first: number == 0,
            is_last: number + 1 == of,
        }
    };
    let (light, heavy): (Vec<usize>, Vec<usize>) =
        (0..comparisons.len()).partition(|&index| comparisons[index].entries <= sizes::LIGHT);
    let heavy_effort: f64 = heavy
        .iter()
        .map(|&index| comparisons[index].total_effort())
        .sum();
    let mut heavy = heavy.into_iter().peekable();
    let (mut all, mut done) = (Vec::new(), 0.0);
    for number in 0..VISITS {
        all.extend(light.iter().map(|&index| visit(index, number, VISITS)));
        let share = heavy_effort * (number + 1) as f64 / VISITS as f64;
        while let Some(index) = heavy.next_if(|_| done < share || number + 1 == VISITS) {
            done += comparisons[index].total_effort();
            all.push(visit(index, 0, 1));
        }
    }
    all
}

/// The rounds that the first of the remaining visits gets, when there is time for `affordable`
/// effort. With 0, it is left out.
pub(super) fn rounds_within(remaining: &[Visit], affordable: f64) -> usize {
    let set_up: f64 = remaining.iter().map(|visit| visit.set_up).sum();
    let sampling: f64 = remaining
        .iter()
        .map(|visit| visit.round * visit.rounds as f64)
        .sum();
    let share = ((AIM * affordable - set_up) / sampling).clamp(0.5, 1.0);
    let visit = &remaining[0];
    let fewest = visit
        .rounds
        .min(if visit.is_first { FEWEST_ROUNDS } else { 1 });
    let wanted = ((visit.rounds as f64 * share).ceil() as usize).max(fewest);
    let mut fitting = (fewest..=wanted).rev();
    fitting
        .find(|&rounds| visit.effort(rounds) <= affordable)
        .unwrap_or(0)
}

/// The effort that is left over once the remaining visits have all their rounds.
pub(super) fn spare(remaining: &[Visit], affordable: f64) -> f64 {
    let needed: f64 = remaining
        .iter()
        .map(|visit| visit.effort(visit.rounds))
        .sum();
    (AIM * affordable - needed).max(0.0)
}
