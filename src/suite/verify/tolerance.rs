//! How far an average may stray before it counts against a guarantee.
//!
//! If n independent values lie between 0 and 1 and their mean is at most p, their average reaches
//! q > p with probability at most exp(-n KL(q, p)). This is Hoeffding's form of Chernoff's bound.

/// A run in which every guarantee holds reports a broken one less often than this.
pub(crate) const FALSE_ALARM_RATE: f64 = 1e-6;
/// Each check gets an equal share of that rate, and a run has fewer checks than this.
pub(super) const MAX_CHECKS: usize = 1000;

/// The highest acceptable average, for a check that can fail in `ways` such comparisons.
pub(super) fn highest(mean: f64, trials: usize, ways: usize) -> f64 {
    let needed = ((MAX_CHECKS * ways) as f64 / FALSE_ALARM_RATE).ln() / trials as f64;
    let (mut low, mut high) = (mean, 1.0);
    for _ in 0..50 {
        let middle = (low + high) / 2.0;
        if divergence(middle, mean) < needed {
            low = middle;
        } else {
            high = middle;
        }
    }
    high
}

/// The lowest acceptable average.
pub(super) fn lowest(mean: f64, trials: usize, ways: usize) -> f64 {
    1.0 - highest(1.0 - mean, trials, ways)
}

/// Kullback and Leibler's, between two coins.
fn divergence(q: f64, p: f64) -> f64 {
    q * (q / p).ln() + (1.0 - q) * ((1.0 - q) / (1.0 - p)).ln()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn binomial_tail(p: f64, trials: usize, above: f64) -> f64 {
        let (mut term, mut tail) = ((1.0 - p).powi(trials as i32), 0.0);
        for hits in 1..=trials {
            term *= (trials + 1 - hits) as f64 / hits as f64 * p / (1.0 - p);
            if hits as f64 > above * trials as f64 {
                tail += term;
            }
        }
        tail
    }

    #[test]
    fn the_exact_tail_is_within_the_share_and_not_far_below() {
        let share = FALSE_ALARM_RATE / MAX_CHECKS as f64;
        for (p, trials) in [(0.5, 48), (0.5, 1000), (0.0625, 5000), (0.001, 20_000)] {
            let tail = binomial_tail(p, trials, highest(p, trials, 1));
            assert!(
                share / 1000.0 < tail && tail < share,
                "{p} {trials}: {tail}"
            );
        }
    }

    #[test]
    fn a_negligible_rate_allows_no_hit() {
        assert!(highest(1e-15, 100, 1) < 0.01);
    }
}
