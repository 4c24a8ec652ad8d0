//! The cases that two runs share, each beside its neighbours.

use std::collections::HashMap;

use crate::suite::grouping::grouped;
use crate::suite::results::stats::{median, quantile};
use crate::suite::results::{CaseId, Measurement, Results, Role};

pub(super) struct Pair<'a> {
    pub old: &'a Measurement,
    pub new: &'a Measurement,
    pub area: &'a str,
    pub contender: &'a str,
    pub comparison: String,
    pub role: Role,
    /// The shift of the median sample.
    pub shift: f64,
    /// The median shift of the other contenders in its comparison.
    pub neighbours: Option<f64>,
    /// The same over the *controls* among them: others' code, at the same versions in both runs.
    pub controls: Option<f64>,
}

/// In the order of `new`.
pub(super) fn pair_up<'a>(old: &'a Results, new: &'a Results) -> Vec<Pair<'a>> {
    let earlier: HashMap<_, _> = old.measurements.iter().map(|old| (&old.id, old)).collect();
    let pair = |case: &'a Measurement| {
        let old = *earlier.get(&case.id)?;
        let id = CaseId::parse(&case.id);
        let contender = id.map_or(&*case.id, |id| id.contender);
        Some(Pair {
            old,
            new: case,
            area: id.map_or("", |id| id.area),
            contender,
            comparison: id.map_or(case.id.clone(), |id| id.comparison()),
            role: new
                .contenders
                .get(contender)
                .map_or(Role::Custom, |about| about.role),
            shift: (median(&case.samples) / median(&old.samples)).ln(),
            neighbours: None,
            controls: None,
        })
    };
    let mut pairs: Vec<Pair> = new.measurements.iter().filter_map(pair).collect();

    let same_rivals = (old.build.baselines.iter()).all(|(name, version)| {
        new.build
            .baselines
            .get(name)
            .is_none_or(|new| new == version)
    });
    let mut comparisons: HashMap<String, Vec<(&str, f64, bool)>> = HashMap::new();
    for pair in &pairs {
        let is_control = same_rivals && matches!(pair.role, Role::Rival | Role::Yardstick);
        let members = comparisons.entry(pair.comparison.clone()).or_default();
        members.push((pair.contender, pair.shift, is_control));
    }
    for pair in &mut pairs {
        let [neighbours, controls] = [false, true].map(|only_controls| {
            let others =
                (comparisons[&pair.comparison].iter()).filter(|&&(name, _, is_control)| {
                    name != pair.contender && (is_control || !only_controls)
                });
            median_of(others.map(|&(_, shift, _)| shift))
        });
        (pair.neighbours, pair.controls) = (neighbours, controls);
    }
    pairs
}

/// A name can stand for different code in different areas, so each area is taken alone.
pub(super) fn by_contender<'p, 'a>(pairs: &'p [Pair<'a>]) -> Vec<Vec<&'p Pair<'a>>> {
    let groups = grouped(pairs.iter().map(|pair| ((pair.area, pair.contender), pair)));
    groups.into_iter().map(|(_, pairs)| pairs).collect()
}

pub(super) fn median_of(values: impl Iterator<Item = f64>) -> Option<f64> {
    let values: Vec<f64> = values.collect();
    (!values.is_empty()).then(|| median(&values))
}

impl Pair<'_> {
    /// How much further it moved than its neighbours.
    pub(super) fn relative_shift(&self) -> Option<f64> {
        Some(self.shift - self.neighbours?)
    }

    /// The shift of the fastest sample.
    pub(super) fn best_shift(&self) -> f64 {
        (fastest(&self.new.samples) / fastest(&self.old.samples)).ln()
    }

    /// The standard error of the shift, going by the samples alone.
    pub(super) fn sampling_error(&self) -> f64 {
        median_error(&self.old.samples).hypot(median_error(&self.new.samples))
    }

    /// The shift that the spread of the samples would produce once in `odds` tries.
    pub(super) fn sampling_noise(&self, odds: f64) -> f64 {
        let range = |samples: &[f64]| (quantile(samples, 1.0) / fastest(samples)).ln();
        let normal_bound = (2.0 * odds.ln()).sqrt() * self.sampling_error();
        normal_bound.min(range(&self.old.samples) + range(&self.new.samples))
    }

    /// How far the same code's time moved within one run, which no regression can feign. The slowest
    /// sample is left out, since one interrupt can make it.
    pub(super) fn swing(&self) -> f64 {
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
