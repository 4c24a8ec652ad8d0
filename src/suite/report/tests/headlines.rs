use std::path::Path;

use super::*;
use crate::suite::cases::contenders::Roster;
use crate::suite::cases::{Plan, Profile, catalogue};
use crate::suite::report::headlines::{NOT_MEASURED, Sheet};
use crate::suite::report::markdown;
use crate::suite::results::sizes::{LARGE, SMALL};
use crate::suite::results::{CaseId, Machine};

/// The rest of the Markdown row that starts with `case`, in the part of this name.
#[track_caller]
fn row(results: &Results, part: &str, case: &str) -> String {
    let text = markdown(std::slice::from_ref(results), Path::new("out"));
    let (_, rest) = text.split_once(&format!("<!-- {part} -->")).unwrap();
    let (_, rest) = rest.split_once(&format!("| {case} | ")).expect(&text);
    rest.lines().next().unwrap().to_owned()
}

#[test]
fn a_batch_headline_meets_plain_hashbrown_and_the_batched_rivals() {
    let times = [
        (CUCKOO_BATCH, 10.0),
        (HASHBROWN, 40.0),
        (HASHBROWN_PREFETCH, 15.0),
        (PTR_HASH_BATCH, 8.0),
    ];
    assert_eq!(
        row(
            &run().with_table(Workload::Hits, LARGE, &times),
            "headlines",
            "Looking up in batches, 21 million keys"
        ),
        "CuckooMap | hashbrown | **4.00x** | 0.80x over ptr_hash; 1.50x over hand-prefetched hashbrown |"
    );
}

#[test]
fn a_single_headline_names_the_fastest_rival_of_its_own_kind() {
    let times = [
        (MAP, 10.0),
        (MAP_FOLDHASH, 8.0),
        (HASHBROWN, 10.0),
        (HASHBROWN_AHASH, 9.0),
        (HASHBROWN_PREFETCH, 1.0),
        (PTR_HASH, 1.0),
    ];
    let results = run().with_table(Workload::Hits, SMALL, &times);
    assert_eq!(
        row(&results, "headlines", "Looking up, 20,000 keys"),
        "hashlab::HashMap | hashbrown | **1.00x** (tie) | 0.90x over hashbrown-ahash |"
    );
    assert!(
        row(&results, "map speed", "Hits, 20,000 keys").contains("| **1.25x** (1.25 to 1.25) |")
    );
}

#[test]
fn strings_are_set_against_the_faster_of_two_hashers() {
    let times = [(RANDOM_STATE, 10.0), (FOLDHASH, 20.0), (RAPIDHASH, 5.0)];
    let results = run().with(Workload::StringHash, KeyKind::Bytes, "len=16384", &times);
    let row = row(&results, "map speed", "Hashing strings, 16 KiB");
    assert!(
        row.starts_with("hashlab::RandomState | rapidhash | **0.50x**")
            && row.ends_with("| rapidhash is the fastest rival |"),
        "{row}"
    );
}

#[test]
fn a_headline_that_matches_nothing_says_so() {
    let results = run().with_table(Workload::Hits, SMALL, &[(MAP, 1.0), (HASHBROWN, 2.0)]);
    assert!(row(&results, "headlines", "Looking up, 5.2 million keys").contains(NOT_MEASURED));
    let view = View::new(&results);
    let rows = [Sheet::Headlines, Sheet::Map, Sheet::Kernels].map(|sheet| sheet.rows(&view).len());
    // The one comparison fills a row of each of the first two sheets.
    let missing = page(&results).matches("not measured in this run").count();
    assert_eq!(missing, rows.iter().sum::<usize>() - 2);
}

#[test]
fn the_state_of_the_host_is_shown_where_it_changes_a_headline() {
    let mut results = run().with_table(Workload::Hits, SMALL, &[(MAP, 10.0), (HASHBROWN, 20.0)]);
    let comparison = CaseId::parse(&results.measurements[0].id)
        .unwrap()
        .comparison();
    results
        .host_probe
        .insert(comparison, [1.0, 2.0].repeat(ROUNDS / 2));
    assert!(!page(&results).contains("on a quiet host"));

    results.measurements[1].samples = [20.0, 40.0].repeat(ROUNDS / 2);
    let states = "2.00x on a quiet host, 4.00x on a busy one";
    assert!(page(&results).contains(states));
    assert!(row(&results, "headlines", "Looking up, 20,000 keys").contains(states));
}

/// A time for every case of a profile.
fn measured(profile: Profile) -> Results {
    let mut results = run();
    let plan = Plan::new(profile, 1, &Machine::default(), || None);
    for comparison in catalogue(plan, &Roster::standard()) {
        for case in &comparison.cases {
            results
                .contenders
                .insert(case.contender.clone(), case.about.clone());
            let times = [(case.contender.as_str(), 1.0)];
            results = results.with(
                comparison.workload,
                comparison.keys,
                &comparison.parameters,
                &times,
            );
        }
    }
    results
}

#[test]
fn the_catalogue_measures_every_match_up() {
    for profile in [Profile::Quick, Profile::Full] {
        let results = measured(profile);
        let view = View::new(&results);
        for sheet in [Sheet::Headlines, Sheet::Map, Sheet::Kernels] {
            for row in sheet.rows(&view) {
                assert!(row.figures.is_some(), "{profile:?} lacks {}", row.case);
            }
        }
    }
}
