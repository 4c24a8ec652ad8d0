//! Each guarantee, set against experiment. `docs/guarantees.md` defines the labels in the ids.

mod enumeration;
mod exact;
mod figures;
mod key_sets;
mod lab;
mod shipped;
mod subject;
mod tables;
#[cfg(test)]
pub(crate) mod testing;
mod tolerance;

use std::ops::ControlFlow;

use self::lab::Plan;
pub(crate) use self::tolerance::FALSE_ALARM_RATE;
use super::results::Experiment;

/// How many trials to run. Every experiment is there at either effort, and tolerances follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    Brief,
    Full,
}

const PLANS: &[Plan] = &[
    exact::linear::PLAN,
    exact::polynomial::PLAN,
    exact::dot_product::PLAN,
    exact::tabulation::PLAN,
    exact::affine::PLAN,
    exact::strings::PLAN,
    exact::thue_morse::PLAN,
    exact::multiply_shift::PLAN,
    exact::constants::PLAN,
    shipped::collisions::PLAN,
    shipped::independence::PLAN,
    shipped::prime_traps::PLAN,
    shipped::strings::PLAN,
    shipped::both_ends::PLAN,
    tables::chaining::PLAN,
    tables::cuckoo_inserts::PLAN,
    tables::other_nest::PLAN,
    tables::load_thresholds::PLAN,
    tables::cuckoo_map::PLAN,
    tables::dense_cuckoo::PLAN,
    tables::quadratic::PLAN,
    tables::fks::PLAN,
    tables::knuth::PLAN,
    tables::dense_probing::PLAN,
];

pub(crate) fn ids() -> Vec<&'static str> {
    PLANS.iter().map(|plan| plan.id).collect()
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
    for plan in PLANS.iter().filter(|plan| selected(plan.id)) {
        let experiment = plan.carry_out(seed, effort);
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

    fn brief(selected: impl Fn(&str) -> bool, seed: u64) -> Vec<Experiment> {
        run(selected, seed, Effort::Brief, &mut |_| {
            ControlFlow::Continue(())
        })
    }

    #[test]
    fn nothing_is_broken_and_every_chart_can_be_drawn() {
        let experiments = brief(|_| true, 1);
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
        let alone = brief(|id| id.contains("T3"), 5);
        assert_eq!(
            alone[0],
            brief(|id| id.contains("T3") || id.contains("F9"), 5)[1]
        );
        assert_ne!(alone, brief(|id| id.contains("T3"), 6));
    }

    #[test]
    fn the_caller_can_stop_the_run() {
        let done = run(|_| true, 1, Effort::Brief, &mut |_| ControlFlow::Break(()));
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
