//! The comparisons of whole programs.

use crate::suite::cases::case::Lazy;
use crate::suite::cases::contenders::{
    ProgramContender, Programs, Roster, RowTableContender, row_tables,
};
use crate::suite::cases::programs::columns::{ColumnProgram, GroupBy, Join};
use crate::suite::cases::programs::general::input::Random;
use crate::suite::cases::programs::general::libraries::BTrees;
use crate::suite::cases::programs::general::udb3::{self, Stretch, Task};
use crate::suite::cases::programs::general::*;
use crate::suite::cases::programs::{Udb3Sampler, WholeRun, rehearse};
use crate::suite::cases::{Case, Comparison, Plan, Profile};
use crate::suite::results::{KeyKind, Role, Workload, sizes};

pub(super) fn comparisons(plan: Plan, roster: &Roster) -> Vec<Comparison> {
    let maps = &roster.program_maps;
    macro_rules! general {
        ($($program:ident: $keys:ident, $ns_an_input:literal;)*) => {
            vec![$(general(plan, maps, Listing {
                workload: Workload::$program,
                keys: KeyKind::$keys,
                inputs: $program::INPUTS,
                ns_an_input: $ns_an_input,
                make: |inputs, random| $program::new(inputs, random).into(),
            }),)*]
        };
    }
    let mut all = general! {
        GroupSums: Pairs, 8.0;
        Puzzle: ByteArrays, 100.0;
        WordCount: BorrowedText, 40.0;
        WordPairs: BorrowedText, 120.0;
        Interner: OwnedText, 60.0;
        SearchIndex: BorrowedText, 130.0;
        Anagrams: Vectors, 400.0;
        FolderSizes: Paths, 1000.0;
        Life: Pairs, 100.0;
        Knapsack: Pairs, 70.0;
        Expressions: Enums, 40.0;
        Flows: Structs, 25.0;
        Cache: Integers, 25.0;
        Friends: Integers, 900.0;
        OrderJoin: Integers, 15.0;
        Kmers: Integers, 100.0;
    };
    all.push(udb3(plan, maps, Workload::Udb3Count, Task::Count));
    all.push(udb3(plan, maps, Workload::Udb3Toggle, Task::Toggle));
    let sizes = [1000]
        .into_iter()
        .chain((plan.profile == Profile::Full).then_some(10_000_000));
    for n in sizes {
        all.extend(
            [Workload::ColumnGroupBy, Workload::ColumnJoin]
                .map(|workload| columns(plan, workload, n)),
        );
    }
    all
}

struct Listing {
    workload: Workload,
    keys: KeyKind,
    inputs: usize,
    /// A guess, to estimate the time left.
    ns_an_input: f64,
    make: fn(usize, &mut Random) -> AnyProgram,
}

fn general(plan: Plan, maps: &[ProgramContender], listing: Listing) -> Comparison {
    let is_large = listing.workload == Workload::Kmers;
    let small = (listing.inputs / 100).clamp(300, 4000);
    let inputs = plan.profile.choose(small, listing.inputs, listing.inputs);
    let effort = listing.ns_an_input * inputs as f64;
    let solved = Lazy::new(move || {
        if is_large {
            plan.ensure_memory(40 * inputs)?;
        }
        let program = (listing.make)(inputs, &mut Random(plan.seed));
        let answer = program.run(&BTrees);
        Ok((program, answer))
    });
    let case = |contender: &ProgramContender| {
        let (solved, programs) = (solved.clone(), contender.programs.clone());
        let is_users = contender.about.role == Role::Custom;
        Case::new(&contender.name, &contender.about, move || {
            if let (true, Programs::All(run)) = (is_users, &programs) {
                rehearse(plan, inputs, |size| {
                    run(&(listing.make)(size, &mut Random(plan.seed)));
                })?;
            }
            let (solved, programs) = (solved.get()?, programs.clone());
            Ok(WholeRun {
                plan,
                inputs,
                expected: solved.1,
                program: Box::new(move || match (&programs, &solved.0) {
                    (Programs::All(run), program) => run(program),
                    (Programs::Largest(run), AnyProgram::Kmers(program)) => run(program),
                    _ => unreachable!("it has no case in this program"),
                }),
            })
        })
    };
    let able = maps.iter().filter(|contender| match contender.programs {
        Programs::All(_) => true,
        Programs::Largest(_) => is_large,
        Programs::None => false,
    });
    let mut cases: Vec<_> = able.map(case).collect();
    cases[0].set_up_effort = 5.0 * effort;
    // In an id, `n` tells the gate that a case is costly.
    let (size, rounds, entries) = match is_large {
        true => ("n", plan.profile.choose(3, 3, 7), inputs),
        false => (
            "inputs",
            plan.profile.choose(3, 15, 27),
            inputs.min(sizes::LIGHT),
        ),
    };
    Comparison {
        workload: listing.workload,
        keys: listing.keys,
        parameters: format!("{size}={inputs}"),
        ops: inputs,
        rounds,
        effort,
        entries,
        cases,
    }
}

fn udb3(plan: Plan, maps: &[ProgramContender], workload: Workload, task: Task) -> Comparison {
    let inputs = plan.profile.choose(16_000, udb3::INPUTS / 20, udb3::INPUTS);
    let expected = Lazy::new(move || Ok(task.answer(inputs)));
    let case = |contender: &ProgramContender| {
        let (new_map, expected) = (contender.udb3.clone(), expected.clone());
        let is_users = contender.about.role == Role::Custom;
        Case::new(&contender.name, &contender.about, move || {
            if is_users {
                // A sample can be stopped at its first checkpoint.
                rehearse(plan, inputs / 8, |size| {
                    let mut map = new_map(task);
                    Stretch::all(size).for_each(|stretch| _ = map(stretch));
                })?;
            }
            let expected = *expected.get()?;
            Ok(Udb3Sampler::new(
                plan,
                (task, inputs),
                new_map.clone(),
                expected,
            ))
        })
    };
    let able = |contender: &&ProgramContender| task == Task::Count || !contender.about.batch;
    Comparison {
        workload,
        keys: KeyKind::Random32,
        parameters: format!("n={inputs}"),
        ops: inputs,
        // A sample of seconds is itself an average.
        rounds: 3,
        effort: plan.profile.choose(25.0, 40.0, 90.0) * inputs as f64,
        entries: inputs / 4,
        cases: maps.iter().filter(able).map(case).collect(),
    }
}

/// `n` is the groups, or the rows of the build side.
fn columns(plan: Plan, workload: Workload, n: usize) -> Comparison {
    let is_large = n > sizes::LIGHT;
    let rows = (2 * n).max(plan.profile.choose(5000, 300_000, 300_000));
    let is_join = workload == Workload::ColumnJoin;
    let inputs = rows + if is_join { n } else { 0 };
    let solved = Lazy::new(move || {
        if is_large {
            plan.ensure_memory(160 * n)?;
        }
        let random = &mut Random(plan.seed);
        Ok(if is_join {
            let (program, answer) = Join::new(n, rows, random);
            (ColumnProgram::Join(program), answer)
        } else {
            let (program, answer) = GroupBy::new(n, rows, random);
            (ColumnProgram::GroupBy(program), answer)
        })
    });
    let case = |RowTableContender { name, about, run }| {
        let solved = solved.clone();
        Case::new(name, &about, move || {
            let solved = solved.get()?;
            Ok(WholeRun {
                plan,
                inputs,
                expected: solved.1,
                program: Box::new(move || run(&solved.0)),
            })
        })
    };
    let (ns_an_input, rounds) = match is_large {
        true => (if is_join { 110.0 } else { 280.0 }, 3),
        false => (15.0, plan.profile.choose(3, 15, 27)),
    };
    Comparison {
        workload,
        keys: KeyKind::Columns,
        parameters: format!("n={n}"),
        ops: inputs,
        rounds,
        effort: ns_an_input * inputs as f64,
        entries: n,
        cases: row_tables().into_iter().map(case).collect(),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::rc::Rc;

    use super::*;
    use crate::suite::cases::{Fault, Profile};
    use crate::suite::results::Machine;

    fn smoke(roster: &Roster) -> Vec<Comparison> {
        comparisons(
            Plan::new(Profile::Smoke, 1, &Machine::default(), || None),
            roster,
        )
    }

    fn checked_answer(case: &Case) -> Result<u64, Fault> {
        let mut sampler = (case.set_up)()?;
        sampler.prepare()?;
        let answer = sampler.run()?;
        sampler.check(answer).map(|()| answer)
    }

    #[test]
    fn every_contender_gives_each_programs_own_answer() {
        let mut answers = HashSet::new();
        for comparison in smoke(&Roster::standard()) {
            let answer = |case| checked_answer(case).map_err(|_| comparison.id(case));
            let all: Result<Vec<_>, _> = comparison.cases.iter().map(answer).collect();
            let first = all.unwrap()[0];
            assert!(first != 0 && answers.insert(first), "{}", comparison.name());
        }
    }

    #[test]
    fn a_wrong_answer_is_caught_in_every_general_program() {
        let mut roster = Roster::standard();
        roster.program_maps[0].programs =
            Programs::All(Rc::new(|program| program.run(&BTrees) ^ 1));
        for comparison in smoke(&roster) {
            let is_caught = checked_answer(&comparison.cases[0]).is_err();
            assert_eq!(is_caught, comparison.workload.is_general_program());
        }
    }
}
