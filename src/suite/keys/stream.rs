//! Query streams, with the answers that any correct table must give.

use std::cell::Cell;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{KeySet, value_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Queries {
    /// Uniform over the keys present, or in the order of the file that they came from.
    Hits,
    Misses,
    /// A coin decides each.
    HalfHits,
    /// Hits, the key of rank r with probability about proportional to 1/r.
    Zipf,
}

/// Queries in windows of equal length. Samples take the windows in turn, so that none finds its
/// cache lines or its branches prepared by the sample before.
pub(crate) struct Stream<K> {
    keys: Vec<K>,
    /// The sum of the values that each window finds, worked out without a table.
    sums: Vec<u64>,
    turn: Cell<usize>,
}

impl<K: Clone> Stream<K> {
    pub(crate) fn new(
        set: &KeySet<K>,
        queries: Queries,
        window: usize,
        windows: usize,
        seed: u64,
    ) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (present, total) = (set.present, set.all.len());
        let mut index_at = |position: usize| match (&set.file_order, queries) {
            (Some(order), _) => {
                // The windows of a long file are spread over all of it.
                let stride = window.max(order.len() / windows);
                order[(position / window * stride + position % window) % order.len()] as usize
            }
            (None, Queries::Zipf) => {
                let rank = (present as f64 + 1.0).powf(rng.random()) as u64;
                // Scattered, or the popular keys would be those inserted first.
                (rank * 2_654_435_761 % present as u64) as usize
            }
            (None, Queries::Misses) => rng.random_range(present..total),
            (None, Queries::HalfHits) if rng.random() => rng.random_range(present..total),
            (None, _) => rng.random_range(0..present),
        };
        let indices: Vec<usize> = (0..window * windows).map(&mut index_at).collect();
        let sum = |window: &[usize]| {
            let hits = window.iter().filter(|&&index| index < present);
            hits.fold(0_u64, |sum, &index| sum.wrapping_add(value_of(index)))
        };
        Stream {
            keys: indices
                .iter()
                .map(|&index| set.all[index].clone())
                .collect(),
            sums: indices.chunks(window).map(sum).collect(),
            turn: Cell::new(0),
        }
    }

    /// Moves on to the next window.
    pub(crate) fn advance(&self) {
        self.turn.set((self.turn.get() + 1) % self.sums.len());
    }

    pub(crate) fn window(&self) -> &[K] {
        let len = self.keys.len() / self.sums.len();
        &self.keys[self.turn.get() * len..][..len]
    }

    pub(crate) fn expected_sum(&self) -> u64 {
        self.sums[self.turn.get()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::suite::keys::Pattern;

    #[test]
    fn streams_hit_as_often_as_they_say() {
        let set = Pattern::Sequential.keys(1000, 1);
        for (queries, hits) in [
            (Queries::Hits, 4000..4001),
            (Queries::Zipf, 4000..4001),
            (Queries::Misses, 0..1),
            (Queries::HalfHits, 1800..2200),
        ] {
            let stream = Stream::new(&set, queries, 4000, 2, 1);
            assert!(hits.contains(&stream.window().iter().filter(|&&key| key < 1000).count()));
        }
    }

    #[test]
    fn a_file_is_queried_in_its_own_order_with_its_repeats() {
        let set = KeySet::from_lines([7, 5, 7].into_iter(), |key: u64| key);
        let stream = Stream::new(&set, Queries::Hits, 4, 2, 1);
        assert_eq!(stream.window(), [7, 5, 7, 7]);
        assert_eq!(
            stream.expected_sum(),
            value_of(0).wrapping_mul(3).wrapping_add(value_of(1))
        );
        stream.advance();
        assert_eq!(stream.window(), [5, 7, 7, 5]);
    }
}
