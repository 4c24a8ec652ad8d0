use std::ops::{Deref, DerefMut};

use super::{GaveUp, zeroed};
use crate::cpu::memory::Integers;

/// A key and its value.
pub(super) type KeyValue = [u64; 2];

/// The key of an empty slot. Each table keeps the real entry for this key beside its slots.
pub(super) const EMPTY: u64 = 0;

/// A flat array of slots, empty at first.
pub(super) struct EntryArray(Integers<u64>);

impl EntryArray {
    pub(super) fn new(count: usize) -> Result<Self, GaveUp> {
        zeroed(count.saturating_mul(2)).map(EntryArray)
    }

    pub(super) fn size(&self) -> usize {
        size_of_val(&*self.0)
    }
}

impl Deref for EntryArray {
    type Target = [KeyValue];

    #[inline(always)]
    fn deref(&self) -> &[KeyValue] {
        self.0.as_chunks().0
    }
}

impl DerefMut for EntryArray {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [KeyValue] {
        self.0.as_chunks_mut().0
    }
}
