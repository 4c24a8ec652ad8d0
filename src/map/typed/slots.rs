//! Reaching entries by the numbers of their slots.

use std::marker::PhantomData;

use super::{Found, TypedTable, Vacancy};
use crate::map::raw::{Candidates, Occupied, RawTable};

impl<T> TypedTable<T> {
    #[inline]
    pub(in crate::map) fn slot_count(&self) -> usize {
        self.raw.geometry().slots()
    }

    /// `None` if there is no such slot, or it is empty.
    #[inline]
    pub(in crate::map) fn found_in(&self, slot: usize) -> Option<Found<T>> {
        // SAFETY: an occupied slot exists.
        let entry = self
            .raw
            .is_occupied(slot)
            .then(|| unsafe { self.entry(slot) })?;
        Some(Found { slot, entry })
    }

    #[inline]
    pub(in crate::map) fn found_in_mut(&mut self, slot: usize) -> Option<Found<T>> {
        self.record_destructor();
        self.found_in(slot)
    }

    /// Takes an entry out, and leaves room for one of the same hash.
    ///
    /// # Safety
    /// `found` must be valid.
    #[inline(always)]
    pub(in crate::map) unsafe fn take(&mut self, Found { slot, entry }: Found<T>) -> (T, Vacancy) {
        // SAFETY: the slot is occupied, and its entry is read out at once.
        unsafe {
            let tag = self.raw.vacate(slot);
            (entry.read(), Vacancy { slot, tag })
        }
    }

    #[inline]
    pub(in crate::map) fn slots(&self) -> Slots<'_> {
        Slots {
            // SAFETY: the result borrows the table.
            scan: unsafe { Occupied::of(&self.raw) },
            table: PhantomData,
        }
    }

    #[inline]
    pub(in crate::map) fn slots_of_hash(&self, hash: u64) -> SlotsOfHash<'_> {
        SlotsOfHash(Some(self.raw.candidates(hash)))
    }

    /// The caller may change the entries in those slots, which come once each.
    #[inline]
    pub(in crate::map) fn slots_of_hash_mut(&mut self, hash: u64) -> SlotsOfHash<'_> {
        self.record_destructor();
        self.slots_of_hash(hash)
    }
}

/// The occupied slots.
#[derive(Clone)]
pub(in crate::map) struct Slots<'a> {
    scan: Occupied,
    table: PhantomData<&'a RawTable>,
}

impl Default for Slots<'_> {
    fn default() -> Self {
        Slots {
            // SAFETY: an unallocated table has constant tags, and no entries.
            scan: unsafe { Occupied::of(&RawTable::unallocated()) },
            table: PhantomData,
        }
    }
}

impl Iterator for Slots<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.scan.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.scan.len(), Some(self.scan.len()))
    }
}

/// The slots that may hold an entry of one hash.
#[derive(Clone, Default)]
pub(in crate::map) struct SlotsOfHash<'a>(Option<Candidates<'a>>);

impl SlotsOfHash<'_> {
    /// # Safety
    /// The table must be one of `T`.
    #[inline]
    pub(in crate::map) unsafe fn next<T>(&mut self) -> Option<Found<T>> {
        let candidates = self.0.as_mut()?;
        let slot = candidates.next()?;
        // SAFETY: a candidate is occupied.
        let entry = unsafe { candidates.table().entries().add(slot) };
        Some(Found { slot, entry })
    }
}
