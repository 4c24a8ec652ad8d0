//! Families with a deliberate fault, to show that the checks can fail.

use super::Effort;
use super::any_family::AnyFamily;
use super::lab::{Lab, Procedure};
use super::shipped::{collisions, independence};
use crate::hash::{HashFamily, MultiplyModPrime};
use crate::suite::results::{Experiment, Verdict};

pub(crate) const SOUND: u8 = 0;
pub(crate) const DROPPED_BYTE: u8 = 1;
const BIASED_COEFFICIENT: u8 = 2;
const NO_ADDITIVE_TERM: u8 = 3;

#[derive(Clone)]
struct Faulty<const FAULT: u8>(MultiplyModPrime);

impl<const FAULT: u8> HashFamily for Faulty<FAULT> {
    const BITS: u32 = 61;

    fn from_seed(seed: u64) -> Self {
        let [a_low, a_high, b] = MultiplyModPrime::from_seed(seed).coefficients();
        Faulty(match FAULT {
            BIASED_COEFFICIENT => MultiplyModPrime::from_coefficients(a_low >> 2, a_high, b),
            NO_ADDITIVE_TERM => MultiplyModPrime::from_coefficients(a_low, a_high, 0),
            _ => MultiplyModPrime::from_coefficients(a_low, a_high, b),
        })
    }

    fn hash(&self, key: u64) -> u64 {
        self.0.hash(if FAULT == DROPPED_BYTE {
            key & !(0xff << 40)
        } else {
            key
        })
    }
}

pub(super) fn experiment(run: fn(&mut Lab)) -> Experiment {
    let procedure = Procedure {
        id: "verify/test",
        title: "A test",
        explanation: "",
        run,
    };
    procedure.carry_out(1, Effort::Brief)
}

/// Puts a family through the checks that the real `MultiplyModPrime` gets.
pub(crate) fn examine<const FAULT: u8>() -> Experiment {
    experiment(|lab| {
        let family = AnyFamily::of::<Faulty<FAULT>>("faulty");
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

fn is_caught_by<const FAULT: u8>(word: &str) -> bool {
    broken_claims(&examine::<FAULT>())
        .iter()
        .any(|claim| claim.contains(word))
}

#[test]
fn the_sound_family_passes() {
    assert_eq!(broken_claims(&examine::<SOUND>()), [""; 0]);
}

#[test]
fn a_dropped_byte_is_caught() {
    assert!(is_caught_by::<DROPPED_BYTE>("collides"));
}

#[test]
fn a_biased_coefficient_is_caught() {
    assert!(is_caught_by::<BIASED_COEFFICIENT>("independent"));
}

#[test]
fn a_missing_additive_term_is_caught_though_the_family_stays_universal() {
    assert!(is_caught_by::<NO_ADDITIVE_TERM>("independent"));
    assert!(!is_caught_by::<NO_ADDITIVE_TERM>("collides"));
}
