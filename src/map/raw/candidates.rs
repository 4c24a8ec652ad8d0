//! The slots whose tag is that of a hash, each once, in the order of its windows.
//!
//! The caller compares the keys. Were its comparison passed to this code instead, the key would need
//! an address, and one that is built in registers would be stored and reloaded on every lookup.

use super::{RawTable, Start};
use crate::map::window::{Matches, Tag};

/// It may be used only with the table that made it, and only until that changes.
#[derive(Clone)]
pub(in crate::map) struct Candidates {
    hash: u64,
    start: Start,
    pending: Matches,
    /// How many windows came before the one at `start`.
    passed: usize,
}

impl RawTable {
    #[inline(always)]
    pub(in crate::map) fn candidates(&self, hash: u64) -> Candidates {
        let matches = self.window(self.home(hash)).matching(Tag::of(hash));
        self.candidates_from(hash, matches)
    }

    /// Of the first window, only `pending` are still to come.
    #[inline(always)]
    pub(in crate::map) fn candidates_from(&self, hash: u64, pending: Matches) -> Candidates {
        Candidates {
            hash,
            start: self.home(hash),
            pending,
            passed: 0,
        }
    }
}

impl Candidates {
    /// As [`next`](Self::next), for callers that expect several in the first window.
    #[inline(always)]
    pub(in crate::map) fn next_inline(&mut self, table: &RawTable) -> Option<usize> {
        if self.passed == 0 {
            if let Some(offset) = self.pending.first() {
                self.pending = self.pending.without_first();
                return Some(self.start.0 + offset);
            }
            if !table.is_marked(self.start) {
                return None;
            }
        }
        self.next(table)
    }

    /// The next slot, which is occupied.
    #[cold]
    #[inline(never)]
    pub(in crate::map) fn next(&mut self, table: &RawTable) -> Option<usize> {
        loop {
            while let Some(offset) = self.pending.first() {
                self.pending = self.pending.without_first();
                let slot = self.start.0 + offset;
                if self.passed == 0 || !self.has_passed(slot, table) {
                    return Some(slot);
                }
            }
            if !table.is_marked(self.start) || self.passed > table.header().stash_depth {
                return None;
            }
            self.start = table.later_window(self.hash, self.passed);
            self.pending = table.window(self.start).matching(Tag::of(self.hash));
            self.passed += 1;
        }
    }

    /// The first two windows can overlap any other. Those of the stash are apart.
    #[inline]
    fn has_passed(&self, slot: usize, table: &RawTable) -> bool {
        table.home(self.hash).covers(slot)
            || (self.passed > 1 && table.second_window(self.hash).covers(slot))
    }
}
