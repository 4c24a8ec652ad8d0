//! The rounds of one comparison.

use std::hint::black_box;
use std::time::Instant;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::counters::Counters;
use super::runner::Trial;
use crate::suite::cases::Comparison;
use crate::suite::results::{Reason, Results, Unmeasured, stats};

/// Hears of the effort of each step, and can stop the work by returning false.
pub(super) type Proceed<'a> = &'a mut dyn FnMut(f64) -> bool;

/// A comparison that is being measured.
pub(super) struct Contest {
    pub comparison: Comparison,
    trials: Vec<Trial>,
    /// How busy the host was in each finished round.
    probes: Vec<f64>,
    rng: Xoshiro256PlusPlus,
}

impl Contest {
    pub(super) fn new(comparison: Comparison, seed: u64) -> Self {
        Contest {
            comparison,
            trials: Vec::new(),
            probes: Vec::new(),
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
        }
    }

    pub(super) fn rounds_played(&self) -> usize {
        self.probes.len()
    }

    /// Sets up the cases that are not yet, and says whether it was allowed to finish.
    pub(super) fn set_up(&mut self, proceed: Proceed) -> bool {
        let waiting = &self.comparison.cases[self.trials.len()..];
        waiting.iter().all(|case| {
            self.trials.push(Trial::new(&self.comparison, case));
            proceed(case.set_up_effort)
        })
    }

    /// Takes one sample of each case. The order is drawn anew, so that no case always follows the
    /// same one and inherits its caches and pages.
    pub(super) fn play_round(&mut self, counters: &mut Counters, proceed: Proceed) -> bool {
        let mut order: Vec<usize> = (0..self.trials.len()).collect();
        order.shuffle(&mut self.rng);
        let mut probes = Vec::new();
        for (turn, &case) in order.iter().enumerate() {
            self.trials[case].sample(counters);
            probes.push(probe_host());
            let go_on = proceed(self.comparison.effort);
            if turn + 1 == order.len() {
                self.probes.push(stats::median(&probes));
            }
            if !go_on {
                let finished = self.rounds_played();
                self.trials
                    .iter_mut()
                    .for_each(|trial| trial.keep_rounds(finished));
                return false;
            }
        }
        true
    }

    /// Stores the finished rounds.
    pub(super) fn record(&self, results: &mut Results) {
        for (trial, case) in self.trials.iter().zip(&self.comparison.cases) {
            trial.record(case, results);
        }
        if !self.probes.is_empty() {
            results
                .host_probe
                .insert(self.comparison.name(), self.probes.clone());
        }
    }

    pub(super) fn record_as_skipped(&self, detail: &str, results: &mut Results) {
        for case in &self.comparison.cases {
            results
                .contenders
                .insert(case.contender.clone(), case.about.clone());
            results.unmeasured.push(Unmeasured {
                id: self.comparison.id(case),
                reason: Reason::Skipped,
                detail: detail.to_owned(),
            });
        }
    }
}

/// The nanoseconds of a fixed loop that keeps all of a core's integer units busy, so that it slows
/// when a neighbour runs on the core's other thread.
#[inline(never)]
fn probe_host() -> f64 {
    let mut chains = black_box([1_u64; 6]);
    let step = black_box(3_u64);
    let start = Instant::now();
    for _ in 0..4096 {
        // SAFETY: a reference is valid for reads. A volatile one keeps the loop from being vectorised.
        chains =
            chains.map(|chain| chain.rotate_left(1) ^ unsafe { std::ptr::read_volatile(&step) });
    }
    black_box(chains);
    start.elapsed().as_nanos() as f64
}
