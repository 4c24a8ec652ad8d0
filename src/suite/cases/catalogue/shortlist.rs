//! The cases that a run measures when it has no filter: those that each teach something, and that
//! fit the profile's time together. A filter chooses from the whole catalogue.

use KeyKind::*;
use Workload::*;

use crate::suite::cases::{Case, Comparison, Profile};
use crate::suite::results::names::*;
use crate::suite::results::sizes::{BIG, LARGE, LIGHT, MEDIUM, MILLION, SMALL, TINY};
use crate::suite::results::{Area, KeyKind, Role, Workload};

/// Which of a comparison's contenders stay. Each choice includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Contenders {
    Nobody,
    /// Our map, its closest rivals, and the user's contenders.
    Closest,
    /// Also our other tables, hashbrown with other fast hashers, and the twin.
    Fast,
    /// Also the variants and the slow maps, which give context.
    All,
}

use Contenders::*;

pub(crate) fn shortlist(profile: Profile, comparisons: &mut Vec<Comparison>) {
    // A key file's catalogue keeps to the time by itself.
    for comparison in comparisons.iter_mut().filter(|any| any.keys != File) {
        match (profile, comparison.workload.area()) {
            (Profile::Smoke, _) => {}
            (_, Area::Program) if comparison.workload.is_udb3() => {
                comparison.cases.retain(runs_udb3);
            }
            (_, Area::Table) => {
                let kept = profile.choose(All, in_quick(comparison), in_full(comparison));
                comparison.cases.retain(|case| rank(case) <= kept);
                comparison.rounds = comparison.rounds.min(most_rounds(profile, comparison));
            }
            (_, Area::Matrix) => comparison.rounds = comparison.rounds.min(profile.choose(5, 5, 7)),
            _ => {}
        }
    }
    comparisons.retain(|comparison| !comparison.cases.is_empty());
}

fn rank(case: &Case) -> Contenders {
    match case.contender.as_str() {
        _ if case.about.role == Role::Custom => Closest,
        MAP | MAP_BATCH | MAP_FOLDHASH | MAP_FOLDHASH_BATCH => Closest,
        HASHBROWN | HASHBROWN_AS_SHIPPED | HASHBROWN_PREFETCH | BOOST => Closest,
        HASHBROWN_AHASH | "hashbrown-rustc-hash" | PTR_HASH | PTR_HASH_BATCH => Fast,
        _ if matches!(case.about.role, Role::Ours | Role::Yardstick) => Fast,
        _ => All,
    }
}

/// Its samples are long, so it goes without the twin, and without std's map, which is hashbrown's.
fn runs_udb3(case: &Case) -> bool {
    match case.about.role {
        Role::Ours | Role::Custom => true,
        Role::Rival => ![STD, STD_RUSTC_HASH].contains(&case.contender.as_str()),
        Role::Study | Role::Yardstick => false,
    }
}

/// A comparison whose twins disagree gets more.
fn most_rounds(profile: Profile, comparison: &Comparison) -> usize {
    match comparison.effort {
        ..2e6 => profile.choose(5, 21, 41),
        ..4e7 => profile.choose(5, 11, 21),
        ..2e8 => profile.choose(3, 5, 9),
        ..5e8 => 5,
        _ => 3,
    }
}

fn in_quick(comparison: &Comparison) -> Contenders {
    match (comparison.keys, comparison.entries, comparison.workload) {
        (Random, TINY | SMALL, Hits | HalfHits | Iterate | Clone) | (Words, _, Hits) => All,
        (Random, ..=LIGHT, SmallMaps) => All,
        (Random, ..=LIGHT, _) | (_, ..=LIGHT, Hits | HalfHits) => Fast,
        (_, ..=LIGHT, Count) => Closest,
        (_, MEDIUM, Hits) => All,
        (_, MEDIUM, Misses | ReservedInserts | Churn) => Fast,
        (_, MEDIUM, GrowingInserts) | (_, MILLION, Count) => Closest,
        (_, BIG, Hits | Misses) => Fast,
        (_, BIG, DependentHits) => Closest,
        _ => Nobody,
    }
}

fn in_full(comparison: &Comparison) -> Contenders {
    let fine_steps = ["ahead=2", "ahead=8", "ahead=64", "batch=128", "batch=1024"];
    let is_between_steps = (fine_steps.iter()).any(|step| comparison.parameters.ends_with(step));
    match (comparison.keys, comparison.entries, comparison.workload) {
        (Words | Urls, ..=LIGHT, HalfHits | Count | Build) => Fast,
        (_, ..=LIGHT, _) => All,
        // The small load sweep shows the same.
        _ if comparison.parameters.contains("slots=") => Nobody,

        _ if is_between_steps => Nobody,

        (Random, MEDIUM | BIG | LARGE, Hits) | (Random, LARGE, Misses) => All,
        (Random, MEDIUM | BIG, Misses | DependentHits) => Fast,
        (Random, MEDIUM, Count | ReservedInserts | GrowingInserts | Churn) => Fast,
        (Random, MEDIUM, Iterate | Clone) => Fast,
        (Random, MEDIUM, HalfHits | InsertTail) | (Random, BIG, ZipfHits | Count) => Closest,
        (Random, ..=BIG, GrowingInserts) | (Random, ..=MILLION, Hits) => Closest,

        // Other kinds of key, at a million. Patterns of integers show in a small table already.
        (Words | Urls | Ids | Structs | WideValues, _, Hits) => Closest,
        (Words | Ids | Structs, _, Count) | (Urls, _, HalfHits | Build) => Closest,
        _ => Nobody,
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::suite::cases::contenders::Roster;
    use crate::suite::cases::{Plan, catalogue};
    use crate::suite::results::Machine;

    fn ids(profile: Profile, roster: &Roster) -> HashSet<String> {
        let mut all = catalogue(Plan::new(profile, 1, &Machine::default(), || None), roster);
        shortlist(profile, &mut all);
        let ids = all.iter().flat_map(|comparison| {
            let cases = comparison.cases.iter();
            cases.map(|case| comparison.id(case))
        });
        ids.collect()
    }

    #[test]
    fn full_keeps_udb3_and_every_kind_of_key_in_a_large_table() {
        let ids = ids(Profile::Full, &Roster::standard());
        for contender in [MAP, HASHBROWN] {
            for keys in [Words, Urls, Ids, Structs, WideValues].map(KeyKind::name) {
                assert!(ids.contains(&format!("table/get-hit/{contender}/{keys}/n={MILLION}")));
            }
            for task in ["count", "toggle"] {
                let id = format!("program/udb3-{task}/{contender}/u32-random/n=80000000");
                assert!(ids.contains(&id));
            }
        }
    }

    #[test]
    fn a_users_hasher_stays_wherever_hashbrown_does() {
        let mut roster = Roster::standard();
        roster.add_users_hasher("mine", crate::RandomState::from_seed(1));
        for profile in [Profile::Quick, Profile::Full] {
            let ids = ids(profile, &roster);
            let is_a_sweep = |id: &str| id.contains("batch=");
            for id in ids.iter().filter(|id| !is_a_sweep(id)) {
                let mine = id.replace("/hashbrown-foldhash/", "/hashbrown-mine/");
                assert!(ids.contains(&mine), "{mine}");
            }
            assert!(ids.contains("program/puzzle/hashbrown-mine/byte-arrays/inputs=181440"));
        }
    }
}
