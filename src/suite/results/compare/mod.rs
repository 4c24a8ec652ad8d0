//! What changed between two runs.
//!
//! Two runs of one build differ by far more than the samples of one run do, so a test on samples
//! alone would raise an alarm nearly every time. Each interval here also allows for the noise
//! between runs, and for the number of cases. Differences are natural logarithms of ratios.

mod conditions;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

pub(crate) use conditions::mismatches;

use super::stats::{Estimate, median, quantile};
use super::{CaseId, Measurement, Results};

/// The intended chance of any false alarm in one comparison of two runs.
const FALSE_ALARM_RATE: f64 = 0.01;
/// Code and data land at other addresses in each run, which alone is worth about this much.
const LEAST_SCATTER: f64 = 0.01;
/// Noise between runs excuses no larger ratio, or a broad regression would excuse itself, unless
/// the machine swung further within a run.
const LARGEST_EXCUSED_RATIO: f64 = 1.7;
/// Fewer cases than this say too little about the scatter between runs.
pub(crate) const CASES_FOR_SCATTER: usize = 10;

/// A case that both runs measured.
pub(crate) struct Change<'a> {
    pub id: &'a str,
    pub old_ns: f64,
    pub new_ns: f64,
    /// New time over old time.
    pub ratio: Estimate,
}

impl Change<'_> {
    /// Whether it slowed down by more than `percent`, and by more than the noise.
    pub(crate) fn is_regression(&self, percent: f64) -> bool {
        self.ratio.low > 1.0 && self.ratio.value > 1.0 + percent / 100.0
    }
}

struct Pair<'a> {
    old: &'a Measurement,
    new: &'a Measurement,
    /// The change in the median.
    shift: f64,
}

/// The cases that both runs measured, in the order of `new`.
pub(crate) fn changes<'a>(old: &'a Results, new: &'a Results) -> Vec<Change<'a>> {
    let earlier: HashMap<_, _> = old.measurements.iter().map(|old| (&old.id, old)).collect();
    let pair = |new: &'a Measurement| {
        let old = *earlier.get(&new.id)?;
        Some(Pair {
            old,
            new,
            shift: (median(&new.samples) / median(&old.samples)).ln(),
        })
    };
    let pairs: Vec<Pair> = new.measurements.iter().filter_map(pair).collect();
    let overall = median(&pairs.iter().map(|pair| pair.shift).collect::<Vec<_>>());

    let floors = [old, new]
        .into_iter()
        .filter_map(Results::noise_floor)
        .map(f64::ln_1p);
    let scatter = floors
        .chain(scatter(&pairs, overall))
        .fold(LEAST_SCATTER, f64::max);
    // One case in ten exceeds the scatter. Supposing exponential tails, one in a hundred exceeds
    // twice the scatter, and so on.
    let odds = pairs.len() as f64 / FALSE_ALARM_RATE;
    let between_runs = scatter * odds.log10();
    let spells = group_shifts(&pairs, |case| case.comparison(), 3, overall);
    let limit = (pairs.iter().map(Pair::swing)).fold(LARGEST_EXCUSED_RATIO.ln(), f64::max);

    let change = |(pair, spell): (&Pair<'a>, f64)| {
        // Contenders that took turns and moved together met a good or bad spell of the machine.
        let between_runs = (between_runs + (spell - overall).abs()).min(limit);
        pair.change(between_runs.max(pair.sampling_noise(odds)))
    };
    pairs.iter().zip(spells).map(change).collect()
}

/// How far nine cases in ten stray from their contender's typical shift. Measuring from there
/// keeps a real change to one contender from passing as noise.
fn scatter(pairs: &[Pair], overall: f64) -> Option<f64> {
    let typical = group_shifts(
        pairs,
        |case| [case.area, case.contender].join("/"),
        5,
        overall,
    );
    let strays = pairs
        .iter()
        .zip(typical)
        .map(|(pair, typical)| (pair.shift - typical).abs());
    (pairs.len() >= CASES_FOR_SCATTER).then(|| quantile(&strays.collect::<Vec<_>>(), 0.9))
}

/// For each pair, the median shift of its group, or `fallback` if that has under `least` members.
fn group_shifts(
    pairs: &[Pair],
    group_of: fn(CaseId) -> String,
    least: usize,
    fallback: f64,
) -> Vec<f64> {
    let group = |pair: &Pair| CaseId::parse(&pair.new.id).map(group_of);
    let mut members: HashMap<String, Vec<f64>> = HashMap::new();
    for pair in pairs {
        if let Some(group) = group(pair) {
            members.entry(group).or_default().push(pair.shift);
        }
    }
    members.retain(|_, shifts| shifts.len() >= least);
    let shift = |pair| Some(median(members.get(&group(pair)?)?));
    pairs
        .iter()
        .map(|pair| shift(pair).unwrap_or(fallback))
        .collect()
}

impl<'a> Pair<'a> {
    /// The shift that the spread of the samples would produce once in `odds` tries.
    fn sampling_noise(&self, odds: f64) -> f64 {
        let sides = [&self.old.samples, &self.new.samples];
        let [old_error, new_error] = sides.map(|samples| median_error(samples));
        let [old_range, new_range] =
            sides.map(|samples| (quantile(samples, 1.0) / fastest(samples)).ln());
        let normal_bound = (2.0 * odds.ln()).sqrt() * old_error.hypot(new_error);
        normal_bound.min(old_range + new_range)
    }

    /// How far the same code's time moved within one run, which no regression can feign. The slowest
    /// sample is left out, since one interrupt can make it.
    fn swing(&self) -> f64 {
        let swing = |samples: &[f64]| {
            let mut sorted = samples.to_vec();
            sorted.sort_by(f64::total_cmp);
            match sorted[..] {
                [fastest, .., slow, _] => (slow / fastest).ln(),
                _ => 0.0,
            }
        };
        swing(&self.old.samples).max(swing(&self.new.samples))
    }

    fn change(&self, noise: f64) -> Change<'a> {
        // Interference only adds time, so a real change moves the fastest sample too.
        let best_shift = (fastest(&self.new.samples) / fastest(&self.old.samples)).ln();
        let (old_ns, new_ns) = (median(&self.old.samples), median(&self.new.samples));
        let ratio = Estimate {
            value: new_ns / old_ns,
            low: (self.shift.min(best_shift) - noise).exp(),
            high: (self.shift.max(best_shift) + noise).exp(),
        };
        Change {
            id: &self.new.id,
            old_ns,
            new_ns,
            ratio,
        }
    }
}

fn fastest(samples: &[f64]) -> f64 {
    quantile(samples, 0.0)
}

/// The standard error of the logarithm of the median.
fn median_error(samples: &[f64]) -> f64 {
    // 1.483 turns a median deviation into a standard one, and a median is 1.253 times as
    // uncertain as a mean.
    const ERROR_PER_DEVIATION: f64 = 1.483 * 1.253;
    let middle = median(samples);
    let deviations: Vec<f64> = samples
        .iter()
        .map(|time| (time / middle).ln().abs())
        .collect();
    ERROR_PER_DEVIATION * median(&deviations) / (samples.len() as f64).sqrt()
}
