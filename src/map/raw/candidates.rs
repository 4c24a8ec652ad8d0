//! The slots whose tag is that of a hash, each once, in the order of its windows.

use super::{RawTable, Start};
use crate::map::window::{Matches, Tag};

#[derive(Clone)]
pub(in crate::map) struct Candidates<'a> {
    table: &'a RawTable,
    hash: u64,
    start: Start,
    pending: Matches,
    /// How many windows came before the one at `start`.
    passed: usize,
}

impl RawTable {
    #[inline]
    pub(in crate::map) fn candidates(&self, hash: u64) -> Candidates<'_> {
        let start = self.home(hash);
        Candidates {
            table: self,
            hash,
            start,
            pending: self.window(start).matching(Tag::of(hash)),
            passed: 0,
        }
    }
}

impl<'a> Candidates<'a> {
    #[inline(always)]
    pub(in crate::map) fn table(&self) -> &'a RawTable {
        self.table
    }

    /// The first two windows can overlap any other. Those of the stash are apart.
    #[inline]
    fn has_passed(&self, slot: usize) -> bool {
        self.table.home(self.hash).covers(slot)
            || (self.passed > 1 && self.table.second_window(self.hash).covers(slot))
    }
}

impl Iterator for Candidates<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        loop {
            while let Some(offset) = self.pending.first() {
                self.pending = self.pending.without_first();
                let slot = self.start.0 + offset;
                if self.passed == 0 || !self.has_passed(slot) {
                    return Some(slot);
                }
            }
            self.start = self.table.next_window(self.start, self.passed, self.hash)?;
            self.pending = self.table.window(self.start).matching(Tag::of(self.hash));
            self.passed += 1;
        }
    }
}
