//! A sequence of operations on a key set, with its answers worked out without a table.

use std::collections::VecDeque;
use std::hash::Hash;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::operations::{Mix, Operation};
use super::set::{KeySet, value_of};
use crate::suite::results::ReplaySummary;

/// One call on a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    LookUp,
    /// Of a key that the table lacks.
    Insert,
    /// Of a key that the table holds.
    Overwrite,
    Remove,
    Increment,
}

pub(crate) struct Sequence {
    /// Each with the index of its key in the set.
    pub steps: Vec<(Step, u32)>,
    /// The sum of the values that the lookups and removals find.
    pub checksum: u64,
    /// What each key of the set has in the end, or 0.
    pub values: Vec<u64>,
    pub summary: ReplaySummary,
    entries: u64,
}

impl Sequence {
    /// The first operations of a trace, on a table that starts empty.
    pub(crate) fn from_trace<K>(set: &KeySet<K>, trace: &[Operation], length: usize) -> Self {
        let mut sequence = Self::starting_with(0, set.all.len(), "trace");
        let order = set.file_order.as_deref().unwrap_or_default();
        for (&operation, &key) in trace.iter().zip(order).take(length) {
            sequence.push(operation, key);
        }
        sequence.summary.left_out = (trace.len() - sequence.steps.len()) as u64;
        sequence
    }

    /// Up to `length` operations drawn by weight, on a table that starts with the present keys.
    ///
    /// Hits follow the file, so that its frequent keys stay frequent. A removal takes any key, and
    /// an insert the one that has been absent longest.
    pub(crate) fn from_mix<K: Hash + Eq>(
        set: &KeySet<K>,
        mix: Mix,
        length: usize,
        seed: u64,
    ) -> Self {
        let mut sequence = Self::starting_with(set.present, set.all.len(), "mix");
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut lines = set.file_order.iter().flatten().copied().cycle();
        let mut held: Vec<u32> = (0..set.present as u32).collect();
        let mut seen = hashbrown::HashSet::new();
        let mut absent: VecDeque<u32> = (set.present as u32..set.all.len() as u32)
            .filter(|&key| seen.insert(&set.all[key as usize]))
            .collect();

        for _ in 0..length.min(mix.longest(held.len(), absent.len())) {
            let draw: f64 = rng.random();
            let mut any = |count: usize| (count > 0).then(|| rng.random_range(0..count));
            // With a handful of keys there may be none to draw, and the operation is dropped.
            let (operation, key) = if draw < mix.hits {
                let line = (lines.next()).filter(|&key| sequence.values[key as usize] != 0);
                (
                    Operation::Get,
                    line.or_else(|| Some(held[any(held.len())?])),
                )
            } else if draw < mix.hits + mix.misses {
                (Operation::Get, any(absent.len()).map(|at| absent[at]))
            } else if draw < 1.0 - mix.removals {
                let key = absent.pop_front();
                held.extend(key);
                (Operation::Set, key)
            } else {
                let key = any(held.len()).map(|at| held.swap_remove(at));
                absent.extend(key);
                (Operation::Delete, key)
            };
            if let Some(key) = key {
                sequence.push(operation, key);
            }
        }
        sequence
    }

    /// The value that the step at `position` stores. It differs from any that the key had before.
    pub(crate) fn stored_at(&self, position: usize) -> u64 {
        value_of(self.values.len() + position)
    }

    fn starting_with(entries: usize, keys: usize, source: &str) -> Self {
        let mut values: Vec<u64> = (0..entries).map(value_of).collect();
        values.resize(keys, 0);
        Sequence {
            steps: Vec::new(),
            checksum: 0,
            values,
            summary: ReplaySummary {
                source: source.to_owned(),
                first_entries: entries as u64,
                most_entries: entries as u64,
                ..ReplaySummary::default()
            },
            entries: entries as u64,
        }
    }

    fn push(&mut self, operation: Operation, key: u32) {
        let (old, stored) = (self.values[key as usize], self.stored_at(self.steps.len()));
        let summary = &mut self.summary;
        let (step, count, new) = match (operation, old) {
            (Operation::Get, 0) => (Step::LookUp, &mut summary.misses, old),
            (Operation::Get, _) => (Step::LookUp, &mut summary.hits, old),
            (Operation::Set, 0) => (Step::Insert, &mut summary.inserts, stored),
            (Operation::Set, _) => (Step::Overwrite, &mut summary.overwrites, stored),
            (Operation::Delete, _) => (Step::Remove, &mut summary.removals, 0),
            (Operation::Increment, _) => (Step::Increment, &mut summary.increments, old + 1),
        };
        *count += 1;
        if matches!(step, Step::LookUp | Step::Remove) {
            self.checksum = self.checksum.wrapping_add(old);
        }
        self.entries = self.entries + u64::from(new != 0) - u64::from(old != 0);
        summary.most_entries = summary.most_entries.max(self.entries);
        self.values[key as usize] = new;
        self.steps.push((step, key));
    }
}

impl Mix {
    /// The operations after which unequal inserts and removals have used up the keys that they
    /// draw from, or half of them where lookups need those keys too.
    fn longest(self, held: usize, absent: usize) -> usize {
        let growth = self.inserts - self.removals;
        let (keys, lookups) = match growth > 0.0 {
            true => (absent, self.misses),
            false => (held, self.hits),
        };
        let usable = keys as f64 * if lookups > 0.0 { 0.5 } else { 1.0 };
        (usable / growth.abs()).ceil() as usize
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    fn set_of(lines: &[u64]) -> KeySet<u64> {
        // Neighbours share an absent key, as keys of a file may.
        KeySet::from_lines(lines.iter(), usize::MAX, |key| key / 2 + (1 << 40)).0
    }

    fn check_against_std(set: &KeySet<u64>, sequence: &Sequence) {
        let first = set.all.iter().take(sequence.summary.first_entries as usize);
        let mut map: HashMap<u64, u64> = first.copied().zip((0..).map(value_of)).collect();
        let (mut sum, mut most) = (0_u64, map.len());
        for (position, &(step, key)) in sequence.steps.iter().enumerate() {
            let key = set.all[key as usize];
            match step {
                Step::LookUp => sum = sum.wrapping_add(*map.get(&key).unwrap_or(&0)),
                Step::Remove => sum = sum.wrapping_add(map.remove(&key).unwrap_or(0)),
                Step::Increment => *map.entry(key).or_default() += 1,
                Step::Insert | Step::Overwrite => {
                    let old = map.insert(key, sequence.stored_at(position));
                    assert_eq!(old.is_some(), step == Step::Overwrite);
                }
            }
            most = most.max(map.len());
        }
        assert_eq!(sum, sequence.checksum);
        assert_eq!(most as u64, sequence.summary.most_entries);
        let entries = set.all.iter().copied().zip(sequence.values.iter().copied());
        assert_eq!(map, entries.filter(|&(_, value)| value != 0).collect());
    }

    #[test]
    fn a_trace_has_the_answers_of_std_s_map() {
        use Operation::*;
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let lines: Vec<u64> = (0..2000).map(|_| rng.random_range(0..50)).collect();
        let trace: Vec<_> = (0..2000)
            .map(|_| [Get, Set, Delete, Increment][rng.random_range(0..4)])
            .collect();
        let set = set_of(&lines);
        let sequence = Sequence::from_trace(&set, &trace, 1500);
        assert_eq!(sequence.summary.left_out, 500);
        check_against_std(&set, &sequence);
    }

    #[test]
    fn a_mix_keeps_its_shares_and_suits_any_number_of_keys() {
        for text in [
            "hits=70,misses=20,inserts=5,removals=5",
            "hits=1,removals=3",
            "misses=1,inserts=1",
            "inserts=1",
            "removals=1",
        ] {
            let mix: Mix = text.parse().unwrap();
            for keys in [1, 2, 8000] {
                let set = set_of(&Vec::from_iter(0..keys));
                let sequence = Sequence::from_mix(&set, mix, 10_000, 1);
                check_against_std(&set, &sequence);
                let (made, steps) = (&sequence.summary, sequence.steps.len() as f64);
                let counts = [made.hits, made.misses, made.inserts, made.removals];
                let shares = [mix.hits, mix.misses, mix.inserts, mix.removals];
                let tolerance = if keys > 2 { 0.03 } else { 1.0 };
                for (count, share) in counts.into_iter().zip(shares) {
                    assert!((count as f64 / steps - share).abs() <= tolerance, "{made}");
                }
            }
        }
    }
}
