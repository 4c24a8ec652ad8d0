//! Keys in memory.

use anyhow::Result;

use super::memory::Budget;
use crate::suite::keys::operations::Operation;

/// A file's keys in order, with repeats.
pub(crate) enum Keys {
    /// Negative integers are stored as their two's complement.
    Integers(Vec<u64>),
    Text(TextKeys),
}

/// What a reader finds in a file.
pub(super) struct Contents {
    pub(super) keys: Keys,
    /// Whether any key is a negative integer.
    pub(super) signed: bool,
    /// The operation of each key, if a column of them is named.
    pub(super) trace: Option<Vec<Operation>>,
}

impl Keys {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Integers(keys) => keys.len(),
            Self::Text(keys) => keys.len(),
        }
    }

    pub(crate) fn count_distinct(&self, available_memory: Option<u64>) -> Result<usize> {
        let budget = Budget::new(available_memory);
        match self {
            Self::Integers(keys) => {
                // Sorting a copy takes less memory than a set, and has no cache miss per key.
                let mut sorted = Vec::new();
                budget.reserve(&mut sorted, keys.len())?;
                sorted.extend_from_slice(keys);
                sorted.sort_unstable();
                sorted.dedup();
                Ok(sorted.len())
            }
            Self::Text(keys) => {
                // Growing would read every key again, in random order.
                let hasher = foldhash::fast::RandomState::default();
                let mut seen = hashbrown::HashSet::with_hasher(hasher);
                budget.spend(set_bytes::<&str>(keys.len()), || {
                    seen.try_reserve(keys.len())
                })?;
                Ok(keys.iter().filter(|&key| seen.insert(key)).count())
            }
        }
    }
}

/// The memory of a hashbrown table with room for `len` entries.
pub(crate) fn set_bytes<T>(len: usize) -> usize {
    (len + len / 7).next_power_of_two() * (size_of::<T>() + 1)
}

/// Strings stored end to end, to spare an allocation for each.
#[derive(Default)]
pub(crate) struct TextKeys {
    text: String,
    ends: Vec<usize>,
}

impl TextKeys {
    pub(super) fn push(&mut self, key: &str, budget: &Budget) -> Result<()> {
        budget.reserve_text(&mut self.text, key.len())?;
        budget.reserve(&mut self.ends, 1)?;
        self.text.push_str(key);
        self.ends.push(self.text.len());
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.text.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        let mut start = 0;
        self.ends
            .iter()
            .map(move |&end| &self.text[std::mem::replace(&mut start, end)..end])
    }
}
