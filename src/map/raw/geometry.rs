//! The sizes a table can have, and where the parts of its one allocation lie.
//!
//! ```text
//! [ Header ][ tag 0, tag 1, tag 2, ... ][ entry 0, entry 1, entry 2, ... ]
//! ```
//!
//! The tags come first because every lookup reads them, and the tail of a large allocation may lie
//! on small pages.

use std::alloc::Layout;

use super::scan::{Cursor, STRETCH};
use crate::cpu::memory::CACHE_LINE;
use crate::map::window::WIDTH;

/// What untyped code must know about the type of the entries.
pub(in crate::map) struct EntryType {
    pub(in crate::map) layout: Layout,
    /// Drops the entries that a scan has yet to yield. `None` if they need no dropping.
    pub(in crate::map) drop_rest: Option<unsafe fn(&mut Cursor)>,
}

/// What the hot paths never read, kept in the allocation so that the map itself stays small.
#[derive(Clone, Copy)]
pub(super) struct Header {
    pub(super) entry_type: &'static EntryType,
    /// The size of the allocation.
    pub(super) bytes: usize,
    /// How many more overflow marks may be set before a sweep is due.
    pub(super) marks_left: usize,
    /// No key lies more than this many windows past its second. Zero means an empty stash.
    pub(super) stash_depth: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::map) struct Geometry {
    /// One less than the number of homes, which is a power of two.
    pub(super) mask: usize,
    pub(super) capacity: usize,
}

impl Geometry {
    /// The smallest that holds `entries`, or `None` on overflow.
    #[inline]
    pub(in crate::map) fn holding(entries: usize) -> Option<Geometry> {
        let (mask, capacity) = match entries {
            0..=3 => (0, 3),
            4..=7 => (0, 7),
            8..=14 => (0, 14),
            _ => {
                let homes = (entries.checked_mul(8)? / 7).next_power_of_two();
                (homes - 1, homes / 8 * 7)
            }
        };
        Some(Geometry { mask, capacity })
    }

    #[inline(always)]
    pub(in crate::map) fn capacity(self) -> usize {
        self.capacity
    }

    /// Such a table has one home. An insert takes the first empty slot, which is below the
    /// capacity, so it needs no more slots than that and never overflows.
    #[inline(always)]
    pub(in crate::map) fn is_one_window(self) -> bool {
        self.mask == 0
    }

    /// Windows do not wrap around. Spare slots follow the last home, fewer in a small table.
    #[inline]
    pub(super) fn slots(self) -> usize {
        if self.is_one_window() {
            return self.capacity;
        }
        let homes = self.mask + 1;
        homes + (homes / 16).min(WIDTH)
    }

    /// Enough for the last home's window, and for a scan: one window and then whole stretches.
    #[inline]
    pub(super) fn tag_bytes(self) -> usize {
        if self.is_one_window() {
            return WIDTH;
        }
        WIDTH + (self.mask + 1).max(STRETCH)
    }

    /// The allocation, and the offset of the entries in it.
    #[inline(always)]
    pub(super) fn layout(self, entry: Layout) -> Option<(Layout, usize)> {
        // In an allocation that starts a cache line, as large ones do, few entries straddle two.
        let boundary = (1 << (entry.size() | CACHE_LINE).trailing_zeros()).max(entry.align());
        let entries_at =
            (size_of::<Header>() + self.tag_bytes()).checked_next_multiple_of(boundary)?;
        let size = entry
            .size()
            .checked_mul(self.slots())?
            .checked_add(entries_at)?;
        Some((
            Layout::from_size_align(size, alignment(entry)).ok()?,
            entries_at,
        ))
    }
}

/// The alignment of a table of such entries.
#[inline(always)]
pub(super) fn alignment(entry: Layout) -> usize {
    entry.align().max(align_of::<Header>())
}
