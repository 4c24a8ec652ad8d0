//! Families with a deliberate fault, to show that the checks can fail.

use super::Effort;
use super::any_family::{AnyFamily, End};
use super::lab::{Lab, Procedure};
use super::shipped::{collisions, independence};
use crate::hash::{HashFamily, MultiplyModPrime};
use crate::suite::results::{Experiment, Verdict};

type Hashes = fn(u64, &[u64]) -> Vec<u64>;

pub(crate) const SOUND: Hashes = |seed, keys| altered(seed, keys, |coefficients| coefficients);
pub(crate) const DROPPED_BYTE: Hashes = |seed, keys| {
    let keys: Vec<u64> = keys.iter().map(|key| key & !(0xff << 40)).collect();
    SOUND(seed, &keys)
};
const BIASED_COEFFICIENT: Hashes =
    |seed, keys| altered(seed, keys, |[low, high, b]| [low >> 2, high, b]);
const NO_ADDITIVE_TERM: Hashes = |seed, keys| altered(seed, keys, |[low, high, _]| [low, high, 0]);

fn altered(seed: u64, keys: &[u64], alter: fn([u64; 3]) -> [u64; 3]) -> Vec<u64> {
    let [a_low, a_high, b] = alter(MultiplyModPrime::from_seed(seed).coefficients());
    let function = MultiplyModPrime::from_coefficients(a_low, a_high, b);
    keys.iter().map(|&key| function.hash(key)).collect()
}

pub(super) fn experiment(effort: Effort, run: impl FnOnce(&mut Lab)) -> Experiment {
    let procedure = Procedure {
        id: "verify/test",
        title: "A test",
        explanation: "",
        run: |_| (),
    };
    let mut lab = Lab::new(procedure.id, 1, effort);
    run(&mut lab);
    procedure.write_up(lab)
}

/// Puts a family through the checks that the real `MultiplyModPrime` gets.
pub(crate) fn examine(hashes: Hashes) -> Experiment {
    experiment(Effort::Brief, |lab| {
        let family = AnyFamily::new("faulty", hashes, End::TopOf(MultiplyModPrime::BITS));
        collisions::examine(lab, family, Some(1.0), collisions::BUCKETS);
        independence::examine(lab, family, 2);
    })
}

pub(super) fn broken_claims(experiment: &Experiment) -> Vec<&str> {
    let broken = experiment
        .checks
        .iter()
        .filter(|check| check.verdict == Verdict::Broken);
    broken.map(|check| &*check.claim).collect()
}

pub(super) fn broken_subjects(experiment: &Experiment) -> Vec<String> {
    let broken = experiment
        .checks
        .iter()
        .filter(|check| check.verdict == Verdict::Broken);
    let mut subjects: Vec<String> = broken.map(|check| check.subject.clone()).collect();
    subjects.dedup();
    subjects
}

fn is_caught_by(hashes: Hashes, word: &str) -> bool {
    broken_claims(&examine(hashes))
        .iter()
        .any(|claim| claim.contains(word))
}

#[test]
fn the_sound_family_passes() {
    assert_eq!(broken_claims(&examine(SOUND)), [""; 0]);
}

#[test]
fn a_dropped_byte_is_caught() {
    assert!(is_caught_by(DROPPED_BYTE, "collides"));
}

#[test]
fn a_biased_coefficient_is_caught() {
    assert!(is_caught_by(BIASED_COEFFICIENT, "independent"));
}

#[test]
fn a_missing_additive_term_is_caught_though_the_family_stays_universal() {
    assert!(is_caught_by(NO_ADDITIVE_TERM, "independent"));
    assert!(!is_caught_by(NO_ADDITIVE_TERM, "collides"));
}
