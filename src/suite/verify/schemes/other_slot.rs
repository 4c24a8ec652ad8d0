use crate::suite::verify::enumeration::{Fraction, digits};
use crate::suite::verify::lab::{Lab, Procedure};

pub(crate) const PROCEDURE: Procedure = Procedure {
    id: "verify/T2/other-nest",
    title: "An evicted key must move to its other slot",
    explanation: "We list every way to give up to four keys two slots each, out of four. Sending an evicted \
        key to its other slot places every set that fits. Starting again from its first function \
        can put it back where it came from, and two keys then evict each other for ever.",
    run,
};

const SLOTS: usize = 4;

type Choices = [usize; 2];

/// Tries every choice of slots.
fn fits(keys: &[Choices], taken: usize) -> bool {
    let Some((pair, rest)) = keys.split_first() else {
        return true;
    };
    pair.iter()
        .any(|slot| taken & (1 << slot) == 0 && fits(rest, taken | (1 << slot)))
}

/// A key takes an empty slot if it has one. If not, an evicted key goes where `next` says.
fn places(keys: &[Choices], next: fn(Choices, usize) -> usize) -> bool {
    let mut slots: [Option<Choices>; SLOTS] = [None; SLOTS];
    keys.iter().all(|&newcomer| {
        let (mut key, mut at) = (newcomer, newcomer[0]);
        // Far more moves than any walk that ends.
        for _ in 0..4 * keys.len() {
            at = key
                .into_iter()
                .find(|&slot| slots[slot].is_none())
                .unwrap_or(at);
            let Some(evicted) = slots[at].replace(key) else {
                return true;
            };
            (key, at) = (evicted, next(evicted, at));
        }
        false
    })
}

fn run(lab: &mut Lab) {
    let (pairs, keys) = (SLOTS * SLOTS, lab.by_effort([3, 4, 4]));
    let set = |number| {
        digits(number, pairs, keys)
            .map(|pair| [pair / SLOTS, pair % SLOTS])
            .collect()
    };
    let sets: Vec<Vec<Choices>> = (0..pairs.pow(keys))
        .map(set)
        .filter(|keys: &Vec<Choices>| fits(keys, 0))
        .collect();
    let failures = |next| {
        Fraction::new(
            sets.iter().filter(|keys| !places(keys, next)).count(),
            sets.len(),
        )
    };
    let claim = "share of the sets that fit but are not placed";
    lab.about("eviction to the other slot");
    lab.equal(
        claim,
        0.into(),
        failures(|[first, second], at| first + second - at),
    );
    lab.about("eviction that restarts from the first function");
    lab.refute(claim, 0.into(), failures(|[first, _], _| first));
}
