//! Growing, shrinking and cloning.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;

use super::{Table, untyped};
use crate::map::raw::{Geometry, NoMemory, RawTable, entry_at};
use crate::map::window::Tag;

/// Holds bitwise copies of entries that another table still owns, so it never drops them.
struct Copies(ManuallyDrop<RawTable>);

impl Drop for Copies {
    #[inline]
    fn drop(&mut self) {
        self.0.free_without_entries();
    }
}

impl<T> Table<T> {
    #[inline]
    pub(in crate::map) fn with_capacity(capacity: usize) -> Self {
        if capacity == 0 {
            return Table::new();
        }
        let raw = Self::allocate(capacity).unwrap_or_else(|error| error.raise());
        Table {
            raw,
            entries: PhantomData,
        }
    }

    #[inline]
    fn allocate(capacity: usize) -> Result<RawTable, NoMemory> {
        let geometry = Geometry::holding(capacity).ok_or(NoMemory::CapacityOverflow)?;
        RawTable::allocate(geometry, Self::ENTRY_TYPE)
    }

    #[inline]
    pub(in crate::map) fn reserve(
        &mut self,
        additional: usize,
        hash_entry: impl Fn(&T) -> u64,
    ) -> Result<(), NoMemory> {
        if additional <= self.capacity() - self.len() {
            return Ok(());
        }
        self.resize(self.len().saturating_add(additional), &hash_entry)
    }

    pub(in crate::map) fn shrink_to(&mut self, capacity: usize, hash_entry: impl Fn(&T) -> u64) {
        let capacity = capacity.max(self.len());
        if capacity == 0 {
            *self = Table::new();
        } else if Geometry::holding(capacity).is_some_and(|to| to.capacity() < self.capacity()) {
            self.resize(capacity, &hash_entry)
                .unwrap_or_else(|error| error.raise());
        }
    }

    /// Moves to a new allocation, for no fewer entries than there are. The old one is untouched
    /// until all are copied, so a panic or a refused allocation loses nothing.
    #[inline(never)]
    pub(super) fn resize(
        &mut self,
        capacity: usize,
        hash_entry: &impl Fn(&T) -> u64,
    ) -> Result<(), NoMemory> {
        let mut copies = Copies(ManuallyDrop::new(Self::allocate(capacity)?));
        let new = &mut *copies.0;
        if self.len() > 0 {
            if new.geometry().is_one_window() && capacity > self.capacity() {
                let slots = self.capacity();
                // SAFETY: both tables are one window and the new one has more slots, so every
                // entry keeps its place. The last slot has the lowest address.
                unsafe {
                    new.copy_tags(&self.raw);
                    let last = entry_at::<T>(new.tags(), slots - 1);
                    last.copy_from_nonoverlapping(self.entry(slots - 1), slots);
                }
            } else {
                // SAFETY: the new table is empty, of `T`, and large enough.
                unsafe { self.copy_by_hash(new, hash_entry) };
            }
        }
        new.len = self.len();
        std::mem::swap(&mut self.raw, new);
        drop(copies);
        if self.raw.uses_stash() {
            // Eviction had to wait: `Hash` may change an entry through a cell, and so must never
            // see a copy that a panic would discard.
            self.raw.sweep(&untyped(hash_entry));
        }
        Ok(())
    }

    /// # Safety
    /// `new` must be an empty table of `T` with room for every entry.
    #[inline(always)]
    unsafe fn copy_by_hash(&self, new: &mut RawTable, hash_entry: &impl Fn(&T) -> u64) {
        // A second handle that no call can reach stays in registers.
        // SAFETY: it is never dropped, and nothing here changes the fields of either handle.
        let mut local = ManuallyDrop::new(unsafe { std::ptr::read(new) });
        // SAFETY: the table is borrowed throughout.
        unsafe { self.entries() }.for_each(|entry| {
            // SAFETY: the entry is initialised, and its new slot is empty.
            unsafe {
                let hash = hash_entry(entry.as_ref());
                let slot = match local.first_empty(local.home(hash)) {
                    Some(slot) => slot,
                    None => new.overflow(hash),
                };
                local.set_tag(slot, Tag::of(hash));
                entry.copy_to_nonoverlapping(entry_at(local.tags(), slot), 1);
            }
        });
    }
}

impl<T: Clone> Table<T> {
    /// Gives each clone the slot of its original, so nothing is hashed.
    ///
    /// # Safety
    /// `raw` must be an empty table of `T` with this table's geometry.
    unsafe fn clone_into(&self, raw: RawTable) -> Self {
        /// If a clone panics, the table's `len` makes it drop those made so far and no more.
        struct Partial<'a>(&'a mut RawTable, usize);

        impl Drop for Partial<'_> {
            #[inline]
            fn drop(&mut self) {
                self.0.len = self.1;
            }
        }

        let mut clone = Table {
            raw,
            entries: PhantomData,
        };
        if self.len() > 0 {
            let (from, to) = (self.raw.tags(), clone.raw.tags());
            let mut partial = Partial(&mut clone.raw, 0);
            // SAFETY: the tables have the same slots, which are filled in order and counted.
            unsafe {
                partial.0.copy_tags(&self.raw);
                self.raw.scan().for_each(|slot| {
                    entry_at::<T>(to, slot).write(entry_at::<T>(from, slot).as_ref().clone());
                    partial.1 += 1;
                });
            }
        }
        clone
    }

    /// A clone in the memory of `old`, if that has the right size.
    pub(in crate::map) fn clone_reusing(&self, mut old: Self) -> Self {
        if old.capacity() != self.capacity() {
            drop(old);
            return self.clone();
        }
        old.clear();
        old.record_entry_type();
        // SAFETY: it is empty, and a capacity names one geometry.
        unsafe { self.clone_into(old.raw) }
    }
}

impl<T: Clone> Clone for Table<T> {
    fn clone(&self) -> Self {
        // SAFETY: a capacity names one geometry.
        unsafe { self.clone_into(Self::with_capacity(self.capacity()).raw) }
    }
}
