//! The maps that take any key, and have std's interface.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use allocator_api2::alloc::Allocator;
use indexmap::IndexMap;

use super::{Access, Adapter, entries};
use crate::suite::cases::Fault;
use crate::suite::cases::contenders::items::{BenchKey, BenchValue, add_up, read, sum};
use crate::suite::keys::value_of;

macro_rules! common_methods {
    ($remove:ident) => {
        #[inline(always)]
        fn value(&self, key: &K) -> u64 {
            read(self.get::<K>(key))
        }

        #[inline(always)]
        fn insert(&mut self, key: K, value: u64) -> Result<(), Fault> {
            self.insert(key, V::of(value));
            Ok(())
        }

        #[inline(always)]
        fn remove(&mut self, key: &K) -> u64 {
            self.$remove::<K>(key).map_or(0, V::number)
        }

        fn sum_of_values(&self) -> Option<u64> {
            sum(self.values())
        }

        fn duplicate(&self) -> Option<Self> {
            Some(self.clone())
        }
    };
}

/// `entry` takes its key by value, so a key that is costly to clone is looked up first.
macro_rules! increment_through_entry {
    () => {
        #[inline(always)]
        fn increment(&mut self, key: &K) -> Result<(), Fault> {
            if !K::OWNS_MEMORY {
                self.entry(key.clone()).or_insert(*V::ZERO).add_one();
            } else if let Some(count) = self.get_mut::<K>(key) {
                count.add_one();
            } else {
                self.insert(key.clone(), V::of(1));
            }
            Ok(())
        }
    };
}

impl<K: BenchKey, V: BenchValue, S: BuildHasher + Clone + 'static> Adapter<K>
    for crate::HashMap<K, V, S>
{
    common_methods!(remove);

    #[inline(always)]
    fn increment(&mut self, key: &K) -> Result<(), Fault> {
        if const { K::OWNS_MEMORY } {
            self.entry_ref::<K>(key).or_insert(*V::ZERO).add_one();
        } else {
            self.entry(key.clone()).or_insert(*V::ZERO).add_one();
        }
        Ok(())
    }

    fn allocation_size(&self) -> Option<usize> {
        Some(self.allocation_size())
    }

    fn load_batch(&mut self, keys: &mut Vec<K>) -> Result<(), Fault> {
        if K::OWNS_MEMORY {
            self.extend(entries::<K, V>(keys));
        } else {
            self.upsert_batch(keys, |index| V::of(value_of(index)), |_, _| {});
        }
        Ok(())
    }

    fn look_up_batch(&self, keys: &[K], _: Access) -> Result<u64, Fault> {
        Ok(add_up(self.get_batch(keys)))
    }

    fn count_batch(&mut self, keys: &[K]) -> Result<(), Fault> {
        self.upsert_batch(keys, |_| *V::ZERO, |_, count| count.add_one());
        Ok(())
    }
}

impl<K, V, S, A> Adapter<K> for hashbrown::HashMap<K, V, S, A>
where
    K: BenchKey,
    V: BenchValue,
    S: BuildHasher + Clone + 'static,
    A: Allocator + Clone + 'static,
{
    common_methods!(remove);

    /// With several callers, `get` on text stays a call, and takes a fifth longer.
    #[inline(always)]
    fn value_in<const LOOP: u8>(&self, key: &K) -> u64 {
        // On one word it is inlined anyway, and copies would only slow the build.
        if const { size_of::<K>() <= size_of::<u64>() } {
            return self.value(key);
        }
        let hash = self.hasher().hash_one(key);
        let entry = self.raw_entry().from_hash(hash, |stored| stored == key);
        read(entry.map(|(_, value)| value))
    }

    #[inline(always)]
    fn increment(&mut self, key: &K) -> Result<(), Fault> {
        self.entry_ref::<K>(key).or_insert(*V::ZERO).add_one();
        Ok(())
    }

    fn allocation_size(&self) -> Option<usize> {
        Some(self.allocation_size())
    }
}

impl<K: BenchKey, V: BenchValue> Adapter<K> for std::collections::HashMap<K, V> {
    common_methods!(remove);
    increment_through_entry!();
}

impl<K: BenchKey, V: BenchValue> Adapter<K> for BTreeMap<K, V> {
    common_methods!(remove);
    increment_through_entry!();
}

impl<K: BenchKey, V: BenchValue, S: BuildHasher + Clone + 'static> Adapter<K>
    for IndexMap<K, V, S>
{
    common_methods!(swap_remove);
    increment_through_entry!();
}
