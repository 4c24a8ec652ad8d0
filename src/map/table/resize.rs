//! Growing, shrinking and cloning.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;

use super::{TypedTable, untyped};
use crate::map::raw::{Doubling, Geometry, NoMemory, Occupied, RawTable};
use crate::map::window::Tag;

/// Holds bitwise copies of entries that another table still owns, so it never drops them.
struct Copies<'a>(&'a mut RawTable);

impl Drop for Copies<'_> {
    #[cold]
    fn drop(&mut self) {
        std::mem::replace(self.0, RawTable::unallocated()).free_without_entries();
    }
}

impl<T> TypedTable<T> {
    #[inline]
    pub(in crate::map) fn with_capacity(capacity: usize) -> Self {
        if capacity == 0 {
            return TypedTable::new();
        }
        let raw =
            RawTable::allocate(capacity, Self::ENTRY_TYPE).unwrap_or_else(|error| error.raise());
        TypedTable {
            raw,
            entries: PhantomData,
        }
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
            *self = TypedTable::new();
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
        let mut new = RawTable::allocate(capacity, Self::ENTRY_TYPE)?;
        new.len = self.len();
        if new.len > 0 {
            if !new.geometry().is_one_window() || capacity < self.capacity() {
                // SAFETY: the new table has no tags set, is of `T`, and is large enough.
                unsafe { self.rehash_into(new, hash_entry) };
                return Ok(());
            }
            // SAFETY: both tables are one window and the new one has more slots, so every entry
            // keeps its place.
            unsafe {
                new.copy_tags(&self.raw);
                new.entries()
                    .copy_from_nonoverlapping(self.entry(0), self.capacity());
            }
        }
        std::mem::replace(&mut self.raw, new).free_without_entries();
        Ok(())
    }

    /// # Safety
    /// `new` must be a table of `T` with no tags set, and with this one's `len` and room for it.
    #[inline(never)]
    unsafe fn rehash_into(&mut self, mut new: RawTable, hash_entry: &impl Fn(&T) -> u64) {
        // A second handle that no call can reach stays in registers.
        // SAFETY: it is never dropped, and nothing here changes the fields of either handle.
        let mut local = ManuallyDrop::new(unsafe { std::ptr::read(&new) });
        let copies = Copies(&mut new);
        let mut doubling = Doubling::between(&self.raw, &local);
        // SAFETY: the table is borrowed throughout.
        for old_slot in unsafe { Occupied::of(&self.raw) } {
            // SAFETY: the entry is initialised, and its new slot is empty.
            unsafe {
                let entry = self.entry(old_slot);
                let hash = hash_entry(entry.as_ref());
                let guess = doubling
                    .as_mut()
                    .and_then(|doubling| doubling.slot_for(old_slot, hash, &local));
                let slot = match guess.or_else(|| local.first_empty(local.home(hash))) {
                    Some(slot) => slot,
                    None => copies.0.overflow(hash),
                };
                local.set_tag(slot, Tag::of(hash));
                entry.copy_to_nonoverlapping(local.entries().add(slot), 1);
            }
        }
        std::mem::forget(copies);
        std::mem::replace(&mut self.raw, new).free_without_entries();
        if self.raw.uses_stash() {
            // Eviction had to wait: `Hash` may change an entry through a cell, and so must never
            // see a copy that a panic would discard.
            self.raw.sweep(&untyped(hash_entry));
        }
    }
}

impl<T: Clone> TypedTable<T> {
    /// Gives each clone the slot of its original, so nothing is hashed.
    ///
    /// # Safety
    /// `raw` must be an empty table of `T` with this table's geometry.
    unsafe fn clone_into(&self, raw: RawTable) -> Self {
        /// If a clone panics, this leaves the table with those made so far.
        struct Partial<'a>(&'a mut RawTable, usize);

        impl Drop for Partial<'_> {
            #[inline]
            fn drop(&mut self) {
                self.0.truncate(self.1);
            }
        }

        let mut clone = TypedTable {
            raw,
            entries: PhantomData,
        };
        if self.len() > 0 {
            let (from, to) = (self.raw.entries::<T>(), clone.raw.entries::<T>());
            let mut partial = Partial(&mut clone.raw, 0);
            // SAFETY: the tables have the same slots, which are filled in order and counted.
            unsafe {
                partial.0.copy_tags(&self.raw);
                partial.0.len = self.len();
                Occupied::of(&self.raw).for_each(|slot| {
                    to.add(slot).write(from.add(slot).as_ref().clone());
                    partial.1 += 1;
                });
            }
            std::mem::forget(partial);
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

impl<T: Clone> Clone for TypedTable<T> {
    fn clone(&self) -> Self {
        // SAFETY: a capacity names one geometry.
        unsafe { self.clone_into(Self::with_capacity(self.capacity()).raw) }
    }
}
