//! What flipping one bit of a key does to its hash.
//!
//! For each input bit, hash many random keys with and without that bit flipped, and XOR the two
//! hashes. Under a random function the result is 64 fair and independent coins. The *bias* of a
//! coin that shows heads with frequency f is |2f - 1|: 0 if fair, 100% if it never varies.

use super::finding::{Finding, Input, Reading, Statistic};
use super::hashers::{AnyHash, hash_string};
use crate::hash::draws::Draws;
use crate::suite::results::HeatMap;
use crate::suite::verify::tolerance;

/// Enough to reach each way of reading a key that hashers commonly have.
const STRING_LENGTHS: [usize; 4] = [3, 8, 15, 40];

/// Which coins are examined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Coins {
    /// Whether an output bit flips.
    EachBit,
    /// Whether two output bits do the same.
    EachPair,
}

impl Coins {
    pub(super) fn statistic(self) -> Statistic {
        Statistic {
            name: "bias",
            show: |bias| format!("{}%", percent(bias)),
            meaning: match self {
                Coins::EachBit => "the greatest bias of one output bit",
                Coins::EachPair => "the greatest bias of two output bits to flip together",
            },
        }
    }

    /// Pairs cost 32 times as much to count, so fewer input bits are flipped.
    fn most_input_bits(self) -> usize {
        match self {
            Coins::EachBit => 64,
            Coins::EachPair => 13,
        }
    }

    fn heads(self, flips: &[u64]) -> Vec<usize> {
        match self {
            Coins::EachBit => ones_by_bit(flips, |flip| flip).to_vec(),
            Coins::EachPair => (1..=32)
                .flat_map(|apart| ones_by_bit(flips, |flip| flip ^ flip.rotate_left(apart)))
                .collect(),
        }
    }
}

/// Random keys of one length, end to end.
pub(super) struct RandomKeys {
    input: Input,
    length: usize,
    bytes: Vec<u8>,
}

impl RandomKeys {
    pub(super) fn of_each_length(count: usize, draws: &mut Draws) -> Vec<Self> {
        let strings = STRING_LENGTHS.map(|length| (Input::Strings, length));
        let keys = |(input, length)| RandomKeys {
            input,
            length,
            bytes: (0..count * length).map(|_| draws.bits() as u8).collect(),
        };
        let shapes = [(Input::Integers, 8)].into_iter().chain(strings);
        shapes.map(keys).collect()
    }

    fn count(&self) -> usize {
        self.bytes.len() / self.length
    }

    fn hashes(&self, function: &dyn AnyHash, flipped: Option<usize>) -> Vec<u64> {
        let mut bytes = self.bytes.clone();
        if let Some(bit) = flipped {
            for key in bytes.chunks_exact_mut(self.length) {
                key[bit / 8] ^= 1 << (bit % 8);
            }
        }
        if self.input == Input::Strings {
            let keys = bytes.chunks_exact(self.length);
            return keys.map(|key| hash_string(function, key)).collect();
        }
        let keys = bytes.as_chunks().0.iter();
        let keys: Vec<u64> = keys.map(|&key| u64::from_le_bytes(key)).collect();
        let mut hashes = vec![0; keys.len()];
        function.integers(&keys, &mut hashes);
        hashes
    }

    /// For input bits spread evenly from the first to the last, the bias of each coin.
    fn biases(&self, function: &dyn AnyHash, coins: Coins) -> Vec<Vec<f64>> {
        let (bits, unflipped) = (8 * self.length, self.hashes(function, None));
        let rows = bits.min(coins.most_input_bits());
        let row = |row: usize| {
            let mut flips = self.hashes(function, Some(row * (bits - 1) / (rows - 1)));
            for (flip, hash) in flips.iter_mut().zip(&unflipped) {
                *flip ^= hash;
            }
            let bias = |heads| (2.0 * heads as f64 / flips.len() as f64 - 1.0).abs();
            coins.heads(&flips).into_iter().map(bias).collect()
        };
        (0..rows).map(row).collect()
    }

    fn read(&self, biases: &[Vec<f64>], seeds: usize) -> Reading {
        let ways = 2 * biases.len() * biases[0].len() * STRING_LENGTHS.len() * seeds;
        let limit = 2.0 * tolerance::highest(0.5, self.count(), ways) - 1.0;
        Reading {
            keys: format!("random keys of {} bytes", self.length),
            value: greatest(biases),
            limit,
        }
    }
}

fn greatest(biases: &[Vec<f64>]) -> f64 {
    biases.iter().flatten().copied().fold(0.0, f64::max)
}

fn percent(bias: f64) -> u8 {
    (100.0 * bias).round() as u8
}

/// How many of the mapped values have each bit set.
fn ones_by_bit(values: &[u64], map: impl Fn(u64) -> u64) -> [usize; 64] {
    const LOW_BIT_OF_EACH_BYTE: u64 = u64::MAX / 255;
    let mut ones = [0; 64];
    // Each byte of a sum counts one bit, which makes eight additions a value instead of 64.
    for values in values.chunks(255) {
        let mut sums = [0u64; 8];
        for &value in values {
            let value = map(value);
            for (shift, sum) in sums.iter_mut().enumerate() {
                *sum += value >> shift & LOW_BIT_OF_EACH_BYTE;
            }
        }
        for (bit, ones) in ones.iter_mut().enumerate() {
            *ones += usize::from(sums[bit % 8].to_le_bytes()[bit / 8]);
        }
    }
    ones
}

/// The finding, and for single bits of integers the picture of the typical seed.
pub(super) fn examine(
    functions: &[Box<dyn AnyHash>],
    all_keys: &[RandomKeys],
    input: Input,
    coins: Coins,
) -> (Finding, Option<HeatMap>) {
    let (seeds, mut pictures) = (functions.len(), Vec::new());
    let mut readings = vec![Vec::new(); seeds];
    for (function, readings) in functions.iter().zip(&mut readings) {
        for keys in all_keys.iter().filter(|keys| keys.input == input) {
            let biases = keys.biases(&**function, coins);
            readings.push(keys.read(&biases, seeds));
            if input == Input::Integers && coins == Coins::EachBit {
                pictures.push(biases);
            }
        }
    }
    pictures.sort_by(|a, b| greatest(a).total_cmp(&greatest(b)));
    let in_percent = |row: &Vec<f64>| row.iter().copied().map(percent).collect();
    let picture = pictures.get(seeds / 2).map(|biases| HeatMap {
        title: String::new(),
        x_label: "bit of the hash".to_owned(),
        y_label: "flipped bit of a u64 key".to_owned(),
        value_label: "bias: 0% flips half the time, 100% always or never".to_owned(),
        rows: biases.iter().map(in_percent).collect(),
    });
    (Finding::new(coins.statistic(), readings), picture)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bits_are_counted_as_one_at_a_time() {
        let mut draws = Draws::new(1);
        let values: Vec<u64> = (0..600).map(|_| draws.bits() | 1 << 9).collect();
        let plainly = |bit| values.iter().filter(|&value| value >> bit & 1 == 1).count();
        assert_eq!(
            ones_by_bit(&values, |value| value),
            std::array::from_fn(plainly)
        );
    }
}
