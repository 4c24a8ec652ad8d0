//! Sets of distinct keys that are much alike, which is what exposes a weak hasher.
//!
//! Each generator gives its simplest keys first and stops at `limit`, so a smaller set keeps the
//! structure of a larger one.

use super::finding::Input;
use crate::hash::draws::Draws;

pub(super) enum KeyList {
    Integers(Vec<u64>),
    Strings(Vec<Vec<u8>>),
}

pub(super) struct SimilarKeys {
    pub name: String,
    pub keys: KeyList,
}

impl SimilarKeys {
    pub(super) fn input(&self) -> Input {
        match self.keys {
            KeyList::Integers(_) => Input::Integers,
            KeyList::Strings(_) => Input::Strings,
        }
    }
}

/// Takes the most keys that a set may have, and a source of randomness.
pub(super) type Generator = fn(usize, &mut Draws) -> Vec<SimilarKeys>;

fn strings(name: impl Into<String>, keys: Vec<Vec<u8>>) -> SimilarKeys {
    SimilarKeys {
        name: name.into(),
        keys: KeyList::Strings(keys),
    }
}

/// Reads keys of eight bytes as integers.
fn integers(name: impl Into<String>, keys: Vec<Vec<u8>>) -> SimilarKeys {
    let read = |key: Vec<u8>| u64::from_le_bytes(key.try_into().expect("a key of eight bytes"));
    SimilarKeys {
        name: name.into(),
        keys: KeyList::Integers(keys.into_iter().map(read).collect()),
    }
}

pub(super) fn sparse(limit: usize, _: &mut Draws) -> Vec<SimilarKeys> {
    let of_length = |length| strings(format!("{length} bytes"), fewest_bits(length, limit));
    let mut sets = vec![integers("64 bits", fewest_bits(8, limit))];
    sets.extend([3, 8, 16, 44].map(of_length));
    sets
}

/// Breadth first: each key's children set one more bit, above its highest.
fn fewest_bits(length: usize, limit: usize) -> Vec<Vec<u8>> {
    let (mut keys, mut lowest_free) = (vec![vec![0; length]], vec![0]);
    let mut parent = 0;
    while parent < keys.len() && keys.len() < limit {
        for bit in (lowest_free[parent]..8 * length).take(limit - keys.len()) {
            let mut key = keys[parent].clone();
            key[bit / 8] |= 1 << (bit % 8);
            keys.push(key);
            lowest_free.push(bit + 1);
        }
        parent += 1;
    }
    keys
}

pub(super) fn two_bytes(limit: usize, _: &mut Draws) -> Vec<SimilarKeys> {
    let of_length = |length| strings(format!("{length} bytes"), two_set_bytes(length, limit));
    let mut sets = vec![integers("64 bits", two_set_bytes(8, limit))];
    sets.extend([2, 7, 20, 100].map(of_length));
    sets
}

/// Every pair of places, with ever more values.
fn two_set_bytes(length: usize, limit: usize) -> Vec<Vec<u8>> {
    // An odd multiplier visits every byte, and the first few already differ in their high bits.
    let value = |rank: u8| rank.wrapping_mul(73);
    let mut keys = Vec::new();
    for (a, b) in (1..=255).flat_map(|a| (1..=a).map(move |b| (a, b))) {
        for (i, j) in (0..length).flat_map(|i| (0..length).map(move |j| (i, j))) {
            if keys.len() == limit {
                return keys;
            }
            if i < j || (i > j && a != b) {
                let mut key = vec![0; length];
                (key[i], key[j]) = (value(a), value(b));
                keys.push(key);
            }
        }
    }
    keys
}

pub(super) fn cyclic(limit: usize, draws: &mut Draws) -> Vec<SimilarKeys> {
    let mut repeated = |length: usize, times: usize| {
        let key = |_| draws.bits().to_le_bytes()[..length].repeat(times);
        let mut keys: Vec<Vec<u8>> = (0..limit).map(key).collect();
        keys.sort_unstable();
        keys.dedup();
        (format!("{length} bytes {times} times"), keys)
    };
    let (name, keys) = repeated(4, 2);
    let mut sets = vec![integers(name, keys)];
    sets.extend([(3, 4), (4, 4), (8, 8)].map(|(length, times)| {
        let (name, keys) = repeated(length, times);
        strings(name, keys)
    }));
    sets
}

pub(super) fn permuted_blocks(limit: usize, _: &mut Draws) -> Vec<SimilarKeys> {
    let of = |length: usize, values: &[u128]| {
        let block = |value: &u128| value.to_le_bytes()[..length].to_vec();
        sequences(&values.iter().map(block).collect::<Vec<_>>(), limit)
    };
    let byte = |key: usize, place: usize| [0, 1, 0x40, 0x80][key >> (2 * place) & 3];
    let eight_bytes = |key| (0..8).map(|place| byte(key, place)).collect();
    vec![
        integers(
            "bytes of 4 values",
            (0..limit.min(1 << 16)).map(eight_bytes).collect(),
        ),
        strings("4-byte blocks of 0 to 7", of(4, &[0, 1, 2, 3, 4, 5, 6, 7])),
        strings("4-byte blocks of 0 or the top bit", of(4, &[0, 1 << 31])),
        strings("8-byte blocks of 0 or the top bit", of(8, &[0, 1 << 63])),
        strings("16-byte blocks of 0 or 1", of(16, &[0, 1])),
    ]
}

/// Every sequence of the blocks, shortest first.
fn sequences(blocks: &[Vec<u8>], limit: usize) -> Vec<Vec<u8>> {
    let mut keys = vec![Vec::new()];
    for child in 0..limit - 1 {
        let (parent, block) = (child / blocks.len(), &blocks[child % blocks.len()]);
        keys.push([&keys[parent][..], block].concat());
    }
    keys
}

pub(super) fn zero_padded(limit: usize, _: &mut Draws) -> Vec<SimilarKeys> {
    let shifted = |bits: u32| SimilarKeys {
        name: format!("a counter above {bits} zero bits"),
        keys: KeyList::Integers((0..limit.min(1 << 16) as u64).map(|n| n << bits).collect()),
    };
    let padded = |at_start: bool| {
        let key = |index: usize| {
            let (zeros, byte) = (index / 255, (index % 255 + 1) as u8);
            let mut key = vec![0; zeros + 1];
            key[if at_start { 0 } else { zeros }] = byte;
            key
        };
        let only_zeros = (0..limit / 32).map(|length| vec![0; length]);
        only_zeros.chain((0..).map(key)).take(limit).collect()
    };
    vec![
        shifted(0),
        shifted(24),
        shifted(48),
        strings("one byte, then zeros", padded(true)),
        strings("zeros, then one byte", padded(false)),
    ]
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn no_set_repeats_a_key() {
        const LIMIT: usize = 1500;
        for generate in [sparse, two_bytes, cyclic, permuted_blocks, zero_padded] {
            for set in generate(LIMIT, &mut Draws::new(1)) {
                let (all, distinct) = match &set.keys {
                    KeyList::Integers(keys) => {
                        (keys.len(), keys.iter().collect::<HashSet<_>>().len())
                    }
                    KeyList::Strings(keys) => {
                        (keys.len(), keys.iter().collect::<HashSet<_>>().len())
                    }
                };
                assert_eq!(all, distinct, "{}", set.name);
                assert!((LIMIT - 5..=LIMIT).contains(&all), "{}", set.name);
            }
        }
    }

    #[test]
    fn a_generator_that_runs_out_has_given_every_key() {
        assert_eq!(fewest_bits(1, 1000).len(), 256);
        assert_eq!(two_set_bytes(2, 1 << 16).len(), 255 * 255);
    }
}
