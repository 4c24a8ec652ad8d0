//! Prefetching for a batch of keys, in a table that the cache does not hold.
//!
//! ```text
//! at key i:   hash key i + TAG_LEAD, and prefetch its first window of tags
//!             read the tags of key i + ENTRY_LEAD, and prefetch the entry that they point to
//!             hand out the hash of key i, whose lookup finds everything in the cache
//! ```
//!
//! Only hashes are carried from step to step, so the table may change between steps.

use super::TypedTable;
use crate::map::raw::Start;
use crate::map::tuning::{
    ENTRY_LEAD, MIN_PIPELINED_KEYS, TAG_LEAD, batch_prefetch, outgrows_cache,
};
use crate::map::window::{Tag, WIDTH};

/// The hashes on their way. That of a key with `n` keys after it is at `n % TAG_LEAD`.
pub(in crate::map) type Ring = [u64; TAG_LEAD];

/// A ring on the heap, or `None` if the allocator refuses.
///
/// It is for iterators. One that holds an array indexed at run time has all its fields kept in
/// memory, which slows the batches that need no pipeline too.
pub(in crate::map) fn boxed_ring() -> Option<Box<Ring>> {
    let mut hashes = Vec::new();
    hashes.try_reserve_exact(TAG_LEAD).ok()?;
    hashes.resize(TAG_LEAD, 0);
    hashes.try_into().ok()
}

impl<T> TypedTable<T> {
    #[inline]
    pub(in crate::map) fn repays_pipeline<const INSERTS: bool>(&self, keys: usize) -> bool {
        let bytes = self.capacity() * (size_of::<T>() + 1);
        keys >= MIN_PIPELINED_KEYS && outgrows_cache(bytes, INSERTS)
    }

    /// With `INSERTS`, the pipeline also fetches the slot that an absent key would take.
    #[inline(never)]
    pub(in crate::map) fn start_pipeline<const INSERTS: bool, Q>(
        &self,
        ring: &mut Ring,
        keys: &[Q],
        hash: impl Fn(&Q) -> u64,
    ) {
        let places = (0..keys.len()).rev().map(|later| later % TAG_LEAD);
        for (place, key) in places.clone().zip(keys).take(TAG_LEAD) {
            ring[place] = hash(key);
            self.prefetch_tags(self.raw.home(ring[place]));
        }
        for place in places.take(ENTRY_LEAD) {
            self.prefetch_by_tags::<INSERTS>(ring[place]);
        }
    }

    /// Returns the hash of the next key. `later` are the keys after that one.
    #[inline(always)]
    pub(in crate::map) fn step_pipeline<const INSERTS: bool, Q>(
        &self,
        ring: &mut Ring,
        later: &[Q],
        hash: impl Fn(&Q) -> u64,
    ) -> u64 {
        let place = later.len() % TAG_LEAD;
        let current = ring[place];
        if let Some(key) = later.get(TAG_LEAD - 1) {
            ring[place] = hash(key);
            self.prefetch_tags(self.raw.home(ring[place]));
        }
        // Past the end of the batch this is an old hash, whose lines are in the cache already.
        self.prefetch_by_tags::<INSERTS>(ring[(place + TAG_LEAD - ENTRY_LEAD) % TAG_LEAD]);
        current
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
