//! Cleaning the overflow marks.
//!
//! A removal cannot clear a mark, since other keys may need it. So after a set number of new marks
//! a sweep clears them all, hashes each entry, moves it to an earlier window if one has room, and
//! sets the marks that it still needs. That number is a fixed share of the table, so each new mark
//! pays for a constant part of the sweep.

use super::{HashEntry, RawTable};
use crate::map::tuning::marks_between_sweeps;
use crate::map::window::{OVERFLOW_MARK, TAG_BITS};

/// Marks every window if `Hash` panics halfway, which hides no key, and asks for another sweep.
struct Unfinished<'a>(&'a mut RawTable);

impl Drop for Unfinished<'_> {
    fn drop(&mut self) {
        self.0
            .home_tags()
            .iter_mut()
            .for_each(|tag| *tag |= OVERFLOW_MARK);
        self.0.header_mut().marks_left = 0;
    }
}

impl RawTable {
    #[cold]
    #[inline(never)]
    pub(in crate::map) fn sweep(&mut self, hash_entry: HashEntry) {
        self.home_tags().iter_mut().for_each(|tag| *tag &= TAG_BITS);
        let unfinished = Unfinished(self);
        let table = &mut *unfinished.0;
        let mut stash_depth = 0;
        // Entries move during the sweep, so it cannot end by counting them as a scan does.
        for first in (0..table.geometry.slots()).step_by(super::WIDTH) {
            // SAFETY: the tags come in whole windows.
            let window = super::Window::new(unsafe { table.tags.add(first).cast().read() });
            let mut occupied = window.occupied();
            while occupied != 0 {
                let slot = first + occupied.trailing_zeros() as usize;
                occupied &= occupied - 1;
                // SAFETY: the slot is occupied, since `resettle` empties no slot but its own.
                let hash = hash_entry(unsafe { table.entry_address(slot) });
                if !table.home(hash).covers(slot) {
                    let depth = table.resettle(slot, hash, stash_depth == 0, hash_entry);
                    stash_depth = stash_depth.max(depth);
                }
            }
        }
        std::mem::forget(unfinished);
        let marks_left = marks_between_sweeps(self.geometry.mask + 1);
        let header = self.header_mut();
        (header.marks_left, header.stash_depth) = (marks_left, stash_depth);
    }

    /// Finds the best place for an entry outside its first window. Returns its depth in the stash.
    #[inline(never)]
    fn resettle(&mut self, slot: usize, hash: u64, thorough: bool, hash_entry: HashEntry) -> usize {
        let second = self.second_window(hash);
        let mut better = self.first_empty(self.home(hash));
        if better.is_none() && !second.covers(slot) && self.first_empty(second).is_none() {
            better = self.evict(hash, thorough, hash_entry);
        }
        let (to, depth) = match better {
            Some(empty) => (empty, 0),
            None => self.walk_past_home(hash, Some(slot)),
        };
        // SAFETY: both slots exist, and `to` is empty unless it is `slot`.
        unsafe { self.relocate(slot, to) };
        depth
    }

    fn home_tags(&mut self) -> &mut [u8] {
        assert!(self.is_allocated());
        // SAFETY: every home has a tag, and the borrow is unique.
        unsafe { std::slice::from_raw_parts_mut(self.tags.as_ptr(), self.geometry.mask + 1) }
    }
}
