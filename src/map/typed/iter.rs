//! The iterators that the public ones are made of.

use std::marker::PhantomData;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::ptr::NonNull;

use super::TypedTable;
use crate::map::raw::{Cursor, Occupied, RawTable};

/// The addresses of a table's entries. Its holder says how they are borrowed.
pub(in crate::map) struct Entries<T> {
    cursor: Cursor,
    entry: PhantomData<fn() -> T>,
}

impl<T> TypedTable<T> {
    /// # Safety
    /// While the result is in use, the table must stay allocated and no entry that is still to
    /// come may be removed.
    #[inline(always)]
    pub(in crate::map) unsafe fn entries(&self) -> Entries<T> {
        // SAFETY: the caller's promise.
        Entries::of(unsafe { Cursor::of(&self.raw) })
    }

    /// # Safety
    /// As for [`entries`](Self::entries).
    #[inline(always)]
    pub(in crate::map) unsafe fn entries_mut(&mut self) -> Entries<T> {
        self.record_destructor();
        // SAFETY: the caller's promise.
        unsafe { self.entries() }
    }

    #[inline]
    pub(in crate::map) fn into_entries(self) -> IntoEntries<T> {
        // SAFETY: the scan is kept with its table.
        let rest = unsafe { Cursor::of(&self.raw) };
        IntoEntries {
            owner: Owner {
                raw: self.raw,
                rest,
            },
            entries: PhantomData,
        }
    }

    #[inline]
    pub(in crate::map) fn drain(&mut self) -> Drain<'_, T> {
        let taken = std::mem::replace(self, TypedTable::new()).into_entries();
        Drain {
            taken,
            origin: &mut self.raw,
        }
    }

    #[inline]
    pub(in crate::map) fn extractor(&mut self) -> Extractor<'_, T> {
        self.record_destructor();
        // SAFETY: the extractor borrows the table, and removes only the entry that it is at.
        let rest = unsafe { Occupied::of(&self.raw) };
        Extractor { table: self, rest }
    }
}

impl<T> Entries<T> {
    #[inline(always)]
    fn of(cursor: Cursor) -> Self {
        Entries {
            cursor,
            entry: PhantomData,
        }
    }
}

impl<T> Default for Entries<T> {
    fn default() -> Self {
        // SAFETY: an unallocated table has constant tags, and no entries.
        unsafe { TypedTable::new().entries() }
    }
}

impl<T> Clone for Entries<T> {
    #[inline]
    fn clone(&self) -> Self {
        Entries::of(self.cursor.clone())
    }
}

impl<T> Iterator for Entries<T> {
    type Item = NonNull<T>;

    #[inline(always)]
    fn next(&mut self) -> Option<NonNull<T>> {
        // SAFETY: the scan is of a table of `T`.
        unsafe { self.cursor.next() }
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.cursor.len(), Some(self.cursor.len()))
    }
}

/// A table whose entries have been moved out up to `rest`. Untyped for the reason `RawTable` is.
struct Owner {
    raw: RawTable,
    rest: Cursor,
}

impl Drop for Owner {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the scan is of this table, and only what it has yielded was moved out.
        unsafe { self.raw.free(&mut self.rest.clone()) };
    }
}

pub(in crate::map) struct IntoEntries<T> {
    owner: Owner,
    entries: PhantomData<T>,
}

impl<T> IntoEntries<T> {
    /// The entries still to come, valid while `self` is borrowed.
    #[inline]
    pub(in crate::map) fn rest(&self) -> Entries<T> {
        Entries::of(self.owner.rest.clone())
    }
}

impl<T> Default for IntoEntries<T> {
    fn default() -> Self {
        TypedTable::new().into_entries()
    }
}

impl<T> Iterator for IntoEntries<T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        // SAFETY: the scan has moved past the entry, so nothing else reads or drops it.
        unsafe { Some(self.owner.rest.next()?.read()) }
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rest().size_hint()
    }
}

/// Takes the allocation away and gives it back when dropped, so leaking it leaves an empty map.
pub(in crate::map) struct Drain<'a, T> {
    taken: IntoEntries<T>,
    origin: &'a mut RawTable,
}

impl<T> Drain<'_, T> {
    /// The entries still to come, valid while `self` is borrowed.
    pub(in crate::map) fn rest(&self) -> Entries<T> {
        self.taken.rest()
    }
}

impl<T> Iterator for Drain<'_, T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        self.taken.next()
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.taken.size_hint()
    }
}

impl<T: RefUnwindSafe> UnwindSafe for Drain<'_, T> {}

impl<T> Unpin for Drain<'_, T> {}

impl<T> Drop for Drain<'_, T> {
    #[inline]
    fn drop(&mut self) {
        let Owner { raw, rest } = &mut self.taken.owner;
        std::mem::swap(self.origin, raw);
        // SAFETY: the scan is of this table, and only what it has yielded was moved out.
        unsafe { self.origin.clear(rest) };
    }
}

/// Removes chosen entries one at a time. The table is whole between any two steps.
pub(in crate::map) struct Extractor<'a, T> {
    table: &'a mut TypedTable<T>,
    rest: Occupied,
}

impl<T> Extractor<'_, T> {
    /// The entry that was removed, which the caller must move out or drop before the next call.
    #[inline(always)]
    pub(in crate::map) fn next(
        &mut self,
        mut choose: impl FnMut(&mut T) -> bool,
    ) -> Option<NonNull<T>> {
        for slot in &mut self.rest {
            // SAFETY: the slot is occupied, and the table is borrowed uniquely.
            unsafe {
                let mut entry = self.table.entry(slot);
                if choose(entry.as_mut()) {
                    self.table.raw.vacate(slot);
                    return Some(entry);
                }
            }
        }
        None
    }

    #[inline]
    pub(in crate::map) fn unvisited(&self) -> usize {
        self.rest.len()
    }
}
