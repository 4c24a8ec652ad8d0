//! Prefetching for a batch of keys, in a table that the cache does not hold.
//!
//! ```text
//! at key i:   hash key i + TAG_LEAD, and prefetch its first window of tags
//!             read the tags of key i + ENTRY_LEAD, and prefetch the entry that they point to
//!             hand out the hash of key i, whose lookup finds everything in the cache
//! ```
//!
//! Only hashes are carried from step to step, so the table may change between steps.

use super::Table;
use crate::map::raw::Start;
use crate::map::tuning::{
    ENTRY_LEAD, MIN_PIPELINED_KEYS, TAG_LEAD, batch_prefetch, outgrows_cache,
};
use crate::map::window::{Tag, WIDTH};

/// With `INSERTS`, it also fetches the slot that an absent key would take.
pub(in crate::map) struct Pipeline<const INSERTS: bool> {
    /// The hash of key `i` is at `i % TAG_LEAD`.
    hashes: [u64; TAG_LEAD],
    next: usize,
}

impl<const INSERTS: bool> Pipeline<INSERTS> {
    pub(in crate::map) const IDLE: Self = Pipeline {
        hashes: [0; TAG_LEAD],
        next: 0,
    };

    /// In place and inlined, or a batch that needs no pipeline would pay for copying one.
    #[inline(always)]
    pub(in crate::map) fn start<T, Q>(
        &mut self,
        table: &Table<T>,
        keys: &[Q],
        hash: impl Fn(&Q) -> u64,
    ) {
        for (stored, key) in self.hashes.iter_mut().zip(keys) {
            *stored = hash(key);
            table.prefetch_tags(table.raw.home(*stored));
        }
        for index in 0..keys.len().min(ENTRY_LEAD) {
            table.prefetch_by_tags::<INSERTS>(self.hashes[index]);
        }
    }

    /// Returns the hash of the next key. `later` are the keys after that one.
    #[inline(always)]
    pub(in crate::map) fn step<T, Q>(
        &mut self,
        table: &Table<T>,
        later: &[Q],
        hash: impl Fn(&Q) -> u64,
    ) -> u64 {
        let index = self.next;
        self.next += 1;
        let current = self.hashes[index % TAG_LEAD];
        if let Some(key) = later.get(TAG_LEAD - 1) {
            let ahead = hash(key);
            self.hashes[index % TAG_LEAD] = ahead;
            table.prefetch_tags(table.raw.home(ahead));
        }
        // Past the end of the batch this is an old hash, whose lines are in the cache already.
        table.prefetch_by_tags::<INSERTS>(self.hashes[(index + ENTRY_LEAD) % TAG_LEAD]);
        current
    }
}

impl<T> Table<T> {
    #[inline]
    pub(in crate::map) fn repays_pipeline(&self, keys: usize) -> bool {
        keys >= MIN_PIPELINED_KEYS && outgrows_cache(self.capacity() * (size_of::<T>() + 1))
    }

    /// Both ends, since a quarter of the windows straddle two cache lines.
    #[inline(always)]
    fn prefetch_tags(&self, start: Start) {
        let first = self
            .raw
            .tags()
            .as_ptr()
            .cast_const()
            .wrapping_add(start.slot());
        batch_prefetch(first);
        batch_prefetch(first.wrapping_add(WIDTH - 1));
    }

    #[inline(always)]
    fn prefetch_entry(&self, slot: usize) {
        let entry = self.entry_hint(slot);
        batch_prefetch(entry);
        if !size_of::<T>().is_power_of_two() {
            // Such an entry may straddle two lines.
            batch_prefetch(entry.wrapping_add(1).wrapping_byte_sub(1));
        }
    }

    #[inline(always)]
    fn prefetch_by_tags<const INSERTS: bool>(&self, hash: u64) {
        let home = self.raw.home(hash);
        let window = self.raw.window(home);
        if let Some(offset) = window.matching(Tag::of(hash)).first() {
            return self.prefetch_entry(home.slot() + offset);
        }
        if self.raw.is_marked(home) {
            self.prefetch_tags(self.raw.second_window(hash));
        }
        if INSERTS && let Some(offset) = window.empty().first() {
            self.prefetch_entry(home.slot() + offset);
        }
    }
}
