//! Families as values, so that one experiment can loop over them and is compiled once.

use std::hash::BuildHasher;

use crate::hash::{HashFamily, MultiplyModPrime, MultiplyShift, Tabulation};
use crate::suite::textbook::{Ahash, Foldhash, Rapidhash, RustcHash};

#[derive(Clone, Copy)]
pub(crate) struct AnyFamily {
    pub name: &'static str,
    /// Draws a function from the seed, and hashes each key.
    hashes: fn(u64, &[u64]) -> Vec<u64>,
    end: End,
}

/// The bits of a hash that choose its bucket.
#[derive(Clone, Copy)]
pub(super) enum End {
    /// The top ones of a value with so many bits.
    TopOf(u32),
    Bottom,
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
        let hashes = |seed, keys: &[u64]| batch(&H::from_seed(seed), keys);
        AnyFamily::new(name, hashes, End::TopOf(H::BITS))
    }

    pub(super) const fn new(
        name: &'static str,
        hashes: fn(u64, &[u64]) -> Vec<u64>,
        end: End,
    ) -> Self {
        AnyFamily { name, hashes, end }
    }

    /// Draws a function from the seed, and gives each key's bucket out of `count`.
    pub(super) fn buckets(&self, seed: u64, keys: &[u64], count: usize) -> Vec<usize> {
        let bucket = |hash: u64| {
            let on_top = match self.end {
                End::TopOf(bits) => hash << (64 - bits),
                End::Bottom => hash.reverse_bits(),
            };
            ((u128::from(on_top) * count as u128) >> 64) as usize
        };
        (self.hashes)(seed, keys).into_iter().map(bucket).collect()
    }
}

pub(super) fn each_hash(state: &impl BuildHasher, keys: &[u64]) -> Vec<u64> {
    keys.iter().map(|key| state.hash_one(key)).collect()
}

pub(super) fn batch(function: &impl HashFamily, keys: &[u64]) -> Vec<u64> {
    let mut hashes = vec![0; keys.len()];
    function.hash_batch(keys, &mut hashes);
    hashes
}
