use serde_json::json;

use super::*;
use crate::suite::results::{Spread, Unmeasured};

/// Hits on a file's keys, in which each contender takes its time give or take a tenth.
fn hits(times: &[(&str, f64)]) -> Results {
    let measurements = times.iter().enumerate().map(|(index, (name, ns))| {
        let samples = (0..9).map(|round| ns * [0.9, 1.0, 1.1][(round + index) % 3]);
        json!({
            "id": format!("table/get-hit/{name}/file/n=1000"),
            "ns_per_op": ns,
            "samples": samples.collect::<Vec<_>>(),
        })
    });
    let contenders = times.iter().map(|(name, _)| {
        let about = json!({"usage": "", "batch": name.ends_with("-batch")});
        (name.to_string(), about)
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

fn verdict_on(results: &Results) -> String {
    let view = View::new(results);
    recommendation(&view).unwrap().verdict.unwrap()
}

#[test]
fn batches_are_advised_only_when_they_win() {
    let against = |ns| verdict_on(&hits(&[("hashbrown-default", 10.0), ("cuckoo-batch", ns)]));
    assert!(against(5.0).ends_with("in one call, it is cuckoo-batch."));
    assert_eq!(
        against(9.9),
        "For these keys the answer is hashbrown as shipped."
    );
}

#[test]
fn a_tie_with_the_default_hasher_is_mentioned() {
    let against = |ns| {
        verdict_on(&hits(&[
            ("hashbrown-default", 10.0),
            ("hashbrown-ahash", ns),
        ]))
    };
    assert!(against(5.0).ends_with("is hashbrown with ahash."));
    assert!(against(9.9).ends_with("ahash, though hashbrown as shipped ties with it."));
}

#[test]
fn speed_does_not_excuse_a_bad_spread_or_a_wrong_answer() {
    let mut results = hits(&[("hashbrown-default", 1.0), ("fks", 2.0), ("cuckoo", 4.0)]);
    results.key_file.as_mut().unwrap().spread.push(Spread {
        hash: "foldhash".to_owned(),
        bad: true,
        ..Spread::default()
    });
    assert_eq!(verdict_on(&results), "For these keys the answer is fks.");
    results.unmeasured.push(Unmeasured {
        id: "table/build/fks/file/n=1000".to_owned(),
        reason: Reason::WrongAnswer,
        detail: String::new(),
    });
    assert_eq!(verdict_on(&results), "For these keys the answer is cuckoo.");
}

#[test]
fn code_names_the_crates_that_it_needs() {
    let code = "hashbrown::HashMap::<u64, u64, rustc_hash::FxBuildHasher>::default()";
    assert!(with_crates(code).starts_with("// Depends on hashbrown and rustc-hash.\nhashbrown"));
    let code = "std::collections::BTreeMap::<u64, u64>::new()";
    assert_eq!(with_crates(code), code);
}
