//! Making, copying and freeing a table's memory.

use std::alloc::Layout;
use std::ptr::NonNull;

use super::{DropRest, Geometry, Header, NoMemory, Occupied, RawTable};
use crate::cpu::memory::Growable;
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
        entry: Layout,
        drop_rest: Option<DropRest>,
    ) -> Result<RawTable, NoMemory> {
        let geometry = Geometry::holding(capacity).ok_or(NoMemory::CapacityOverflow)?;
        let (layout, header_at) = geometry.layout(entry).ok_or(NoMemory::CapacityOverflow)?;
        let entry_size = u32::try_from(entry.size()).map_err(|_| NoMemory::CapacityOverflow)?;
        let (entries, memory) = Growable::allocate(layout).ok_or(NoMemory::Refused(layout))?;
        // SAFETY: the allocation has a header at this offset, and then the tags.
        unsafe {
            let header = entries.add(header_at).cast();
            header.write(Header {
                drop_rest,
                entry_size,
                memory,
                marks_left: marks_before_first_sweep(geometry.homes()),
                stash_depth: 0,
            });
            let tags = header.add(1).cast();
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
            self.header().memory.allocation_size()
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
                .for_each(|slot| _ = self.vacate(slot))
        };
    }

    /// Forgets every entry, and keeps the memory.
    #[inline]
    pub(in crate::map) fn forget_entries(&mut self) {
        if !self.is_allocated() || (self.len == 0 && !self.is_due_a_sweep()) {
            return;
        }
        let homes = self.geometry.homes();
        let header = self.header_mut();
        header.marks_left = marks_before_first_sweep(homes);
        header.stash_depth = 0;
        // SAFETY: the table has a header, so it is allocated.
        unsafe { empty_tags(self.tags, self.geometry) };
        self.len = 0;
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
    #[inline]
    pub(super) unsafe fn release(&self) {
        if self.is_allocated() {
            // SAFETY: the entries are the start of the allocation.
            unsafe { self.header().memory.release(self.entries) };
        }
    }
}

/// Clears every tag and mark.
///
/// # Safety
/// `tags` must be those of an allocated table of this geometry, borrowed uniquely.
#[inline(always)]
unsafe fn empty_tags(tags: NonNull<u8>, geometry: Geometry) {
    // SAFETY: there are `tag_bytes` tags, which are no fewer than the slots.
    unsafe {
        if geometry.is_one_window() {
            return tags.write_bytes(EMPTY, WIDTH);
        }
        let slots = geometry.slots();
        tags.write_bytes(EMPTY, slots);
        tags.add(slots)
            .write_bytes(NO_SLOT, geometry.tag_bytes() - slots);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Such a pointer would dangle once a shared library that grew the table was unloaded.
    #[test]
    fn plain_entries_leave_no_pointer_to_code_or_constants() {
        let table = RawTable::allocate(100, Layout::new::<u64>(), None)
            .ok()
            .unwrap();
        // Naming each field makes a new one fail here.
        let Header {
            drop_rest,
            entry_size,
            memory,
            marks_left: _,
            stash_depth: _,
        } = *table.header();
        assert!(drop_rest.is_none());
        assert_eq!(entry_size, 8);
        let start = table.entries.addr().get();
        assert!((start..start + memory.allocation_size()).contains(&table.tags.addr().get()));
    }
}
