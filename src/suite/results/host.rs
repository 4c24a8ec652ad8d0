//! Whether the host was quiet or busy.
//!
//! A neighbour on the other thread of a core slows some code far more than other code, so pairing
//! does not cancel it. A fixed loop is timed beside each round to tell the two states apart.

use super::stats::{self, Estimate};
use super::{CaseId, Measurement, Results};

/// How much slower than at its best the loop runs in a busy round.
const BUSY: f64 = 1.2;
/// The fewest rounds from which a ratio has an interval.
const ENOUGH_ROUNDS: usize = 6;

/// A ratio that is not the same in the two states.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ByState {
    pub quiet: Estimate,
    pub busy: Estimate,
}

impl Results {
    fn probes(&self) -> Vec<f64> {
        self.host_probe.values().flatten().copied().collect()
    }

    fn busy_above(&self) -> f64 {
        BUSY * stats::quantile(&self.probes(), 0.02)
    }

    /// The share of all rounds in which the host was busy, if that was recorded.
    pub(crate) fn busy_share(&self) -> Option<f64> {
        let (probes, limit) = (self.probes(), self.busy_above());
        let busy = probes.iter().filter(|&&probe| probe > limit).count();
        (!probes.is_empty()).then(|| busy as f64 / probes.len() as f64)
    }

    /// How many times as fast `case` is as `other` in each state, if both states were seen often
    /// enough and the two ratios differ beyond their intervals and by more than a tenth.
    pub(crate) fn speed_up_by_state(
        &self,
        case: &Measurement,
        other: &Measurement,
    ) -> Option<ByState> {
        let probes = self
            .host_probe
            .get(&CaseId::parse(&case.id)?.comparison())?;
        let limit = self.busy_above();
        let in_state = |busy: bool| {
            let rounds = probes.iter().zip(other.samples.iter().zip(&case.samples));
            let ratios: Vec<f64> = rounds
                .filter(|&(&probe, _)| (probe > limit) == busy)
                .map(|(_, (other, case))| other / case)
                .collect();
            (ratios.len() >= ENOUGH_ROUNDS).then(|| stats::median_estimate(&ratios))
        };
        let (quiet, busy) = (in_state(false)?, in_state(true)?);
        let apart = quiet.high < busy.low || busy.high < quiet.low;
        let large = (quiet.value / busy.value).ln().abs() > 1.1_f64.ln();
        (apart && large).then_some(ByState { quiet, busy })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::suite::results::example_json;

    #[test]
    fn a_ratio_is_split_only_where_the_state_changes_it() {
        let mut results: Results = serde_json::from_str(&example_json()).unwrap();
        let alternating = |quiet: f64, busy: f64| [quiet, busy].repeat(8);
        let case = |quiet, busy| Measurement {
            id: "string/hash/any/bytes-random/len=8".to_owned(),
            samples: alternating(quiet, busy),
            ..Measurement::default()
        };
        let (steady, rival) = (case(1.0, 1.0), case(3.0, 6.0));
        results.host_probe.clear();
        assert_eq!(results.speed_up_by_state(&steady, &rival), None);
        assert_eq!(results.busy_share(), None);

        let comparison = "string/hash/bytes-random/len=8".to_owned();
        results
            .host_probe
            .insert(comparison, alternating(10.0, 17.0));
        let split = results.speed_up_by_state(&steady, &rival).unwrap();
        assert_eq!((split.quiet.value, split.busy.value), (3.0, 6.0));
        assert_eq!(results.busy_share(), Some(0.5));
        assert_eq!(results.speed_up_by_state(&case(1.0, 2.0), &rival), None);
    }
}
