//! Wilcoxon's signed-rank test, and how to read many tests at once.
//!
//! Two equal builds are as likely to give a shift as its negative, however noisy the machine is.
//! That is all that the test assumes.

/// The chance that values which are symmetric about zero lean at least this far above it.
pub(super) fn chance_of_lean(values: &[f64]) -> f64 {
    let mut values: Vec<f64> = values
        .iter()
        .copied()
        .filter(|&value| value != 0.0)
        .collect();
    values.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    let negative_ranks: usize = (values.iter().zip(1..))
        .filter_map(|(&value, rank)| (value < 0.0).then_some(rank))
        .sum();
    // The chance of each sum up to that one, as each rank in turn gets a random sign.
    let mut chances = vec![0.0; negative_ranks + 1];
    chances[0] = 1.0;
    for rank in 1..=values.len() {
        for sum in (0..=negative_ranks).rev() {
            let with_rank = sum.checked_sub(rank).map_or(0.0, |rest| chances[rest]);
            chances[sum] = f64::midpoint(chances[sum], with_rank);
        }
    }
    chances.iter().sum()
}

/// The largest of `chances` that counts as a finding, by Benjamini and Hochberg's rule, or 0. If
/// nothing has changed, there is a finding with probability `risk` at most.
pub(super) fn cut_off(mut chances: Vec<f64>, risk: f64) -> f64 {
    chances.sort_by(f64::total_cmp);
    let step = risk / chances.len() as f64;
    let passes = |&(index, chance): &(usize, f64)| chance <= step * (index + 1) as f64;
    let last = chances.into_iter().enumerate().rfind(passes);
    last.map_or(0.0, |(_, chance)| chance)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chance_is_the_share_of_sign_patterns_that_lean_as_far() {
        let signed = |signs: u32| -> Vec<f64> {
            let value = |rank: u32| {
                f64::from(rank)
                    * if signs >> (rank - 1) & 1 == 1 {
                        -1.0
                    } else {
                        1.0
                    }
            };
            (1..=6).map(value).collect()
        };
        let sum = |signs| signed(signs).iter().sum::<f64>();
        for signs in 0..64 {
            let as_far = (0..64).filter(|&other| sum(other) >= sum(signs)).count();
            assert_eq!(chance_of_lean(&signed(signs)), as_far as f64 / 64.0);
        }
        assert_eq!(chance_of_lean(&[0.0, 0.0]), 1.0);
    }

    #[test]
    fn a_lone_finding_needs_more_evidence_than_many() {
        assert_eq!(cut_off(vec![0.004, 0.5, 0.5], 0.005), 0.0);
        assert_eq!(cut_off(vec![0.5, 0.001, 0.5], 0.005), 0.001);
        assert_eq!(cut_off(vec![0.004; 3], 0.005), 0.004);
    }
}
