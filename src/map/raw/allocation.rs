//! Making, emptying and freeing a table.

use std::alloc::Layout;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::NonNull;

use super::geometry::alignment;
use super::{Cursor, EntryType, Geometry, Header, NoMemory, Occupied, RawTable};
use crate::cpu::memory;
use crate::map::tuning::marks_before_first_sweep;
use crate::map::window::{EMPTY, NO_SLOT, WIDTH};

impl RawTable {
    #[inline]
    pub(in crate::map) const fn unallocated() -> RawTable {
        const NO_TAGS: &[u8; WIDTH] = &[EMPTY; WIDTH];
        RawTable {
            tags: NonNull::from_ref(NO_TAGS).cast(),
            entries: NonNull::dangling(),
            geometry: Geometry {
                mask: 0,
                capacity: 0,
            },
            len: 0,
        }
    }

    #[inline(always)]
    pub(in crate::map) fn allocate(
        capacity: usize,
        entry_type: &'static EntryType,
    ) -> Result<RawTable, NoMemory> {
        let geometry = Geometry::holding(capacity).ok_or(NoMemory::CapacityOverflow)?;
        let (layout, entries_at) = geometry
            .layout(entry_type.layout)
            .ok_or(NoMemory::CapacityOverflow)?;
        let start = memory::allocate(layout).ok_or(NoMemory::Refused(layout))?;
        // SAFETY: the allocation has a header, then the tags, and the entries at this offset.
        unsafe {
            start.cast().write(Header {
                entry_type,
                bytes: layout.size(),
                marks_left: 0,
                stash_depth: 0,
            });
            let (tags, entries) = (start.add(size_of::<Header>()), start.add(entries_at));
            empty_tags(tags, geometry);
            Ok(RawTable {
                tags,
                entries,
                geometry,
                len: 0,
            })
        }
    }

    #[inline]
    pub(in crate::map) fn allocation_size(&self) -> usize {
        if self.is_allocated() {
            self.header().bytes
        } else {
            0
        }
    }

    /// Takes over the tags, marks and stash depth of `source`, but leaves `len` as it is.
    ///
    /// # Safety
    /// Both tables must be allocated with the same mask and entry type, and this one must be empty
    /// and no smaller. The caller must then fill the slots and set `len`.
    #[inline]
    pub(in crate::map) unsafe fn copy_tags(&mut self, source: &RawTable) {
        // SAFETY: equal masks mean equally many tags.
        unsafe {
            if source.geometry.is_one_window() {
                self.tags.copy_from_nonoverlapping(source.tags, WIDTH);
            } else {
                self.tags
                    .copy_from_nonoverlapping(source.tags, source.geometry.tag_bytes());
                let (header, original) = (self.header_mut(), source.header());
                header.marks_left = original.marks_left;
                header.stash_depth = original.stash_depth;
            }
        }
    }

    /// Forgets the entries after the first `len`, in the order of a scan.
    #[cold]
    pub(in crate::map) fn truncate(&mut self, len: usize) {
        // SAFETY: the scan is past each slot that is emptied, and yields occupied ones.
        unsafe {
            Occupied::of(self)
                .skip(len)
                .for_each(|slot| self.vacate(slot))
        };
    }

    /// Drops the entries that `rest` has yet to yield, forgets the others, and empties the table.
    ///
    /// # Safety
    /// `rest` must be a scan of this table, whose remaining entries are still initialised.
    pub(in crate::map) unsafe fn clear(&mut self, rest: &mut Cursor) {
        if self.len == 0 {
            return;
        }
        // SAFETY: the caller's promise.
        let outcome = unsafe { drop_entries(self.header().entry_type, rest) };
        // SAFETY: the table had entries, so it is allocated.
        unsafe { empty_tags(self.tags, self.geometry) };
        self.len = 0;
        outcome.unwrap_or_else(|panic| resume_unwind(panic));
    }

    /// Drops the entries that `rest` has yet to yield, forgets the others, and frees the table.
    ///
    /// # Safety
    /// As for [`clear`](Self::clear).
    pub(in crate::map) unsafe fn free(&mut self, rest: &mut Cursor) {
        if !self.is_allocated() {
            return;
        }
        // SAFETY: the caller's promise.
        let outcome = unsafe { drop_entries(self.header().entry_type, rest) };
        std::mem::replace(self, RawTable::unallocated()).free_without_entries();
        outcome.unwrap_or_else(|panic| resume_unwind(panic));
    }

    /// Frees the table and forgets its entries.
    #[inline(always)]
    pub(in crate::map) fn free_without_entries(self) {
        let table = std::mem::ManuallyDrop::new(self);
        // SAFETY: the table is never used again.
        unsafe { table.release() };
    }

    /// # Safety
    /// The table must never be used again.
    #[inline(always)]
    unsafe fn release(&self) {
        if self.is_allocated() {
            let &Header {
                entry_type, bytes, ..
            } = self.header();
            // SAFETY: this is the start and the layout of the allocation.
            unsafe {
                let layout = Layout::from_size_align_unchecked(bytes, alignment(entry_type.layout));
                memory::release(self.tags.sub(size_of::<Header>()), layout);
            }
        }
    }

    /// # Safety
    /// The table must never be used again.
    #[inline(never)]
    unsafe fn destroy(&mut self) {
        // SAFETY: the caller's promise. The scan is of this table, and ends before it is freed.
        unsafe {
            match self.header().entry_type.drop_rest {
                Some(_) => self.free(&mut Cursor::of(self)),
                None => self.release(),
            }
        }
    }
}

impl Drop for RawTable {
    #[inline]
    fn drop(&mut self) {
        if self.is_allocated() {
            // SAFETY: this is the table's last use.
            unsafe { self.destroy() };
        }
    }
}

/// Clears every tag and mark, and what the header says of them.
///
/// # Safety
/// `tags` must be those of an allocated table of this geometry, borrowed uniquely.
#[inline(always)]
unsafe fn empty_tags(tags: NonNull<u8>, geometry: Geometry) {
    // SAFETY: the header precedes `tag_bytes` tags, which are no fewer than the slots.
    unsafe {
        if geometry.is_one_window() {
            return tags.write_bytes(EMPTY, WIDTH);
        }
        let slots = geometry.slots();
        tags.write_bytes(EMPTY, slots);
        tags.add(slots)
            .write_bytes(NO_SLOT, geometry.tag_bytes() - slots);
        let header = tags.cast::<Header>().sub(1).as_mut();
        header.marks_left = marks_before_first_sweep(geometry.mask + 1);
        header.stash_depth = 0;
    }
}

/// Drops every remaining entry, however many of them panic, and returns the first panic.
///
/// # Safety
/// Those entries must be initialised, of this type, and never used again.
#[inline]
unsafe fn drop_entries(entry_type: &EntryType, rest: &mut Cursor) -> std::thread::Result<()> {
    let mut outcome = Ok(());
    if let Some(drop_rest) = entry_type.drop_rest {
        while rest.len() > 0 {
            // SAFETY: the caller's promise. The scan moves past an entry before it is dropped.
            let attempt = catch_unwind(AssertUnwindSafe(|| unsafe { drop_rest(rest) }));
            outcome = outcome.and(attempt);
        }
    }
    outcome
}
