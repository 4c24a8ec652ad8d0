//! A table's allocation and tags, without the type of its entries.

mod error;
mod eviction;
mod geometry;
mod overflow;
#[cfg(any(test, feature = "suite"))]
mod placement;
mod scan;
mod sweep;

use std::alloc::Layout;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::NonNull;

use super::tuning::marks_between_sweeps;
use super::window::{EMPTY, NO_SLOT, OVERFLOW_MARK, TAG_BITS, Tag, WIDTH, Window};
use crate::cpu::memory;
pub(super) use error::NoMemory;
use geometry::Header;
pub(super) use geometry::{EntryType, Geometry};
#[cfg(any(test, feature = "suite"))]
pub(crate) use placement::Placement;
pub(super) use scan::Occupied;

/// Hashes the entry at an address. It is the user's code: it may panic, or give any value.
pub(super) type HashEntry<'a> = &'a dyn Fn(NonNull<u8>) -> u64;

/// A slot holds an initialised entry exactly if its byte has a tag, and `len` counts those slots.
/// Memory safety rests on that alone, and never on what a key hashes to.
///
/// `Drop` is implemented here, and learns the entry type from the header. A generic `Drop` would
/// demand that borrowed keys outlive the map, which std's map does not.
pub(super) struct RawTable {
    tags: NonNull<u8>,
    /// A capacity of zero means no allocation: the tags are a constant, and there is no header.
    geometry: Geometry,
    pub(super) len: usize,
}

// SAFETY: the allocation is uniquely owned. `Table<T>` adds the conditions on the entries.
unsafe impl Send for RawTable {}
// SAFETY: as above, and nothing is written through a shared reference.
unsafe impl Sync for RawTable {}

/// # Safety
/// `tags` must be those of a table of `T` that has this slot.
#[inline(always)]
pub(super) unsafe fn entry_at<T>(tags: NonNull<u8>, slot: usize) -> NonNull<T> {
    // SAFETY: the entries lie below the header, in reverse.
    unsafe { tags.cast::<Header>().sub(1).cast::<T>().sub(slot).sub(1) }
}

/// As [`entry_at`] for any slot number, and so only fit to be prefetched.
#[inline(always)]
pub(super) fn entry_hint<T>(tags: NonNull<u8>, slot: usize) -> *const T {
    let end = tags.as_ptr().cast::<Header>().wrapping_sub(1).cast::<T>();
    end.wrapping_sub(slot).wrapping_sub(1)
}

impl RawTable {
    #[inline]
    pub(super) const fn unallocated() -> RawTable {
        const NO_TAGS: &[u8; WIDTH] = &[EMPTY; WIDTH];
        RawTable {
            tags: NonNull::from_ref(NO_TAGS).cast(),
            geometry: Geometry {
                mask: 0,
                capacity: 0,
            },
            len: 0,
        }
    }

    #[inline]
    pub(super) fn allocate(
        geometry: Geometry,
        entry_type: &'static EntryType,
    ) -> Result<RawTable, NoMemory> {
        let (layout, tags_at) = geometry
            .layout(entry_type.layout)
            .ok_or(NoMemory::CapacityOverflow)?;
        let start = memory::allocate(layout).ok_or(NoMemory::Refused(layout))?;
        // SAFETY: the tags lie at this offset of the allocation.
        let tags = unsafe { start.add(tags_at) };
        let mut table = RawTable {
            tags,
            geometry,
            len: 0,
        };
        // SAFETY: the table is allocated, and has no entries.
        unsafe { table.initialise(entry_type) };
        Ok(table)
    }

    /// # Safety
    /// The table must be allocated, for this entry type.
    #[inline]
    unsafe fn initialise(&mut self, entry_type: &'static EntryType) {
        let geometry = self.geometry;
        let header = Header {
            entry_type,
            marks_left: marks_between_sweeps(geometry.mask + 1),
            stash_depth: 0,
        };
        // SAFETY: the allocation has `tag_bytes` tags, no fewer than its slots, and a header.
        unsafe {
            if geometry.is_one_window() {
                self.tags.write_bytes(EMPTY, WIDTH);
            } else {
                let slots = geometry.slots();
                self.tags.write_bytes(EMPTY, slots);
                self.tags
                    .add(slots)
                    .write_bytes(NO_SLOT, geometry.tag_bytes() - slots);
            }
            self.tags.cast::<Header>().sub(1).write(header);
        }
        self.len = 0;
    }

    #[inline(always)]
    pub(super) fn geometry(&self) -> Geometry {
        self.geometry
    }

    #[inline(always)]
    pub(super) fn is_allocated(&self) -> bool {
        self.geometry.capacity != 0
    }

    #[inline(always)]
    pub(super) fn tags(&self) -> NonNull<u8> {
        self.tags
    }

    #[inline(always)]
    fn header(&self) -> &Header {
        assert!(self.is_allocated());
        // SAFETY: an allocated table has an aligned, initialised header.
        unsafe { self.tags.cast::<Header>().sub(1).as_ref() }
    }

    #[inline(always)]
    fn header_mut(&mut self) -> &mut Header {
        assert!(self.is_allocated());
        // SAFETY: as in `header`, and the borrow is unique.
        unsafe { self.tags.cast::<Header>().sub(1).as_mut() }
    }

    /// # Safety
    /// The entries must be valid as this type, whose layout must be the one allocated for.
    #[inline(always)]
    pub(super) unsafe fn set_entry_type(&mut self, entry_type: &'static EntryType) {
        if self.is_allocated() {
            self.header_mut().entry_type = entry_type;
        }
    }

    #[inline]
    fn layout(&self) -> (Layout, usize) {
        let layout = self.geometry.layout(self.header().entry_type.layout);
        // SAFETY: the same call succeeded when the table was allocated.
        unsafe { layout.unwrap_unchecked() }
    }

    #[inline]
    pub(super) fn allocation_size(&self) -> usize {
        if self.is_allocated() {
            self.layout().0.size()
        } else {
            0
        }
    }

    /// Where the window that these bits choose starts.
    #[inline(always)]
    pub(super) fn home(&self, bits: u64) -> Start {
        Start(bits as usize & self.geometry.mask)
    }

    #[inline(always)]
    pub(super) fn window(&self, start: Start) -> Window {
        debug_assert!(start.0 <= self.geometry.mask);
        // SAFETY: a whole window of tags follows every home.
        Window::new(unsafe { self.tags.add(start.0).cast().read() })
    }

    #[inline(always)]
    pub(super) fn is_marked(&self, start: Start) -> bool {
        // SAFETY: every home has a tag.
        unsafe { self.tags.add(start.0).read() & OVERFLOW_MARK != 0 }
    }

    #[inline(always)]
    pub(super) fn first_empty(&self, start: Start) -> Option<usize> {
        Some(start.0 + self.window(start).empty().first()?)
    }

    /// # Safety
    /// The slot must be empty, and get its entry before anything reads it. `len` is the caller's.
    #[inline(always)]
    pub(super) unsafe fn set_tag(&mut self, slot: usize, tag: Tag) {
        // SAFETY: every slot has a tag.
        unsafe { *self.tags.add(slot).as_ptr() |= tag.byte() };
    }

    /// Empties a slot without dropping its entry.
    ///
    /// # Safety
    /// The slot must be occupied.
    #[inline(always)]
    pub(super) unsafe fn vacate(&mut self, slot: usize) {
        // SAFETY: every slot has a tag.
        unsafe { *self.tags.add(slot).as_ptr() &= !TAG_BITS };
        self.len -= 1;
    }

    /// # Safety
    /// While the scan is in use, the table must stay allocated and no slot that is still to come
    /// may be emptied.
    #[inline(always)]
    pub(super) unsafe fn scan(&self) -> Occupied {
        // SAFETY: the table has `len` entries, and the rest is the caller's promise.
        unsafe { Occupied::new(self.tags, self.len) }
    }

    /// Takes over the tags, marks and stash depth of `source`, but leaves `len` as it is.
    ///
    /// # Safety
    /// Both tables must be allocated with the same mask and entry type, and this one must be empty
    /// and no smaller. The caller must then fill the slots in order, counting them in `len`.
    #[inline]
    pub(super) unsafe fn copy_tags(&mut self, source: &RawTable) {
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

    /// Drops the entries that `rest` has yet to yield, forgets the others, and empties the table.
    ///
    /// # Safety
    /// `rest` must be a scan of this table, whose remaining entries are still initialised.
    pub(super) unsafe fn clear(&mut self, rest: &mut Occupied) {
        if self.len == 0 {
            return;
        }
        let entry_type = self.header().entry_type;
        // SAFETY: the caller's promise.
        let outcome = unsafe { drop_entries(entry_type, rest) };
        // SAFETY: the table had entries, so it is allocated.
        unsafe { self.initialise(entry_type) };
        outcome.unwrap_or_else(|panic| resume_unwind(panic));
    }

    /// Drops the entries that `rest` has yet to yield, forgets the others, and frees the table.
    ///
    /// # Safety
    /// As for [`clear`](Self::clear).
    pub(super) unsafe fn free(&mut self, rest: &mut Occupied) {
        if !self.is_allocated() {
            return;
        }
        // SAFETY: the caller's promise.
        let outcome = unsafe { drop_entries(self.header().entry_type, rest) };
        self.free_without_entries();
        outcome.unwrap_or_else(|panic| resume_unwind(panic));
    }

    /// Frees the table and forgets its entries.
    #[inline]
    pub(super) fn free_without_entries(&mut self) {
        if self.is_allocated() {
            let (layout, tags_at) = self.layout();
            // SAFETY: this is the allocation, and the table stops referring to it.
            unsafe {
                memory::release(self.tags.sub(tags_at), layout);
                std::ptr::write(self, RawTable::unallocated());
            }
        }
    }
}

impl Drop for RawTable {
    #[inline]
    fn drop(&mut self) {
        if self.is_allocated() {
            // SAFETY: the scan is of this table, and ends before it is freed.
            unsafe { self.free(&mut self.scan()) };
        }
    }
}

/// The first slot of a window: no greater than the mask of the table that made it, which is the
/// only table that it may be used with, and only until that is resized.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Start(usize);

impl Start {
    #[inline(always)]
    pub(super) fn slot(self) -> usize {
        self.0
    }

    #[inline(always)]
    fn covers(self, slot: usize) -> bool {
        slot.wrapping_sub(self.0) < WIDTH
    }
}

/// Drops every remaining entry, however many of them panic, and returns the first panic.
///
/// # Safety
/// Those entries must be initialised, of this type, and never used again.
#[inline]
unsafe fn drop_entries(entry_type: &EntryType, rest: &mut Occupied) -> std::thread::Result<()> {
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
