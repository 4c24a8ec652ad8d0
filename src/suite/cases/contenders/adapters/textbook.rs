//! The tables of the textbooks, which never grow.

use super::{Adapter, Changes, gave_up};
use crate::suite::cases::Fault;
use crate::suite::cases::contenders::items::read;
use crate::suite::textbook::Textbook;

pub(crate) struct FromTextbook<T>(T);

impl<T: Textbook> FromTextbook<T> {
    pub(crate) fn new(capacity: usize, seed: u64) -> Result<Self, Fault> {
        T::with_capacity(capacity, seed)
            .map(FromTextbook)
            .map_err(gave_up)
    }
}

impl<T: Textbook + 'static> Adapter<u64> for FromTextbook<T> {
    const CHANGES: Changes = Changes::WithinCapacity;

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
