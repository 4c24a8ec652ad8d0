//! Prefetching for a batch of keys, in a table that the cache does not hold.
//!
//! ```text
//! at key i:   hash key i + TAG_LEAD, and prefetch its first window of tags
//!             read the tags of key i + ENTRY_LEAD, and prefetch the entry that they point to
//!             hand out the hash of key i, whose lookup finds everything in the cache
//! ```
//!
//! Only hashes are carried from step to step, so the table may change between steps.

use std::iter::FusedIterator;

use super::TypedTable;
use crate::map::raw::Start;
use crate::map::tuning::{
    ALWAYS_CACHED_BYTES, ENTRY_LEAD, MIN_PIPELINED_KEYS, TAG_LEAD, batch_prefetch, cached_bytes,
};
use crate::map::window::{Tag, WIDTH};

/// The hashes on their way. That of a key with `n` keys after it is at `n % TAG_LEAD`.
pub(in crate::map) type Ring = [u64; TAG_LEAD];

/// A ring on the heap, or `None` if the allocator refuses.
///
/// It is for iterators. One that holds an array indexed at run time has all its fields kept in
/// memory, which slows the batches that need no pipeline too.
fn boxed_ring() -> Option<Box<Ring>> {
    let mut hashes = Vec::new();
    hashes.try_reserve_exact(TAG_LEAD).ok()?;
    hashes.resize(TAG_LEAD, 0);
    hashes.try_into().ok()
}

impl<T> TypedTable<T> {
    /// The capacity above which a batch of so many keys is pipelined.
    #[inline]
    pub(in crate::map) fn pipelined_above<const INSERTS: bool>(keys: usize) -> usize {
        match keys {
            ..MIN_PIPELINED_KEYS => usize::MAX,
            _ => cached_bytes(INSERTS) / (size_of::<T>() + 1),
        }
    }

    #[inline]
    pub(in crate::map) fn repays_pipeline<const INSERTS: bool>(&self, keys: usize) -> bool {
        // A small table need not ask about the cache.
        self.capacity() > ALWAYS_CACHED_BYTES / (size_of::<T>() + 1)
            && self.capacity() > Self::pipelined_above::<INSERTS>(keys)
    }

    /// The entry of each key. `is_wanted` also gets the key, and its index.
    #[inline(always)]
    pub(in crate::map) fn look_up_each<'k, Q, H, E>(
        &self,
        keys: &'k [Q],
        hash: H,
        is_wanted: E,
    ) -> Lookups<'_, 'k, T, Q, H, E>
    where
        H: Fn(&Q) -> u64 + Copy,
        E: FnMut(usize, &Q, &T) -> bool,
    {
        let pipelined = self.repays_pipeline::<false>(keys.len());
        Lookups {
            table: self,
            keys: keys.iter(),
            len: keys.len(),
            ring: pipelined.then(|| self.start_lookups(keys, hash)).flatten(),
            hash,
            is_wanted,
        }
    }

    #[inline(never)]
    fn start_lookups<Q>(&self, keys: &[Q], hash: impl Fn(&Q) -> u64) -> Option<Box<Ring>> {
        let mut ring = boxed_ring()?;
        self.start_pipeline::<false, Q>(&mut ring, keys, hash);
        Some(ring)
    }

    /// The pipeline's step at one of a slice of hashes, which needs no ring.
    #[inline(always)]
    pub(in crate::map) fn prefetch_after(&self, hashes: &[u64], index: usize) {
        if let Some(&hash) = hashes.get(index + TAG_LEAD) {
            self.prefetch_tags(self.raw.home(hash));
        }
        if let Some(&hash) = hashes.get(index + ENTRY_LEAD) {
            self.prefetch_by_tags::<true>(hash);
        }
    }

    /// The first entry with the hash's tag in its first window.
    #[inline(always)]
    pub(in crate::map) fn first_candidate(&self, hash: u64) -> Option<&T> {
        let home = self.raw.home(hash);
        let offset = self.raw.window(home).matching(Tag::of(hash)).first()?;
        // SAFETY: a slot with a tag holds an entry, which is borrowed for as long as the table.
        Some(unsafe { self.entry(home.slot() + offset).as_ref() })
    }

    /// What can be fetched without waiting for the tags: those, and the entries near the home.
    #[inline(always)]
    pub(in crate::map) fn prefetch_home(&self, hash: u64) {
        let home = self.raw.home(hash);
        self.prefetch_tags(home);
        self.prefetch_entry(home.slot());
    }

    /// With `INSERTS`, the pipeline also fetches the slot that an absent key would take.
    #[inline(never)]
    pub(in crate::map) fn start_pipeline<'k, const INSERTS: bool, Q>(
        &self,
        ring: &mut Ring,
        keys: &'k [Q],
        hash: impl Fn(&'k Q) -> u64,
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
    pub(in crate::map) fn step_pipeline<'k, const INSERTS: bool, Q>(
        &self,
        ring: &mut Ring,
        later: &'k [Q],
        hash: impl Fn(&'k Q) -> u64,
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

pub(in crate::map) struct Lookups<'a, 'k, T, Q, H, E> {
    table: &'a TypedTable<T>,
    keys: std::slice::Iter<'k, Q>,
    /// The number of keys in the whole batch.
    len: usize,
    /// `None` for a batch without a pipeline.
    ring: Option<Box<Ring>>,
    hash: H,
    is_wanted: E,
}

impl<'a, T, Q, H, E> Iterator for Lookups<'a, '_, T, Q, H, E>
where
    H: Fn(&Q) -> u64 + Copy,
    E: FnMut(usize, &Q, &T) -> bool,
{
    type Item = Option<&'a T>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let (table, index) = (self.table, self.len - self.keys.len());
        let key = self.keys.next()?;
        let hash = match &mut self.ring {
            None => (self.hash)(key),
            Some(ring) => table.step_pipeline::<false, Q>(ring, self.keys.as_slice(), self.hash),
        };
        Some(table.get(hash, |entry| (self.is_wanted)(index, key, entry)))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.keys.size_hint()
    }

    /// Asks once whether there is a pipeline.
    #[inline(always)]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, mut folded: B, mut f: F) -> B {
        if self.ring.is_none() {
            for (index, key) in (self.len - self.keys.len()..).zip(self.keys) {
                let is_wanted = |entry: &T| (self.is_wanted)(index, key, entry);
                folded = f(folded, self.table.get((self.hash)(key), is_wanted));
            }
        } else {
            for entry in &mut self {
                folded = f(folded, entry);
            }
        }
        folded
    }
}

impl<T, Q, H, E> ExactSizeIterator for Lookups<'_, '_, T, Q, H, E> where Self: Iterator {}

impl<T, Q, H, E> FusedIterator for Lookups<'_, '_, T, Q, H, E> where Self: Iterator {}
