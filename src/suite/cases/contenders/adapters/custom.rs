//! The adapter that users implement.

use super::Adapter;
use crate::suite::cases::Fault;

/// Your table, as the suite calls it: a map from `K`, which is `u64` or `String`, to `u64`.
///
/// Its answers are checked, and a panic counts as a wrong answer. See
/// [`Suite::table`](crate::suite::Suite::table) for an example.
pub trait Table<K = u64>: 'static {
    /// An empty table with room for `capacity` entries. It must grow beyond that when needed.
    fn with_capacity(capacity: usize) -> Self;

    /// Stores a value under a key that the table does not hold.
    fn insert(&mut self, key: K, value: u64);

    /// The value of a key.
    fn get(&self, key: &K) -> Option<u64>;

    /// Takes a key out, and returns its value.
    fn remove(&mut self, key: &K) -> Option<u64>;

    /// The bytes that the table has allocated, for the comparison of memory.
    fn allocation_size(&self) -> Option<usize> {
        None
    }

    /// Every value, for the iteration workload, which a table without this sits out.
    fn values(&self) -> Option<impl Iterator<Item = u64>> {
        None::<std::iter::Empty<u64>>
    }

    /// Adds one to a key's value, storing the key with the value 1 if it is new. The counting
    /// workload times this.
    ///
    /// The default removes the key and inserts it again, so write your own if your table has
    /// something faster, such as `*self.0.entry(*key).or_insert(0) += 1`.
    #[inline]
    fn increment_count(&mut self, key: &K)
    where
        K: Clone,
    {
        let count = self.remove(key).unwrap_or(0);
        self.insert(key.clone(), count + 1);
    }

    /// Stores a value under a key that the table holds. A trace that sets a key twice times this.
    ///
    /// The default removes the key and inserts it again, so write your own if your table has
    /// something faster, such as `self.0.insert(key, value);`.
    #[inline]
    fn overwrite_value(&mut self, key: K, value: u64) {
        self.remove(&key);
        self.insert(key, value);
    }

    /// A copy, such as `Some(self.clone())`, for the cloning workload, which a table without this
    /// sits out.
    fn cloned_table(&self) -> Option<Self>
    where
        Self: Sized,
    {
        None
    }
}

pub(crate) struct Custom<T>(pub T);

impl<K: Clone, T: Table<K>> Adapter<K> for Custom<T> {
    #[inline(always)]
    fn value(&self, key: &K) -> u64 {
        self.0.get(key).unwrap_or(0)
    }

    fn allocation_size(&self) -> Option<usize> {
        self.0.allocation_size()
    }

    #[inline(always)]
    fn insert(&mut self, key: K, value: u64) -> Result<(), Fault> {
        self.0.insert(key, value);
        Ok(())
    }

    #[inline(always)]
    fn store(&mut self, key: K, value: u64, is_held: bool) -> Result<(), Fault> {
        if is_held {
            self.0.overwrite_value(key, value);
        } else {
            self.0.insert(key, value);
        }
        Ok(())
    }

    #[inline(always)]
    fn remove(&mut self, key: &K) -> u64 {
        self.0.remove(key).unwrap_or(0)
    }

    #[inline(always)]
    fn increment(&mut self, key: &K) -> Result<(), Fault> {
        self.0.increment_count(key);
        Ok(())
    }

    fn duplicate(&self) -> Option<Self> {
        self.0.cloned_table().map(Custom)
    }

    fn sum_of_values(&self) -> Option<u64> {
        Some(self.0.values()?.fold(0, u64::wrapping_add))
    }
}
