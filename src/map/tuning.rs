//! The constants that affect speed and never results.

/// How many keys ahead of its lookup a batch hashes a key and prefetches its tags. A power of two.
pub(super) const TAG_LEAD: usize = 32;

/// How many keys ahead of its lookup a batch reads those tags and prefetches the entry.
pub(super) const ENTRY_LEAD: usize = 16;

/// How a batch asks for a cache line: `prefetch` brings it to L2 and `prefetch_near` to L1.
pub(super) use crate::cpu::prefetch as batch_prefetch;

/// A shorter batch overlaps its cache misses well enough without a pipeline.
pub(super) const MIN_PIPELINED_KEYS: usize = 16;

/// How many keys `upsert_batch` hashes at once in a table that fits the cache.
pub(super) const UPSERT_STRETCH: usize = 64;

/// Whether prefetching repays its instructions in a table of this size. The processor overlaps more
/// reads than writes by itself, so lookups need help later.
#[inline]
pub(super) fn outgrows_cache(bytes: usize, writes: bool) -> bool {
    let limit = || crate::cpu::caches().table_share() * if writes { 1 } else { 2 };
    bytes > 256 << 10 && bytes > limit()
}

/// How many overflow marks an empty table takes before it cleans them. Filling it with random keys
/// stays below this.
pub(super) const fn marks_before_first_sweep(homes: usize) -> usize {
    homes / 16 + 8
}

/// How many new marks it takes after a sweep that left `kept`. Fewer keep misses faster under
/// churn, and more make sweeps rarer. A table that needs many marks also sets them quickly.
pub(super) const fn marks_between_sweeps(homes: usize, kept: usize) -> usize {
    homes / 32 + 8 + kept
}

/// How many full windows an insert searches for an entry that can move aside.
pub(super) const EVICTION_WINDOWS: usize = 32;
