use super::*;
use crate::suite::report::{answer::answer, words};
use crate::suite::results::sizes::{BIG, SMALL};

/// Each topic, with its verdict and its score.
fn advice(results: &Results) -> Vec<String> {
    let answer = answer(&View::new(results)).into_iter();
    answer
        .map(|advice| {
            format!(
                "{}: {} {}",
                advice.topic,
                words::plain(results, &advice.verdict),
                advice.score
            )
        })
        .collect()
}

#[test]
fn single_calls_batches_and_built_once_tables_are_judged_apart() {
    let times = [
        (MAP, 8.0),
        (CUCKOO, 30.0),
        (HASHBROWN, 10.0),
        (CUCKOO_BATCH, 4.0),
        (MAP_BATCH, 5.0),
        (HASHBROWN_PREFETCH, 2.0),
        (FKS, 24.0),
        (PTR_HASH, 6.0),
        (PTR_HASH_BATCH, 1.0),
        // Neither a study nor the user's table is ours, whatever its name.
        (MAP_FOLDHASH, 0.5),
        ("cuckoo2-batch", 20.0),
    ];
    assert_eq!(
        advice(&run().with_table(Workload::Hits, SMALL, &times)),
        [
            "One key at a time: Under a million keys, use hashlab::HashMap, since it has 1.25x the speed of hashbrown. 1 won, 0 tied, 0 lost",
            "Many keys in one call: Under a million keys, use hand-prefetched hashbrown, since CuckooMap has 0.50x its speed. 0 won, 0 tied, 1 lost",
            "Tables that never change: Under a million keys, use ptr_hash, since FksMap has 0.25x its speed. 0 won, 0 tied, 1 lost",
            "Your cuckoo2-batch: On average it has 0.50x the speed of the best rival. 0 won, 0 tied, 1 lost",
        ]
    );
}

#[test]
fn the_advice_is_one_table_for_all_workloads_and_may_change_with_size() {
    // CuckooMap wins one workload and loses the other by more.
    let small = run()
        .with_table(
            Workload::Hits,
            SMALL,
            &[(MAP, 20.0), (CUCKOO, 5.0), (HASHBROWN, 10.0)],
        )
        .with_table(
            Workload::Churn,
            SMALL,
            &[(MAP, 20.0), (CUCKOO, 200.0), (HASHBROWN, 10.0)],
        );
    let with_large = |time| {
        small
            .clone()
            .with_table(Workload::Hits, BIG, &[(MAP, time), (HASHBROWN, 10.0)])
    };
    assert_eq!(
        advice(&with_large(40.0)),
        [
            "One key at a time: Use hashbrown, since hashlab::HashMap has 0.50x its speed under a million keys, and 0.25x above. 1 won, 0 tied, 2 lost"
        ]
    );
    assert!(
        advice(&with_large(5.0))[0].contains("Over a million keys, use hashlab::HashMap, since")
    );
}

#[test]
fn a_difference_within_the_noise_floor_is_a_tie() {
    let with_twin = |twin| {
        let again = format!("{HASHBROWN}{TWIN_SUFFIX}");
        let times = [
            (MAP, 9.0),
            (HASHBROWN, 10.0),
            (HASHBROWN_AHASH, 9.9),
            (&again, twin),
        ];
        advice(&run().with_table(Workload::Hits, SMALL, &times)).remove(0)
    };
    let (quiet, noisy) = (with_twin(10.1), with_twin(12.0));
    assert!(
        quiet.contains("use hashlab::HashMap, since") && quiet.ends_with("1 won, 0 tied, 0 lost"),
        "{quiet}"
    );
    assert!(
        noisy.contains("use hashbrown or hashlab::HashMap, since they tie")
            && noisy.ends_with("0 won, 1 tied, 0 lost"),
        "{noisy}"
    );
}
