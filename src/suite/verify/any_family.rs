//! Families as values, so that one experiment can loop over them.

use crate::hash::{HashFamily, MultiplyModPrime, MultiplyShift, Tabulation};
use crate::suite::textbook::{Ahash, Foldhash, Rapidhash, RustcHash, scale};

#[derive(Clone, Copy)]
pub(crate) struct AnyFamily {
    pub name: &'static str,
    /// Draws a function from the seed, and gives each key's bucket out of so many.
    pub buckets: fn(u64, &[u64], usize) -> Vec<usize>,
    /// Draws a function, and counts the keys on which `hash` and `hash_batch` differ.
    pub disagreements: fn(u64, &[u64]) -> usize,
}

pub(super) const TABULATION: AnyFamily = AnyFamily::of::<Tabulation>("Tabulation");
pub(super) const MULTIPLY_SHIFT: AnyFamily = AnyFamily::of::<MultiplyShift>("MultiplyShift");
pub(super) const MULTIPLY_MOD_PRIME: AnyFamily =
    AnyFamily::of::<MultiplyModPrime>("MultiplyModPrime");
pub(super) const HEURISTICS: [AnyFamily; 4] = [
    AnyFamily::of::<Ahash>("ahash"),
    AnyFamily::of::<Foldhash>("foldhash"),
    AnyFamily::of::<RustcHash>("rustc-hash"),
    AnyFamily::of::<Rapidhash>("rapidhash"),
];

impl AnyFamily {
    pub(super) const fn of<H: HashFamily>(name: &'static str) -> Self {
        AnyFamily {
            name,
            buckets: |seed, keys, count| {
                let hashes = batch(&H::from_seed(seed), keys).into_iter();
                hashes.map(|hash| scale::<H>(hash, count)).collect()
            },
            disagreements: |seed, keys| {
                let function = H::from_seed(seed);
                let pairs = keys.iter().zip(batch(&function, keys));
                pairs
                    .filter(|&(&key, hash)| function.hash(key) != hash)
                    .count()
            },
        }
    }
}

pub(super) fn batch(function: &impl HashFamily, keys: &[u64]) -> Vec<u64> {
    let mut hashes = vec![0; keys.len()];
    function.hash_batch(keys, &mut hashes);
    hashes
}
