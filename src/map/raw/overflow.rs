//! Finding and placing the keys that their first window has no room for.
//!
//! A hash names a sequence of windows, and a key passes over one only by marking it:
//!
//! ```text
//! first    at the home: the low bits of the hash
//! second   chosen by all 64 bits
//! stash    aligned windows at growing distances from the second, which in time cover the table
//! ```
//!
//! A key goes to the stash only if eviction cannot make room in its first two. The stash thus
//! needs no memory of its own, and is searched by hash. While it is empty no lookup enters it.

use std::ptr::NonNull;

use super::{HashEntry, RawTable, Start};
use crate::map::window::{OVERFLOW_MARK, TAG_BITS, Tag, WIDTH};

impl RawTable {
    /// Hashes that share their low bits, as strided ids do under the identity, part here.
    #[inline]
    pub(in crate::map) fn second_window(&self, hash: u64) -> Start {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let fold = |bits: u64| bits ^ bits >> 32;
        self.home(fold(fold(fold(hash).wrapping_mul(ODD)).wrapping_mul(ODD)))
    }

    /// The stash window at `depth`, from the one before it. Steps of 1, 2, 3, ... windows visit
    /// every one of a power of two.
    #[inline]
    fn stash_window(&self, previous: Start, depth: usize) -> Start {
        let aligned = previous.0 & !(WIDTH - 1);
        self.home(aligned.wrapping_add(depth.wrapping_mul(WIDTH)) as u64)
    }

    /// Goes on with a lookup whose first window is marked. `is_wanted` gets occupied slots.
    #[cold]
    #[inline(never)]
    pub(in crate::map) fn find_overflowed(
        &self,
        hash: u64,
        is_wanted: &mut dyn FnMut(usize) -> bool,
    ) -> Option<usize> {
        let mut start = self.second_window(hash);
        let mut depth = 0;
        loop {
            let mut candidates = self.window(start).matching(Tag::of(hash));
            while let Some(offset) = candidates.first() {
                if is_wanted(start.0 + offset) {
                    return Some(start.0 + offset);
                }
                candidates = candidates.without_first();
            }
            if depth == self.header().stash_depth || !self.is_marked(start) {
                return None;
            }
            depth += 1;
            start = self.stash_window(start, depth);
        }
    }

    /// An empty slot where a lookup of `hash` will look. It may move entries, and if `hash_entry`
    /// panics all of them can still be found. The table must not be full.
    #[inline(never)]
    pub(in crate::map) fn make_room(&mut self, hash: u64, hash_entry: HashEntry) -> usize {
        assert!(self.len < self.geometry.capacity);
        let home = self.home(hash);

        if let Some(slot) = self.first_empty(home) {
            return slot;
        }
        if let Some(slot) = self.first_empty(self.second_window(hash)) {
            self.mark(home);
            return slot;
        }
        let thorough = !self.uses_stash();
        self.evict(hash, thorough, hash_entry)
            .unwrap_or_else(|| self.overflow(hash))
    }

    /// An empty slot past a full first window, without moving anything. The table must not be full.
    #[cold]
    #[inline(never)]
    pub(in crate::map) fn overflow(&mut self, hash: u64) -> usize {
        let (slot, depth) = self.walk_past_home(hash, None);
        let header = self.header_mut();
        header.stash_depth = header.stash_depth.max(depth);
        slot
    }

    /// Marks windows up to the first that covers `current` or has an empty slot. Returns that slot
    /// and its depth in the stash.
    pub(super) fn walk_past_home(&mut self, hash: u64, current: Option<usize>) -> (usize, usize) {
        self.mark(self.home(hash));
        let mut start = self.second_window(hash);
        let mut depth = 0;
        loop {
            let stay = current.filter(|&slot| start.covers(slot));
            if let Some(slot) = stay.or_else(|| self.first_empty(start)) {
                return (slot, depth);
            }
            self.mark(start);
            depth += 1;
            start = self.stash_window(start, depth);
        }
    }

    #[inline]
    pub(in crate::map) fn uses_stash(&self) -> bool {
        self.header().stash_depth > 0
    }

    pub(super) fn mark(&mut self, start: Start) {
        if !self.is_marked(start) {
            let header = self.header_mut();
            header.marks_left = header.marks_left.saturating_sub(1);
            // SAFETY: the table has a header, so it is allocated, and every home has a tag.
            unsafe { *self.tags.add(start.0).as_ptr() |= OVERFLOW_MARK };
        }
    }

    /// # Safety
    /// The table must have this slot.
    #[inline]
    pub(super) unsafe fn entry_address(&self, slot: usize) -> NonNull<u8> {
        let size = self.header().entry_type.layout.size();
        // SAFETY: the caller's promise.
        unsafe { self.entries.add(slot * size) }
    }

    /// Moves an entry and its tag, never by way of the stack. The marks stay where they are.
    ///
    /// # Safety
    /// The table must have both slots, and `to` must be empty or equal to `from`.
    pub(super) unsafe fn relocate(&mut self, from: usize, to: usize) {
        let size = self.header().entry_type.layout.size();
        // SAFETY: the caller's promise.
        unsafe {
            self.entry_address(from)
                .copy_to(self.entry_address(to), size);
            let tag = self.tags.add(from).read() & TAG_BITS;
            *self.tags.add(from).as_ptr() &= OVERFLOW_MARK;
            *self.tags.add(to).as_ptr() |= tag;
        }
    }
}
