//! The order of a run's comparisons, and keeping to its time.
//!
//! A light comparison takes a fraction of a second, in which a shared host is either quiet or
//! busy. It is therefore measured in three visits, with the heavy comparisons between them.
//!
//! Each comparison comes with a guess at its effort. What the guesses have cost so far says how
//! long the rest will take. If that is too long, every comparison gets fewer rounds, down to half,
//! and those that still do not fit are left out.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use super::contest::Contest;
use super::session::Session;
use crate::suite::arrange::Arrange;
use crate::suite::cases::Comparison;
use crate::suite::results::{Results, sizes};

const VISITS: usize = 3;
/// Fewer rounds give no ratio worth showing.
const FEWEST_ROUNDS: usize = 5;
/// The share of the remaining time that is planned for, so that a bad guess costs no comparison.
const AIM: f64 = 0.95;
const OUT_OF_TIME: &str =
    "left out to keep the profile's time; select it with a filter, or use a longer profile";

/// Whoever shows the progress, and keeps the results safe.
pub(crate) trait Watcher {
    /// Hears of effort that was spent, and returns false to stop the run.
    fn advance(&mut self, effort: f64, comparison: &str) -> bool;
    /// Hears of effort that will not be spent.
    fn forgo(&mut self, effort: f64);
    /// Is offered the results so far, between comparisons.
    fn checkpoint(&mut self, so_far: &dyn Fn() -> Results) -> anyhow::Result<()>;
}

/// Some rounds of one comparison.
#[derive(Debug, PartialEq)]
struct Visit {
    contest: usize,
    rounds: usize,
    /// Guessed nanoseconds.
    set_up: f64,
    round: f64,
    is_first: bool,
    is_last: bool,
}

impl Visit {
    fn effort(&self, rounds: usize) -> f64 {
        self.set_up + self.round * rounds as f64
    }
}

fn visits(comparisons: &[Comparison]) -> Vec<Visit> {
    let visit = |contest: usize, number: usize, of: usize| {
        let comparison = &comparisons[contest];
        Visit {
            contest,
            rounds: (comparison.rounds + of - 1 - number) / of,
            set_up: if number == 0 {
                comparison.set_up_effort()
            } else {
                0.0
            },
            round: comparison.round_effort(),
            is_first: number == 0,
            is_last: number + 1 == of,
        }
    };
    let (light, heavy): (Vec<usize>, Vec<usize>) =
        (0..comparisons.len()).partition(|&index| comparisons[index].entries <= sizes::LIGHT);
    let heavy_effort: f64 = heavy
        .iter()
        .map(|&index| comparisons[index].total_effort())
        .sum();
    let mut heavy = heavy.into_iter().peekable();
    let (mut all, mut done) = (Vec::new(), 0.0);
    for number in 0..VISITS {
        all.extend(light.iter().map(|&index| visit(index, number, VISITS)));
        let share = heavy_effort * (number + 1) as f64 / VISITS as f64;
        while let Some(index) = heavy.next_if(|_| done < share || number + 1 == VISITS) {
            done += comparisons[index].total_effort();
            all.push(visit(index, 0, 1));
        }
    }
    all
}

/// The rounds that the first of the remaining visits gets, when there is time for `affordable`
/// effort. With 0, it is left out.
fn rounds_within(remaining: &[Visit], affordable: f64) -> usize {
    let set_up: f64 = remaining.iter().map(|visit| visit.set_up).sum();
    let sampling: f64 = remaining
        .iter()
        .map(|visit| visit.round * visit.rounds as f64)
        .sum();
    let share = ((AIM * affordable - set_up) / sampling).clamp(0.5, 1.0);
    let visit = &remaining[0];
    let fewest = visit
        .rounds
        .min(if visit.is_first { FEWEST_ROUNDS } else { 1 });
    let wanted = ((visit.rounds as f64 * share).ceil() as usize).max(fewest);
    let mut fitting = (fewest..=wanted).rev();
    fitting
        .find(|&rounds| visit.effort(rounds) <= affordable)
        .unwrap_or(0)
}

/// Measures the comparisons into the session's results, ending by `limit` after its start.
pub(crate) fn measure(
    comparisons: Vec<Comparison>,
    limit: Duration,
    session: &mut Session,
    watcher: &mut dyn Watcher,
) -> anyhow::Result<()> {
    let ids = (comparisons.iter())
        .flat_map(|comparison| comparison.cases.iter().map(|case| comparison.id(case)));
    let positions: HashMap<String, usize> = ids.zip(0..).collect();
    let visits = visits(&comparisons);
    let seed = session.results.run.seed;
    // Each is dropped after its last visit, which frees the tables that no later one shares.
    let mut contests: Vec<Option<Contest>> = (comparisons.into_iter().zip(0..))
        .map(|(comparison, number)| Some(Contest::new(comparison, seed.wrapping_add(number))))
        .collect();
    let with_unfinished = |results: &Results, contests: &[Option<Contest>]| {
        let mut results = results.clone();
        contests
            .iter()
            .flatten()
            .for_each(|contest| contest.record(&mut results));
        results
            .measurements
            .arrange_by_key(|case| positions.get(&case.id));
        results
            .unmeasured
            .arrange_by_key(|case| positions.get(&case.id));
        results
    };

    let begun = session.elapsed();
    let (mut spent, mut rounds_wanted, mut rounds_played) = (0.0, 0, 0);
    // Comparisons of one size share their tables, and only the first is charged for filling them.
    let mut sizes_left_out = HashSet::new();
    for (position, visit) in visits.iter().enumerate() {
        let Some(contest) = &mut contests[visit.contest] else {
            watcher.forgo(visit.effort(visit.rounds));
            continue;
        };
        let (name, entries) = (contest.comparison.name(), contest.comparison.entries);
        // Until a second has gone by, the guesses are mostly taken as they are.
        let pace = ((session.elapsed() - begun).as_nanos() as f64 + 1e9) / (spent + 1e9);
        let affordable = limit.saturating_sub(session.elapsed()).as_nanos() as f64 / pace;
        let rounds = match sizes_left_out.contains(&entries) {
            true => 0,
            false => rounds_within(&visits[position..], affordable),
        };
        let mut spent_here = 0.0;
        let mut proceed = |effort| {
            spent_here += effort;
            watcher.advance(effort, &name)
        };
        let mut go_on = rounds == 0 || contest.set_up(&mut proceed);
        let before = contest.rounds_played();
        for _ in 0..rounds {
            if !go_on || (session.elapsed() > limit && contest.rounds_played() > 0) {
                break;
            }
            go_on = contest.play_round(&mut session.counters, &mut proceed);
        }
        if !go_on {
            break;
        }
        spent += spent_here;
        watcher.forgo(visit.effort(visit.rounds) - spent_here);
        if contest.rounds_played() == 0 {
            contest.record_as_skipped(OUT_OF_TIME, &mut session.results);
            sizes_left_out
                .extend((entries > sizes::LIGHT && visit.set_up > 0.0).then_some(entries));
            contests[visit.contest] = None;
            continue;
        }
        rounds_wanted += visit.rounds;
        rounds_played += contest.rounds_played() - before;
        if visit.is_last {
            contest.record(&mut session.results);
            contests[visit.contest] = None;
        }
        session.note_duration();
        watcher.checkpoint(&|| with_unfinished(&session.results, &contests))?;
    }
    session.results = with_unfinished(&session.results, &contests);
    let percent_lost = 100 * (rounds_wanted - rounds_played) / rounds_wanted.max(1);
    // A smaller loss widens an interval by less than a twentieth.
    if percent_lost >= 10 {
        let warning = format!(
            "to keep the profile's time, the comparisons got {percent_lost}% fewer rounds, which widens their intervals"
        );
        session.results.run.warnings.push(warning);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::suite::cases::{Case, Fault};
    use crate::suite::results::{KeyKind, Reason, Workload};

    fn comparison(entries: usize) -> Comparison {
        let case = Case {
            contender: String::new(),
            about: Default::default(),
            set_up: Box::new(|| Err(Fault::new(Reason::Skipped, ""))),
            set_up_effort: 100.0,
        };
        Comparison {
            workload: Workload::Hits,
            keys: KeyKind::Random,
            parameters: String::new(),
            ops: 1,
            rounds: 20,
            effort: 10.0,
            entries,
            cases: vec![case],
        }
    }

    #[test]
    fn a_light_comparison_is_spread_between_the_heavy_ones() {
        let all = [1, sizes::BIG, sizes::BIG, sizes::BIG].map(comparison);
        let order: Vec<_> = visits(&all)
            .iter()
            .map(|visit| (visit.contest, visit.rounds))
            .collect();
        assert_eq!(order, [(0, 7), (1, 20), (0, 7), (2, 20), (0, 6), (3, 20)]);
    }

    #[test]
    fn short_time_costs_rounds_first_and_then_whole_comparisons() {
        let visits = visits(&[sizes::BIG, sizes::BIG].map(comparison));
        let rounds =
            [1e6, 600.0, 500.0, 250.0, 170.0, 140.0].map(|effort| rounds_within(&visits, effort));
        assert_eq!(rounds, [20, 19, 14, 10, 7, 0]);
    }
}
