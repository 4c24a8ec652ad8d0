//! A run's own noise, from contenders that were measured twice.

use std::collections::HashMap;

use super::names::TWIN_SUFFIX;
use super::{About, CaseId, Results, Role, stats};

/// The contender of which this one is the twin. A user's contender is nobody's, whatever its name.
pub(crate) fn original_of<'a>(name: &'a str, about: Option<&About>) -> Option<&'a str> {
    let is_custom = about.is_some_and(|about| about.role == Role::Custom);
    name.strip_suffix(TWIN_SUFFIX).filter(|_| !is_custom)
}

impl Results {
    /// The relative difference that nine twins in ten stay within: 0.02 is 2%.
    pub(crate) fn noise_floor(&self) -> Option<f64> {
        let samples: HashMap<_, _> = (self.measurements.iter())
            .filter_map(|measurement| {
                let case = CaseId::parse(&measurement.id)?;
                Some(((case.comparison(), case.contender), &measurement.samples))
            })
            .collect();
        let ratio = if self.run.interleaved {
            stats::paired_ratio
        } else {
            stats::unpaired_ratio
        };
        let mut differences: Vec<f64> = (samples.iter())
            .filter_map(|((comparison, contender), copy)| {
                let original = original_of(contender, self.contenders.get(*contender))?;
                let original = samples.get(&(comparison.clone(), original))?;
                let ratio = ratio(copy, original).value;
                Some(ratio.max(ratio.recip()) - 1.0)
            })
            .collect();
        differences.sort_by(f64::total_cmp);
        differences
            .get((differences.len() * 9).div_ceil(10).checked_sub(1)?)
            .copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::suite::results::example_json;

    #[test]
    fn the_floor_is_the_gap_between_two_copies_of_a_contender() {
        let mut results: Results = serde_json::from_str(&example_json()).unwrap();
        assert!((results.noise_floor().unwrap() - 0.025).abs() < 1e-9);
        results
            .measurements
            .retain(|measurement| !measurement.id.contains("/hashbrown/"));
        assert_eq!(results.noise_floor(), None);
    }
}
