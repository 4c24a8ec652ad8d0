//! Adapters for tables.

use std::collections::{BTreeMap, HashMap};
use std::hash::BuildHasher;

use allocator_api2::alloc::Allocator;

use super::Changes;
use super::subject::{
    Access, BenchKey, Subject, add_up, entries, gave_up, insert_each, look_up_each, read,
};
use crate::cpu::Kernel;
use crate::hash::HashFamily;
use crate::suite::cases::Fault;
use crate::suite::cases::plan::Deadline;
use crate::suite::results::Reason;
use crate::suite::textbook::{QuadraticTable, Textbook};
use crate::table::{CuckooMap, FksMap, cuckoo::TryReserveError};

fn sum<'a>(values: impl Iterator<Item = &'a u64>) -> Option<u64> {
    Some(values.fold(0, |sum, value| sum.wrapping_add(*value)))
}

pub(super) fn cuckoo<K: BenchKey, H: HashFamily>(
    capacity: usize,
    seed: u64,
) -> Result<CuckooMap<K, u64, H>, Fault> {
    let mut map = CuckooMap::with_seed(seed);
    map.try_reserve(capacity).map_err(cuckoo_fault)?;
    Ok(map)
}

#[cold]
fn cuckoo_fault(error: TryReserveError) -> Fault {
    let inseparable = error == TryReserveError::InseparableKeys;
    Fault::new(
        if inseparable {
            Reason::Degenerate
        } else {
            Reason::Skipped
        },
        error,
    )
}

impl<K: BenchKey, H: HashFamily> Subject<K> for CuckooMap<K, u64, H> {
    #[inline(always)]
    fn value(&self, key: &K) -> u64 {
        read(self.get(key.borrow()))
    }

    fn allocation_size(&self) -> Option<usize> {
        Some(self.allocation_size())
    }

    #[inline(always)]
    fn insert(&mut self, key: K, value: u64) -> Result<(), Fault> {
        self.try_insert(key, value).map(drop).map_err(cuckoo_fault)
    }

    #[inline(always)]
    fn remove(&mut self, key: &K) -> u64 {
        self.remove(key.borrow()).unwrap_or(0)
    }

    fn sum_of_values(&self) -> Option<u64> {
        sum(self.values())
    }

    fn load(&mut self, keys: &mut Vec<K>, access: Access, deadline: Deadline) -> Result<(), Fault> {
        if access == Access::Single {
            return insert_each(self, keys, deadline);
        }
        self.extend(entries(keys));
        Ok(())
    }

    fn look_up(&self, keys: &[K], access: Access) -> u64 {
        match access {
            Access::Single => look_up_each(self, keys),
            Access::Batch => add_up(self.get_batch(keys)),
            Access::Prefetching(prefetch) => {
                add_up(self.get_batch_with(keys, prefetch, Kernel::best()))
            }
            Access::OnKernel(kernel) => add_up(self.get_batch_on(keys, kernel)),
        }
    }
}

/// The methods that std's and hashbrown's maps have in common.
macro_rules! standard_methods {
    () => {
        #[inline(always)]
        fn value(&self, key: &K) -> u64 {
            read(self.get::<K>(key))
        }

        #[inline(always)]
        fn insert(&mut self, key: K, value: u64) -> Result<(), Fault> {
            self.insert(key, value);
            Ok(())
        }

        #[inline(always)]
        fn remove(&mut self, key: &K) -> u64 {
            self.remove::<K>(key).unwrap_or(0)
        }

        fn sum_of_values(&self) -> Option<u64> {
            sum(self.values())
        }
    };
}

impl<K: BenchKey, S: BuildHasher, A: Allocator> Subject<K> for hashbrown::HashMap<K, u64, S, A> {
    standard_methods!();

    fn allocation_size(&self) -> Option<usize> {
        Some(self.allocation_size())
    }
}

impl<K: BenchKey> Subject<K> for HashMap<K, u64> {
    standard_methods!();

    fn allocation_size(&self) -> Option<usize> {
        None
    }
}

impl<K: BenchKey> Subject<K> for BTreeMap<K, u64> {
    standard_methods!();

    fn allocation_size(&self) -> Option<usize> {
        None
    }
}

/// A table that is made from all its entries at once.
pub(super) trait Static<K>: Sized {
    fn build(entries: impl Iterator<Item = (K, u64)>, seed: u64) -> Result<Self, Fault>;
    fn get(&self, key: &K) -> Option<&u64>;
    fn allocation_size(&self) -> usize;

    fn get_batch(&self, keys: &[K]) -> u64 {
        add_up(keys.iter().map(|key| self.get(key)))
    }
}

pub(super) struct BuiltOnce<T> {
    table: Option<T>,
    seed: u64,
}

impl<T> BuiltOnce<T> {
    pub(super) fn new(_capacity: usize, seed: u64) -> Result<Self, Fault> {
        Ok(BuiltOnce { table: None, seed })
    }
}

impl<K, T: Static<K>> Subject<K> for BuiltOnce<T> {
    fn changes() -> Changes {
        Changes::Never
    }

    #[inline(always)]
    fn value(&self, key: &K) -> u64 {
        read(self.table.as_ref().and_then(|table| table.get(key)))
    }

    fn allocation_size(&self) -> Option<usize> {
        self.table.as_ref().map(T::allocation_size)
    }

    fn load(&mut self, keys: &mut Vec<K>, _: Access, _: Deadline) -> Result<(), Fault> {
        self.table = Some(T::build(entries(keys), self.seed)?);
        Ok(())
    }

    fn look_up(&self, keys: &[K], access: Access) -> u64 {
        match &self.table {
            Some(table) if access != Access::Single => table.get_batch(keys),
            _ => look_up_each(self, keys),
        }
    }
}

impl<K: BenchKey> Static<K> for FksMap<K, u64> {
    fn build(entries: impl Iterator<Item = (K, u64)>, seed: u64) -> Result<Self, Fault> {
        FksMap::build_with_seed(entries, seed).map_err(|error| Fault::new(Reason::Skipped, error))
    }

    #[inline(always)]
    fn get(&self, key: &K) -> Option<&u64> {
        self.get(key.borrow())
    }

    fn allocation_size(&self) -> usize {
        self.allocation_size()
    }

    fn get_batch(&self, keys: &[K]) -> u64 {
        add_up(self.get_batch(keys))
    }
}

impl<H: HashFamily> Static<u64> for QuadraticTable<H> {
    fn build(entries: impl Iterator<Item = (u64, u64)>, seed: u64) -> Result<Self, Fault> {
        QuadraticTable::build(&entries.collect::<Vec<_>>(), seed).map_err(gave_up)
    }

    #[inline(always)]
    fn get(&self, key: &u64) -> Option<&u64> {
        self.get(*key)
    }

    fn allocation_size(&self) -> usize {
        self.allocation_size()
    }
}

pub(super) struct FromTextbook<T>(T);

impl<T: Textbook> FromTextbook<T> {
    pub(super) fn new(capacity: usize, seed: u64) -> Result<Self, Fault> {
        T::with_capacity(capacity, seed)
            .map(FromTextbook)
            .map_err(gave_up)
    }
}

impl<T: Textbook> Subject<u64> for FromTextbook<T> {
    fn changes() -> Changes {
        Changes::WithinCapacity
    }

    #[inline(always)]
    fn value(&self, key: &u64) -> u64 {
        read(self.0.get(*key))
    }

    fn allocation_size(&self) -> Option<usize> {
        Some(self.0.allocation_size())
    }

    #[inline(always)]
    fn insert(&mut self, key: u64, value: u64) -> Result<(), Fault> {
        self.0.insert(key, value).map(drop).map_err(gave_up)
    }

    #[inline(always)]
    fn remove(&mut self, key: &u64) -> u64 {
        self.0.remove(*key).unwrap_or(0)
    }
}
