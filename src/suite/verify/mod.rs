//! Each guarantee, set against experiment. `docs/guarantees.md` defines the labels in the ids.

mod any_family;
mod enumeration;
mod exact;
mod figures;
mod key_patterns;
mod lab;
pub(crate) mod quality;
mod shipped;
mod tables;
#[cfg(test)]
pub(crate) mod testing;
mod tolerance;

use std::ops::ControlFlow;

use self::lab::Procedure;
pub(crate) use self::tolerance::FALSE_ALARM_RATE;
use super::results::Experiment;

/// How many trials to run. Every experiment is there at either effort, and tolerances follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// The fewest with which every check can still fail.
    Smoke,
    Brief,
    Full,
}

impl Effort {
    fn choose<T: Copy>(self, smoke_brief_full: [T; 3]) -> T {
        smoke_brief_full[self as usize]
    }
}

const PROCEDURES: &[Procedure] = &[
    exact::linear::PROCEDURE,
    exact::polynomial::PROCEDURE,
    exact::dot_product::PROCEDURE,
    exact::tabulation::PROCEDURE,
    exact::affine::PROCEDURE,
    exact::strings::PROCEDURE,
    exact::thue_morse::PROCEDURE,
    exact::multiply_shift::PROCEDURE,
    exact::constants::PROCEDURE,
    exact::random_state::PROCEDURE,
    shipped::collisions::PROCEDURE,
    shipped::independence::PROCEDURE,
    shipped::prime_traps::PROCEDURE,
    shipped::strings::PROCEDURE,
    shipped::both_ends::PROCEDURE,
    shipped::random_state::PROCEDURE,
    tables::chaining::PROCEDURE,
    tables::cuckoo_inserts::PROCEDURE,
    tables::other_slot::PROCEDURE,
    tables::load_thresholds::PROCEDURE,
    tables::cuckoo_map::PROCEDURE,
    tables::dense_cuckoo::PROCEDURE,
    tables::quadratic::PROCEDURE,
    tables::fks::PROCEDURE,
    tables::knuth::PROCEDURE,
    tables::dense_probing::PROCEDURE,
    tables::hash_map::PROCEDURE,
];

pub(crate) fn ids() -> Vec<&'static str> {
    PROCEDURES.iter().map(|procedure| procedure.id).collect()
}

/// Runs the selected experiments in order, until `on_done` breaks. An experiment's result does not
/// depend on which others are selected.
pub(crate) fn run(
    selected: impl Fn(&str) -> bool,
    seed: u64,
    effort: Effort,
    on_done: &mut dyn FnMut(&Experiment) -> ControlFlow<()>,
) -> Vec<Experiment> {
    let mut experiments = Vec::new();
    for procedure in PROCEDURES.iter().filter(|procedure| selected(procedure.id)) {
        let experiment = procedure.carry_out(seed, effort);
        let next = on_done(&experiment);
        experiments.push(experiment);
        if next.is_break() {
            break;
        }
    }
    experiments
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::suite::results::Verdict;

    fn smoke(selected: impl Fn(&str) -> bool, seed: u64) -> Vec<Experiment> {
        run(selected, seed, Effort::Smoke, &mut |_| {
            ControlFlow::Continue(())
        })
    }

    #[test]
    fn nothing_is_broken_and_every_chart_can_be_drawn() {
        let experiments = smoke(|_| true, 1);
        let checks: Vec<_> = experiments.iter().flat_map(|done| &done.checks).collect();
        // Full effort adds sizes, but does not double the checks.
        assert!(2 * checks.len() < tolerance::MAX_CHECKS);
        for check in checks {
            assert_ne!(check.verdict, Verdict::Broken, "{check:?}");
        }
        for chart in experiments.iter().flat_map(|done| &done.charts) {
            let drawable = |value: f64, log: bool| value.is_finite() && (!log || value > 0.0);
            assert!(chart.series.len() <= 8);
            for &(x, y) in chart.series.iter().flat_map(|series| &series.points) {
                assert!(
                    drawable(x, chart.log_x) && drawable(y, chart.log_y),
                    "{chart:?}"
                );
            }
        }
    }

    #[test]
    fn a_result_follows_from_the_seed_alone() {
        let alone = smoke(|id| id.contains("T3"), 5);
        assert_eq!(
            alone[0],
            smoke(|id| id.contains("T3") || id.contains("F9"), 5)[1]
        );
        assert_ne!(alone, smoke(|id| id.contains("T3"), 6));
    }

    #[test]
    fn the_caller_can_stop_the_run() {
        let done = run(|_| true, 1, Effort::Smoke, &mut |_| ControlFlow::Break(()));
        assert_eq!(done.len(), 1);
    }

    #[test]
    fn the_docs_name_every_experiment() {
        let page = include_str!("../../../docs/guarantees.md");
        for id in ids() {
            assert!(
                page.contains(&format!("`{}`", id.rsplit('/').next().unwrap())),
                "{id}"
            );
        }
    }
}
