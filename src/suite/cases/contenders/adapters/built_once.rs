//! Tables that are made from all their entries at once.

use super::{Access, Adapter, Changes, entries, gave_up, not_offered};
use crate::hash::HashFamily;
use crate::suite::cases::Fault;
use crate::suite::cases::contenders::items::{BenchKey, BenchValue, add_up, read};
use crate::suite::results::Reason;
use crate::suite::textbook::QuadraticTable;
use crate::table::{FksMap, Key};

pub(crate) trait Static<K>: Sized + 'static {
    type Value: BenchValue;

    fn build(entries: impl Iterator<Item = (K, Self::Value)>, seed: u64) -> Result<Self, Fault>;
    fn get(&self, key: &K) -> Option<&Self::Value>;
    fn allocation_size(&self) -> usize;

    fn move_to_huge_pages(&mut self) {}

    fn get_batch(&self, keys: &[K]) -> u64 {
        add_up(keys.iter().map(|key| self.get(key)))
    }
}

pub(crate) struct BuiltOnce<T> {
    table: Option<T>,
    seed: u64,
}

impl<T> BuiltOnce<T> {
    pub(crate) fn new(_capacity: usize, seed: u64) -> Result<Self, Fault> {
        Ok(BuiltOnce { table: None, seed })
    }
}

impl<K, T: Static<K>> Adapter<K> for BuiltOnce<T> {
    const CHANGES: Changes = Changes::Never;

    #[inline(always)]
    fn value(&self, key: &K) -> u64 {
        read(self.table.as_ref().and_then(|table| table.get(key)))
    }

    fn allocation_size(&self) -> Option<usize> {
        self.table.as_ref().map(T::allocation_size)
    }

    fn move_to_huge_pages(&mut self) {
        self.table.iter_mut().for_each(T::move_to_huge_pages);
    }

    fn load_batch(&mut self, keys: &mut Vec<K>) -> Result<(), Fault> {
        self.table = Some(T::build(entries(keys), self.seed)?);
        Ok(())
    }

    fn look_up_batch(&self, keys: &[K], _: Access) -> Result<u64, Fault> {
        let table = self.table.as_ref();
        Ok(table.ok_or_else(|| not_offered("entries"))?.get_batch(keys))
    }
}

impl<K: BenchKey + Key, V: BenchValue> Static<K> for FksMap<K, V> {
    type Value = V;

    fn build(entries: impl Iterator<Item = (K, V)>, seed: u64) -> Result<Self, Fault> {
        FksMap::build_with_seed(entries, seed).map_err(|error| Fault::new(Reason::Skipped, error))
    }

    #[inline(always)]
    fn get(&self, key: &K) -> Option<&V> {
        self.get(key.borrow())
    }

    fn allocation_size(&self) -> usize {
        self.allocation_size()
    }

    fn get_batch(&self, keys: &[K]) -> u64 {
        add_up(self.get_batch(keys))
    }
}

impl<H: HashFamily + 'static> Static<u64> for QuadraticTable<H> {
    type Value = u64;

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
