use serde_json::json;

use super::*;
use crate::suite::results::{
    KeyFileSummary, Reason, Results, Role, SeedTally, Spread, Unmeasured, names,
};

/// Each contender takes its times, give or take a twentieth, for the first of hits, misses,
/// building and counting.
fn results(times: &[(&str, &[f64])]) -> Results {
    let measurements = times
        .iter()
        .enumerate()
        .flat_map(|(index, &(name, times))| {
            OVERALL.iter().zip(times).map(move |(workload, ns)| {
                let samples = (0..9).map(|round| ns * [0.95, 1.0, 1.05][(round + index) % 3]);
                json!({
                    "id": format!("table/{}/{name}/file/n=1000", workload.name()),
                    "ns_per_op": ns,
                    "samples": samples.collect::<Vec<_>>(),
                })
            })
        });
    let contenders = times.iter().map(|(name, _)| {
        let is_batch = name.ends_with("-batch") || name.ends_with("-prefetch");
        (name.to_string(), json!({"batch": is_batch}))
    });
    serde_json::from_value(json!({
        "format": 1,
        "machine": {},
        "run": {"interleaved": true},
        "key_file": {"distinct": 1000},
        "contenders": contenders.collect::<serde_json::Map<_, _>>(),
        "measurements": measurements.collect::<Vec<_>>(),
    }))
    .unwrap()
}

fn file(results: &mut Results) -> &mut KeyFileSummary {
    results.key_file.as_mut().unwrap()
}

fn advice(results: &Results) -> Recommendation<'_> {
    recommendation(&View::new(results)).unwrap()
}

/// The tables that the verdict names.
fn answer(results: &Results) -> Vec<&str> {
    let (text, advised) = verdict(&View::new(results)).unwrap();
    let titles: Vec<_> = advised.iter().map(title).collect();
    assert!(titles.iter().all(|title| text.contains(title)), "{text}");
    titles
}

fn choice(results: &Results, purpose: &str) -> Option<String> {
    let mut choices = advice(results).choices.into_iter();
    choices
        .find(|choice| choice.0 == purpose)
        .map(|choice| choice.1)
}

#[test]
fn a_tie_goes_to_the_simplest_whichever_was_fastest() {
    let tied = [
        names::MAP,
        names::HASHBROWN_AHASH,
        names::HASHBROWN,
        names::HASHBROWN_AS_SHIPPED,
    ];
    for fastest in tied {
        let time = |name| if name == fastest { &[8.7][..] } else { &[10.0] };
        let results = results(&tied.map(|name| (name, time(name))));
        assert_eq!(answer(&results), ["hashbrown"]);
        assert_eq!(
            choice(&results, "Best for hits")
                .unwrap()
                .matches("hashbrown,")
                .count(),
            1
        );
    }
    let clear = results(&[
        (names::HASHBROWN, &[10.0]),
        (names::MAP, &[7.0]),
        (names::CUCKOO, &[6.5]),
    ]);
    assert_eq!(answer(&clear), ["hashlab::HashMap"]);
    let hits = choice(&clear, "Best for hits").unwrap();
    assert!(
        hits.starts_with("hashlab::HashMap, 7.00 ns a lookup, 0.")
            && hits.ends_with("as CuckooMap, a tie")
    );
}

#[test]
fn noise_does_not_make_a_far_slower_table_the_answer() {
    let noisy = |ns: f64| {
        let mut results = results(&[(names::STD, &[ns]), (names::HASHBROWN, &[10.0])]);
        results.measurements[1].samples[..2].fill(100.0);
        results
    };
    assert_eq!(answer(&noisy(14.0)), ["std's HashMap"]);
    assert_eq!(answer(&noisy(20.0)), ["hashbrown"]);
}

#[test]
fn misses_and_counting_weigh_as_much_as_hits() {
    let against = |times| results(&[(names::HASHBROWN, &[10.0; 4]), (names::MAP, times)]);
    assert_eq!(answer(&against(&[5.0, 20.0, 10.0, 20.0])), ["hashbrown"]);
    let counts_well = against(&[10.0, 5.0, 10.0, 5.0]);
    assert_eq!(answer(&counts_well), ["hashlab::HashMap"]);
    assert!(
        advice(&counts_well)
            .verdict
            .unwrap()
            .contains("hits, misses, building and counting")
    );
    assert!(
        choice(&counts_well, "Best for counting")
            .unwrap()
            .starts_with("hashlab")
    );
    // It was cut off while counting.
    assert_eq!(answer(&against(&[1.0, 1.0, 1.0])), ["hashbrown"]);
}

#[test]
fn hits_and_building_alone_give_a_recommendation() {
    let mut stored = results(&[(names::HASHBROWN, &[10.0; 3]), (names::CUCKOO, &[5.0; 3])]);
    stored
        .measurements
        .retain(|case| !case.id.contains("get-miss"));
    let advice = advice(&stored);
    assert!(
        advice
            .verdict
            .unwrap()
            .contains("is CuckooMap. That rests on hits and building;")
    );
    assert!(advice.usage[0].1.contains("CuckooMap<u64, u64>"));
}

#[test]
fn batches_are_advised_only_when_a_batch_call_wins() {
    let against = |name, ns: f64| results(&[(names::HASHBROWN, &[10.0]), (name, &[ns])]);
    assert_eq!(
        answer(&against(names::MAP_BATCH, 5.0)),
        ["hashbrown", "hashlab::HashMap in batches"]
    );
    assert_eq!(answer(&against(names::MAP_BATCH, 9.0)), ["hashbrown"]);
    let purpose = "Best for batches of lookups";
    assert!(
        choice(&against(names::CUCKOO_BATCH, 30.0), purpose)
            .unwrap()
            .starts_with("CuckooMap")
    );
    let instrument = against(names::HASHBROWN_PREFETCH, 1.0);
    assert_eq!(
        (answer(&instrument), choice(&instrument, purpose)),
        (vec!["hashbrown"], None)
    );
}

#[test]
fn a_table_that_is_built_once_is_judged_apart() {
    let results = results(&[(names::HASHBROWN, &[10.0]), (names::FKS, &[1.0])]);
    assert_eq!(answer(&results), ["hashbrown"]);
    assert!(
        choice(&results, "Best that is built once")
            .unwrap()
            .starts_with("FksMap")
    );
    assert_eq!(advice(&results).other_usage[0].0, "FksMap");
}

#[test]
fn speed_does_not_excuse_a_bad_spread_or_a_wrong_answer() {
    let mut results = results(&[
        (names::HASHBROWN_AS_SHIPPED, &[1.0]),
        (names::INDEXMAP, &[1.0]),
        (names::MAP, &[2.0]),
        (names::CUCKOO, &[4.0]),
    ]);
    let hash = names::FOLDHASH.to_owned();
    file(&mut results).spread.push(Spread {
        hash,
        bad: true,
        ..Spread::default()
    });
    assert_eq!(answer(&results), ["hashlab::HashMap"]);
    results.unmeasured.push(Unmeasured {
        id: "table/build/hashlab/file/n=1000".to_owned(),
        reason: Reason::WrongAnswer,
        detail: String::new(),
    });
    assert_eq!(answer(&results), ["CuckooMap"]);
}

#[test]
fn a_rare_bad_seed_is_reported_and_rules_nothing_out() {
    let mut results = results(&[(names::HASHBROWN, &[1.0]), (names::MAP, &[2.0])]);
    file(&mut results).spread.push(Spread {
        hash: names::FOLDHASH.to_owned(),
        low_bits: 0.9,
        seeds: Some(SeedTally {
            tried: 100,
            bad: 3,
            worst: 4.25,
        }),
        ..Spread::default()
    });
    assert_eq!(answer(&results), ["hashbrown"]);
    assert_eq!(
        choice(&results, "Badly with an unlucky seed").unwrap(),
        "foldhash (3 of 100 seeds, up to 4.25x; typically 0.90x)"
    );
}

#[test]
fn a_user_s_contender_does_not_get_the_lines_of_its_namesake() {
    let mut results = results(&[("hashbrown-fnv", &[1.0]), (names::HASHBROWN, &[2.0])]);
    results.contenders.get_mut("hashbrown-fnv").unwrap().role = Role::Custom;
    assert_eq!(answer(&results), ["hashbrown-fnv"]);
    assert!(advice(&results).usage.is_empty());
}
