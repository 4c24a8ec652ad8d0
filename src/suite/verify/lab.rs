//! Where an experiment gets its randomness and records what it finds.

use std::fmt::Display;

use super::enumeration::Fraction;
use super::figures::{mean, number, share, spread};
use super::{Effort, tolerance};
use crate::hash::draws::Draws;
use crate::suite::results::{Chart, Check, Experiment, Verdict};

/// An experiment that has not run yet.
pub(crate) struct Procedure {
    pub id: &'static str,
    pub title: &'static str,
    pub explanation: &'static str,
    pub run: fn(&mut Lab),
}

impl Procedure {
    pub(super) fn carry_out(&self, seed: u64, effort: Effort) -> Experiment {
        let mut lab = Lab::new(self.id, seed, effort);
        (self.run)(&mut lab);
        self.write_up(lab)
    }

    pub(super) fn write_up(&self, lab: Lab) -> Experiment {
        Experiment {
            id: self.id.into(),
            title: self.title.into(),
            explanation: self.explanation.into(),
            checks: lab.checks,
            charts: lab.charts,
            heat_maps: Vec::new(),
        }
    }
}

/// A stream for one experiment, so that its result does not depend on which others run.
pub(super) fn draws_for(id: &str, seed: u64) -> Draws {
    let absorb = |seed, byte| Draws::new(seed).bits() ^ u64::from(byte);
    Draws::new(id.bytes().fold(seed, absorb))
}

pub(crate) struct Lab {
    draws: Draws,
    effort: Effort,
    subject: String,
    checks: Vec<Check>,
    pub charts: Vec<Chart>,
}

impl Lab {
    pub(super) fn new(id: &str, seed: u64, effort: Effort) -> Self {
        Lab {
            draws: draws_for(id, seed),
            effort,
            subject: String::new(),
            checks: Vec::new(),
            charts: Vec::new(),
        }
    }

    pub(super) fn by_effort<T: Copy>(&self, smoke_brief_full: [T; 3]) -> T {
        self.effort.choose(smoke_brief_full)
    }

    pub(super) fn draw(&mut self) -> u64 {
        self.draws.bits()
    }

    /// Fresh random numbers, for seeds or keys.
    pub(super) fn draws(&mut self, count: usize) -> Vec<u64> {
        (0..count).map(|_| self.draw()).collect()
    }

    /// Names the subject of the checks that follow.
    pub(super) fn about(&mut self, subject: impl Into<String>) {
        self.subject = subject.into();
    }

    fn record(
        &mut self,
        claim: &str,
        bound: impl Display,
        observed: impl Display,
        verdict: Verdict,
    ) {
        self.checks.push(Check {
            subject: self.subject.clone(),
            claim: claim.into(),
            bound: bound.to_string(),
            observed: observed.to_string(),
            verdict,
        });
    }

    pub(super) fn require(
        &mut self,
        claim: &str,
        bound: impl Display,
        observed: impl Display,
        holds: bool,
    ) {
        let verdict = if holds {
            Verdict::Holds
        } else {
            Verdict::Broken
        };
        self.record(claim, bound, observed, verdict);
    }

    /// A failure that is certain, so that its absence is a fault.
    pub(super) fn must_fail(
        &mut self,
        claim: &str,
        bound: impl Display,
        observed: impl Display,
        failed: bool,
    ) {
        let verdict = if failed {
            Verdict::ExpectedFailure
        } else {
            Verdict::Broken
        };
        self.record(claim, bound, observed, verdict);
    }

    /// A failure with no proven rate, so that its absence proves nothing.
    pub(super) fn may_fail(&mut self, claim: &str, observed: impl Display, failed: bool) {
        let verdict = if failed {
            Verdict::ExpectedFailure
        } else {
            Verdict::NoProvenBound
        };
        self.record(claim, "none; reported only", observed, verdict);
    }

    pub(super) fn report(&mut self, claim: &str, observed: impl Display) {
        self.record(claim, "none", observed, Verdict::NoProvenBound);
    }

    pub(super) fn equal<T: Display + PartialEq>(&mut self, claim: &str, predicted: T, observed: T) {
        self.require(
            claim,
            format!("= {predicted}"),
            &observed,
            observed == predicted,
        );
    }

    pub(super) fn at_most<T: Display + PartialOrd>(&mut self, claim: &str, bound: T, observed: T) {
        self.require(claim, format!("≤ {bound}"), &observed, observed <= bound);
    }

    /// A false claim, which the exact value must exceed.
    pub(super) fn refute(&mut self, claim: &str, bound: Fraction, observed: Fraction) {
        self.must_fail(claim, format!("≤ {bound}"), observed, observed > bound);
    }

    /// Each of several events, counted over the same independent trials, has at most this chance.
    pub(super) fn rates_at_most(
        &mut self,
        claim: &str,
        bound: f64,
        counts: &[usize],
        trials: usize,
    ) {
        let allowed = (tolerance::highest(bound, trials, counts.len()) * trials as f64) as usize;
        debug_assert!(allowed < trials, "too few trials to test {claim:?}");
        let worst = counts.iter().copied().max().unwrap_or(0);
        let bound = format!("≤ {} (up to {allowed} times)", number(bound));
        self.require(claim, bound, share(worst, trials), worst <= allowed);
    }

    /// The cells that independent trials fell into are equally likely.
    pub(super) fn uniform(&mut self, claim: &str, counts: &[usize]) {
        let (trials, chance, ways) = (
            counts.iter().sum(),
            1.0 / counts.len() as f64,
            2 * counts.len(),
        );
        let least = (tolerance::lowest(chance, trials, ways) * trials as f64).ceil() as usize;
        let most = (tolerance::highest(chance, trials, ways) * trials as f64) as usize;
        let (low, high) = counts.iter().fold((trials, 0), |(low, high), &count| {
            (low.min(count), high.max(count))
        });
        let bound = format!("1/{} each ({least} to {most} times)", counts.len());
        self.require(
            claim,
            bound,
            format!("{low} to {high} of {trials}"),
            least <= low && high <= most,
        );
    }

    /// Independent values of at least `floor` have at most this expectation.
    ///
    /// The tail bound needs a range, so values are cut off. That can only lower their expectation.
    pub(super) fn mean_at_most(&mut self, claim: &str, floor: f64, bound: f64, values: &[f64]) {
        const RANGE_OVER_MEAN: f64 = 6.0;
        let range = RANGE_OVER_MEAN * (bound - floor);
        let allowed = floor + range * tolerance::highest(1.0 / RANGE_OVER_MEAN, values.len(), 1);
        debug_assert!(
            allowed < floor + 0.999 * range,
            "too few trials to test {claim:?}"
        );
        let capped: Vec<f64> = values
            .iter()
            .map(|value| value.min(floor + range))
            .collect();
        let bound = format!(
            "≤ {} (capped mean up to {})",
            number(bound),
            number(allowed)
        );
        let observed = format!(
            "{} (capped {})",
            number(mean(values)),
            number(mean(&capped))
        );
        self.require(claim, bound, observed, mean(&capped) <= allowed);
    }

    /// The sign test: at most half of all independent values lie beyond either end.
    ///
    /// It serves asymptotic claims, whose range includes an allowance for the finite size.
    pub(super) fn median_within(&mut self, claim: &str, [low, high]: [f64; 2], values: &[f64]) {
        let allowed = (tolerance::highest(0.5, values.len(), 2) * values.len() as f64) as usize;
        debug_assert!(allowed < values.len(), "too few trials to test {claim:?}");
        let below = values.iter().filter(|&&value| value < low).count();
        let above = values.iter().filter(|&&value| value > high).count();
        let bound = format!("median {} to {} (allowance)", number(low), number(high));
        self.require(claim, bound, spread(values), below.max(above) <= allowed);
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{broken_claims, experiment};
    use super::*;

    #[test]
    fn every_kind_of_check_can_fail() {
        let done = experiment(Effort::Smoke, |lab| {
            lab.equal("equal", 1, 2);
            lab.at_most("at most", 1, 2);
            lab.refute("refute", Fraction::new(1, 2), Fraction::new(1, 2));
            lab.rates_at_most("rates", 0.1, &[100, 200], 1000);
            lab.uniform("uniform", &[300, 700]);
            lab.mean_at_most("mean", 1.0, 2.0, &[3.0; 1000]);
            lab.median_within("low median", [1.0, 2.0], &[0.9; 48]);
            lab.median_within("high median", [1.0, 2.0], &[2.1; 48]);
        });
        assert_eq!(broken_claims(&done).len(), done.checks.len());
    }
}
