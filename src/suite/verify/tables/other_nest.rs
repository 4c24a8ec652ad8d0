use crate::suite::verify::enumeration::{Fraction, digits};
use crate::suite::verify::lab::{Lab, Plan};

pub(crate) const PLAN: Plan = Plan {
    id: "verify/T2/other-nest",
    title: "An evicted key must move to its other nest",
    explanation: "We list every way to give four keys two nests each, out of four. Sending an evicted \
        key to its other nest places every set that fits. Starting again from its first function \
        can put it back where it came from, and two keys then evict each other for ever.",
    run,
};

const NESTS: usize = 4;
const KEYS: usize = 4;

type Pair = [usize; 2];

/// Tries every choice of nests.
fn fits(keys: &[Pair], taken: usize) -> bool {
    let Some((pair, rest)) = keys.split_first() else {
        return true;
    };
    pair.iter()
        .any(|nest| taken & (1 << nest) == 0 && fits(rest, taken | (1 << nest)))
}

/// A key takes an empty nest if it has one. If not, an evicted key goes where `next` says.
fn places(keys: &[Pair], next: fn(Pair, usize) -> usize) -> bool {
    let mut nests: [Option<Pair>; NESTS] = [None; NESTS];
    keys.iter().all(|&newcomer| {
        let (mut key, mut at) = (newcomer, newcomer[0]);
        // Far more moves than any walk that ends.
        for _ in 0..4 * KEYS {
            at = key
                .into_iter()
                .find(|&nest| nests[nest].is_none())
                .unwrap_or(at);
            let Some(evicted) = nests[at].replace(key) else {
                return true;
            };
            (key, at) = (evicted, next(evicted, at));
        }
        false
    })
}

fn run(lab: &mut Lab) {
    let pairs = NESTS * NESTS;
    let set = |number| {
        digits(number, pairs, KEYS as u32)
            .map(|pair| [pair / NESTS, pair % NESTS])
            .collect()
    };
    let sets: Vec<Vec<Pair>> = (0..pairs.pow(KEYS as u32))
        .map(set)
        .filter(|keys: &Vec<Pair>| fits(keys, 0))
        .collect();
    let failures = |next| {
        Fraction::new(
            sets.iter().filter(|keys| !places(keys, next)).count(),
            sets.len(),
        )
    };
    let claim = "share of the sets that fit but are not placed";
    lab.about("eviction to the other nest");
    lab.equal(
        claim,
        0.into(),
        failures(|[first, second], at| first + second - at),
    );
    lab.about("eviction that restarts from the first function");
    lab.refute(claim, 0.into(), failures(|[first, _], _| first));
}
