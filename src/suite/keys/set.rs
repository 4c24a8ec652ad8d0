//! A set of keys, and the value that each one gets.

use std::borrow::Borrow;
use std::hash::Hash;

/// Distinct keys, of which the first `present` go into tables. The rest serve for misses and churn.
pub(crate) struct KeySet<K> {
    pub all: Vec<K>,
    pub present: usize,
    /// For a key file: the index in `all` of each of its lines.
    pub file_order: Option<Vec<u32>>,
    /// The key at an index, where that is cheaper to work out than to fetch.
    pub(super) formula: Option<Box<dyn Fn(u64) -> K>>,
}

/// The value stored under the key at `index`. It is never 0, which stands for a miss.
#[inline(always)]
pub(crate) fn value_of(index: usize) -> u64 {
    (index as u64 + 1).wrapping_mul(0x2545_f491_4f6c_dd1d)
}

impl<K> KeySet<K> {
    /// Enough absent keys that misses do not keep meeting the same cache lines.
    const MOST_ABSENT: usize = 1 << 22;

    pub(super) fn generate(present: usize, key: impl Fn(u64) -> K) -> Self {
        let total = present + present.min(Self::MOST_ABSENT);
        KeySet {
            all: (0..total as u64).map(key).collect(),
            present,
            file_order: None,
            formula: None,
        }
    }

    pub(super) fn from_formula(present: usize, key: impl Fn(u64) -> K + 'static) -> Self {
        let set = Self::generate(present, &key);
        KeySet {
            formula: Some(Box::new(key)),
            ..set
        }
    }

    /// The first `most` distinct keys of a file, and the number of distinct keys in all of it.
    ///
    /// Absent keys should be like the file's own, so each is `alter` of a present one, applied until
    /// the file does not hold it. They may repeat.
    pub(crate) fn from_lines<'a, L: Hash + Eq + ToOwned<Owned = K> + ?Sized + 'a>(
        lines: impl Iterator<Item = &'a L>,
        most: usize,
        alter: impl Fn(&L) -> K,
    ) -> (Self, usize)
    where
        K: Borrow<L>,
    {
        let mut indices = hashbrown::HashMap::<&L, u32>::new();
        let (mut all, mut order) = (Vec::new(), Vec::new());
        for line in lines {
            let next = indices.len();
            let index = *indices.entry(line).or_insert(next as u32) as usize;
            if index < most {
                all.extend((index == next).then(|| line.to_owned()));
                order.push(index as u32);
            }
        }
        let present = all.len();
        for index in (0..present).step_by(present.div_ceil(Self::MOST_ABSENT / 8).max(1)) {
            let mut absent = alter(all[index].borrow());
            while indices.contains_key(absent.borrow()) {
                absent = alter(absent.borrow());
            }
            all.push(absent);
        }
        let set = KeySet {
            all,
            present,
            file_order: Some(order),
            formula: None,
        };
        (set, indices.len())
    }

    pub(crate) fn present(&self) -> &[K] {
        &self.all[..self.present]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_cut_to_its_first_keys_and_gets_keys_that_it_lacks() {
        let (set, distinct) = KeySet::from_lines([7_u64, 5, 7, 8, 5].iter(), 2, |key| key + 1);
        assert_eq!((distinct, set.present), (3, 2));
        assert_eq!(set.all, [7, 5, 9, 6]);
        assert_eq!(set.file_order, Some(vec![0, 1, 0, 1]));
    }
}
