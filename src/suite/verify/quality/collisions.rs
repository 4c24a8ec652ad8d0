//! Colliding pairs of keys, against the number that a random function gives.
//!
//! The keys go into an imagined table like hashbrown's, the smallest with a slot for each. Such a
//! table takes a key's index from the low bits of its hash, and then compares a tag, the top bits,
//! with those of a group of neighbouring slots.

use super::finding::{Finding, Input, Reading, Statistic};
use super::hashers::{AnyHash, hash_string};
use super::key_sets::{KeyList, SimilarKeys};
use crate::suite::verify::tolerance;

const TAG_BITS: u32 = 7;
/// A group is 16 slots.
const GROUP_BITS: u32 = 4;

pub(super) const STATISTICS: [Statistic; 3] = [
    Statistic {
        name: "full",
        show: |pairs| count(pairs as usize),
        meaning: "pairs with the same 64 bits",
    },
    Statistic {
        name: "index",
        show: times,
        meaning: "pairs with the same index (low bits), over expectation",
    },
    Statistic {
        name: "tag",
        show: times,
        meaning: "pairs in 16 neighbouring slots with the same tag (top 7 bits), over expectation",
    },
];

pub(super) fn examine(
    functions: &[Box<dyn AnyHash>],
    sets: &[SimilarKeys],
    input: Input,
) -> Vec<Finding> {
    let sets: Vec<&SimilarKeys> = sets.iter().filter(|set| set.input() == input).collect();
    let ways = sets.len() * functions.len();
    let mut readings = STATISTICS.map(|_| vec![Vec::new(); functions.len()]);
    for (seed, function) in functions.iter().enumerate() {
        for set in &sets {
            let read = read(hashes(&**function, &set.keys), &set.name, ways);
            for (readings, reading) in readings.iter_mut().zip(read) {
                readings[seed].push(reading);
            }
        }
    }
    let both = STATISTICS.into_iter().zip(readings);
    both.map(|(statistic, readings)| Finding::new(statistic, readings))
        .collect()
}

fn hashes(function: &dyn AnyHash, keys: &KeyList) -> Vec<u64> {
    match keys {
        KeyList::Integers(keys) => {
            let mut hashes = vec![0; keys.len()];
            function.integers(keys, &mut hashes);
            hashes
        }
        KeyList::Strings(keys) => keys.iter().map(|key| hash_string(function, key)).collect(),
    }
}

/// Each of the statistics. `ways` is the number of readings that share one false-alarm budget.
fn read(mut hashes: Vec<u64>, keys: &str, ways: usize) -> [Reading; 3] {
    let slots = hashes.len().next_power_of_two();
    let (index_bits, all) = (slots.ilog2(), hashes.len() * (hashes.len() - 1) / 2);
    let (mut keys_at, mut same_index) = (vec![0u32; slots], 0);
    for hash in &mut hashes {
        let earlier = &mut keys_at[*hash as usize & (slots - 1)];
        same_index += *earlier as usize;
        *earlier += 1;
        *hash = group_then_tag(*hash, index_bits);
    }
    hashes.sort_unstable();
    let group_bits = index_bits - GROUP_BITS;
    let [same_group, same_tag, same] =
        [group_bits, group_bits + TAG_BITS, 64].map(|bits| pairs_with_same_top(&hashes, bits));
    let over_expectation = |pairs: usize, among: usize, bits: u32| {
        let chance = 0.5f64.powi(bits as i32);
        Reading {
            keys: keys.to_owned(),
            value: pairs as f64 / among as f64 / chance,
            limit: tolerance::highest(chance, among, ways) / chance,
        }
    };
    [
        Reading {
            keys: keys.to_owned(),
            value: same as f64,
            // One pair is too many: a random function has it about once in 10^10 sets.
            limit: 0.0,
        },
        over_expectation(same_index, all, index_bits),
        over_expectation(same_tag, same_group, TAG_BITS),
    ]
}

/// Rearranges the bits so that one sort brings together equal groups, tags and whole values.
fn group_then_tag(hash: u64, index_bits: u32) -> u64 {
    let within_group = (1 << GROUP_BITS) - 1;
    let group = (hash & ((1 << index_bits) - 1)) >> GROUP_BITS;
    let tag_and_rest = hash >> index_bits << GROUP_BITS | hash & within_group;
    group << (64 - (index_bits - GROUP_BITS)) | tag_and_rest
}

fn pairs_with_same_top(sorted: &[u64], bits: u32) -> usize {
    let (mut pairs, mut equal_before) = (0, 0);
    for neighbours in sorted.windows(2) {
        let is_equal = (neighbours[0] ^ neighbours[1]) >> (64 - bits) == 0;
        equal_before = (equal_before + 1) * usize::from(is_equal);
        pairs += equal_before;
    }
    pairs
}

fn times(ratio: f64) -> String {
    match ratio {
        ..9.995 => format!("{ratio:.2}x"),
        _ => format!("{}x", count(ratio.round() as usize)),
    }
}

/// In at most four characters.
fn count(value: usize) -> String {
    match value {
        ..10_000 => value.to_string(),
        10_000..1_000_000 => format!("{}k", value / 1000),
        1_000_000..1_000_000_000 => format!("{}M", value / 1_000_000),
        _ => format!("{}G", value / 1_000_000_000),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::draws::Draws;

    #[test]
    fn pairs_are_counted_as_by_comparing_every_two() {
        let mut draws = Draws::new(1);
        let mut values: Vec<u64> = (0..200).map(|_| draws.bits() & 0xf3 << 56).collect();
        values.sort_unstable();
        for bits in [1, 4, 7, 64] {
            let top = |index: usize| values[index] >> (64 - bits);
            let earlier = |index| (0..index).filter(|&other| top(other) == top(index)).count();
            let pairs: usize = (0..values.len()).map(earlier).sum();
            assert_eq!(pairs_with_same_top(&values, bits), pairs);
        }
    }

    #[test]
    fn each_statistic_reads_its_own_bits() {
        let shown = |hash: fn(u64) -> u64| {
            let readings = read((0..1024).map(hash).collect(), "", 1);
            [0, 1, 2].map(|which| (STATISTICS[which].show)(readings[which].value))
        };
        assert_eq!(shown(|n| n), ["0", "0.00x", "128x"]);
        assert_eq!(shown(|n| n | n << 57), ["0", "0.00x", "0.00x"]);
        assert_eq!(shown(|n| n << 10), ["0", "1024x", "128x"]);
        assert_eq!(shown(|n| n.max(2)), ["3", "0.01x", "128x"]);
    }

    /// The limits treat pairs as independent coins, which they are only two at a time.
    #[test]
    fn random_values_stay_well_within_the_limits() {
        let mut draws = Draws::new(2);
        for _ in 0..100 {
            let values = (0..1024).map(|_| draws.bits()).collect();
            for Reading { value, limit, .. } in &read(values, "", 1)[1..] {
                assert!(value - 1.0 < 0.7 * (limit - 1.0), "{value} {limit}");
            }
        }
    }
}
