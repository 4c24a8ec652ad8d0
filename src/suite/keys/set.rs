use std::hash::Hash;

/// Distinct keys, of which the first `present` go into tables. The rest serve for misses and churn.
pub(crate) struct KeySet<K> {
    pub all: Vec<K>,
    pub present: usize,
    /// For a key file: the index in `all` of each of its lines.
    pub file_order: Option<Vec<u32>>,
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
        }
    }

    /// The distinct keys of a file, in order of first appearance.
    pub(crate) fn from_lines<L: Hash + Eq + Copy>(
        lines: impl Iterator<Item = L>,
        own: impl Fn(L) -> K,
    ) -> Self {
        let mut indices = hashbrown::HashMap::new();
        let mut all = Vec::new();
        let order = lines.map(|line| {
            *indices.entry(line).or_insert_with(|| {
                all.push(own(line));
                all.len() as u32 - 1
            })
        });
        let file_order = Some(order.collect());
        KeySet {
            present: all.len(),
            all,
            file_order,
        }
    }

    pub(crate) fn present(&self) -> &[K] {
        &self.all[..self.present]
    }
}
