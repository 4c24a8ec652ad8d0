//! The decision rule on synthetic runs.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;

const CONTENDERS: usize = 6;
const SIZES: usize = 50;

/// Tight samples around times that wander from run to run by about `noise`, with long tails.
fn run(seed: u64, noise: f64, slowdown: impl Fn(usize, usize) -> f64) -> Results {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut delay = |mean: f64| 1.0 - mean * (rng.next_u64() as f64 / u64::MAX as f64).ln();
    let mut results: Results =
        serde_json::from_str(r#"{"format": 1, "machine": {}, "measurements": []}"#).unwrap();
    for size in 0..SIZES {
        let spell = delay(noise);
        for contender in 0..CONTENDERS {
            let time = spell * delay(noise) * slowdown(contender, size);
            let samples: Vec<f64> = (0..9).map(|_| time * delay(0.01)).collect();
            let id = format!("table/get/c{contender}/keys/n={size}");
            results.measurements.push(Measurement {
                id,
                ns_per_op: median(&samples),
                samples,
                ..Measurement::default()
            });
        }
    }
    results
}

fn regressions(seed: u64, noise: f64, slowdown: impl Fn(usize, usize) -> f64) -> usize {
    let (old, new) = (
        run(2 * seed, noise, |_, _| 1.0),
        run(2 * seed + 1, noise, slowdown),
    );
    changes(&old, &new)
        .iter()
        .filter(|change| change.is_regression(5.0))
        .count()
}

#[test]
fn noise_between_runs_rarely_raises_an_alarm() {
    let alarms = (0..100)
        .filter(|&seed| regressions(seed, 0.04, |_, _| 1.0) > 0)
        .count();
    assert!(alarms <= 2, "{alarms} false alarms");
}

#[test]
fn a_doubling_is_caught_in_one_case_in_half_of_them_and_in_all() {
    let doubled = |yes| if yes { 2.0 } else { 1.0 };
    for seed in 0..10 {
        assert_eq!(
            regressions(seed, 0.04, |contender, size| doubled(
                (contender, size) == (2, 7)
            )),
            1
        );
        assert!(regressions(seed, 0.04, |_, size| doubled(size % 2 == 0)) > CONTENDERS * SIZES / 4);
        assert!(regressions(seed, 0.04, |_, _| 2.0) > CONTENDERS * SIZES / 2);
    }
}

#[test]
fn a_quiet_machine_shows_a_small_slowdown_of_one_contender() {
    assert_eq!(
        regressions(0, 0.005, |contender, _| if contender == 0 {
            1.15
        } else {
            1.0
        }),
        SIZES
    );
}

#[test]
fn a_bad_spell_that_slows_a_whole_comparison_is_excused() {
    assert_eq!(
        regressions(0, 0.005, |_, size| if size == 7 { 1.5 } else { 1.0 }),
        0
    );
}

#[test]
fn a_severe_spell_is_excused_only_on_a_machine_that_swings_as_far_within_a_run() {
    let old = run(0, 0.005, |_, _| 1.0);
    let regressions_with = |slow_samples: usize| {
        let mut new = run(1, 0.005, |_, size| if size == 7 { 2.2 } else { 1.0 });
        (new.measurements[0].samples[..slow_samples].iter_mut()).for_each(|time| *time *= 2.5);
        let changes = changes(&old, &new);
        (changes.iter().filter(|change| change.is_regression(5.0))).count()
    };
    assert_eq!([0, 1, 3].map(regressions_with), [CONTENDERS, CONTENDERS, 0]);
}
