//! Key sets made from a seed.

use rand::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

use super::KeySet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pattern {
    Random,
    Sequential,
    /// Multiples of 4096, like the addresses of pages.
    Strided,
    /// A counter in the top bits, and zeros below.
    HighBits,
}

impl Pattern {
    pub(crate) const ALL: [Pattern; 4] = [
        Pattern::Random,
        Pattern::Sequential,
        Pattern::Strided,
        Pattern::HighBits,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Pattern::Random => "u64-random",
            Pattern::Sequential => "u64-sequential",
            Pattern::Strided => "u64-strided",
            Pattern::HighBits => "u64-high-bits",
        }
    }

    pub(crate) fn keys(self, n: usize, seed: u64) -> KeySet<u64> {
        let spare_bits = (2 * n as u64).leading_zeros();
        KeySet::generate(n, |index| match self {
            Pattern::Random => distinct_random(index, seed),
            Pattern::Sequential => index,
            Pattern::Strided => index * 4096,
            Pattern::HighBits => index << spare_bits,
        })
    }
}

/// SplitMix64's output is a one-to-one function of its state, so no key repeats.
fn distinct_random(index: u64, seed: u64) -> u64 {
    let start = SplitMix64::seed_from_u64(seed).next_u64();
    SplitMix64::seed_from_u64(start.wrapping_add(index)).next_u64()
}

pub(crate) fn random_u32(n: usize, seed: u64) -> KeySet<u32> {
    // A Feistel network is one to one whatever its round function.
    KeySet::generate(n, |index| {
        let halves = (0..4).fold((index >> 16, index & 0xffff), |(left, right), round| {
            (
                right,
                left ^ distinct_random(right << 2 | round, seed) >> 48,
            )
        });
        (halves.0 << 16 | halves.1) as u32
    })
}

/// Web addresses of 24 to 46 bytes.
pub(crate) fn addresses(n: usize, seed: u64) -> KeySet<String> {
    KeySet::generate(n, |index| {
        let random = distinct_random(index, seed);
        format!(
            "https://example.org/{:x}/{index:02}",
            random >> (random % 60)
        )
    })
}

pub(crate) fn random_bytes(len: usize, seed: u64) -> Vec<u8> {
    let mut bytes = vec![0; len];
    Xoshiro256PlusPlus::seed_from_u64(seed).fill_bytes(&mut bytes);
    bytes
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::hash::Hash;

    use super::*;

    fn assert_distinct<K: Hash + Eq>(keys: KeySet<K>, n: usize) {
        assert_eq!((keys.present, keys.all.len()), (n, 2 * n));
        assert_eq!(keys.all.iter().collect::<HashSet<_>>().len(), 2 * n);
    }

    #[test]
    fn no_key_repeats() {
        for n in [1, 1024, 100_000] {
            Pattern::ALL
                .into_iter()
                .for_each(|pattern| assert_distinct(pattern.keys(n, 3), n));
            assert_distinct(random_u32(n, 3), n);
            assert_distinct(addresses(n, 3), n);
        }
    }
}
