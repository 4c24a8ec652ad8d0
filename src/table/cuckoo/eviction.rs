//! Making room when both buckets are full.
//!
//! ```text
//! queue = the new key's two buckets
//! for each bucket in the queue, for each key in it:
//!     other = that key's other bucket
//!     if other has room: move the key there, then the key that led to this bucket into the slot
//!                        it left, and so on back to one of the new key's buckets; done
//!     otherwise queue other
//! ```
//!
//! Most searches end at the first move, so that case, an [`Exit`], is tried without a queue.
//!
//! The shortest chain of evictions is found before anything moves. No entry is ever without a slot,
//! so neither a failed search nor a panic in the family can lose one.

use super::buckets::Position;
use super::compare::slots;
use super::raw::RawCuckoo;
use crate::hash::HashFamily;
use crate::table::fingerprint::Fingerprint;

/// Buckets that a search may queue. Within the maximum load each has room with probability about
/// one in four, so a search that gets this far has met a bad function, not bad luck.
const SEARCH_LIMIT: usize = 512;
/// Enough for nearly every search, which then need not clear the long queue.
const SHORT_SEARCH: usize = 48;

/// A full bucket, reached by evicting the fingerprint in `slot` of the bucket of step `from`.
#[derive(Clone, Copy, Default)]
struct Step {
    bucket: u32,
    from: u16,
    slot: u8,
    /// Whether that fingerprint would be leaving its first bucket.
    overflows: bool,
}

/// A fingerprint that can leave its first bucket for its second.
#[derive(Clone, Copy)]
pub(super) struct Exit<F> {
    fingerprint: F,
    from: Position,
    to: usize,
}

/// The search starts from the new fingerprint's two buckets.
const ROOTS: usize = 2;

impl<F: Fingerprint, P> RawCuckoo<F, P> {
    /// A bucket of `pair` that has room, after evictions if need be.
    #[inline(always)]
    pub(super) fn make_room<H: HashFamily>(
        &mut self,
        pair: [usize; 2],
        family: &H,
    ) -> Option<usize> {
        self.open_bucket(pair).or_else(|| self.evict(pair, family))
    }

    /// A single move that would make room in one of two full buckets.
    #[inline(always)]
    pub(super) fn find_exit<H: HashFamily>(&self, pair: [usize; 2], family: &H) -> Option<Exit<F>> {
        for bucket in pair {
            let fingerprints = self.buckets.fingerprints(bucket).as_slice::<F>();
            for (slot, &fingerprint) in fingerprints.iter().enumerate() {
                // A fingerprint in its second bucket seldom finds room in its first, and waits for
                // the search.
                let to = self.locator().pair::<H>(family.hash(fingerprint.into()))[1];
                if !self.is_full(to) {
                    let from = Position { bucket, slot };
                    return Some(Exit {
                        fingerprint,
                        from,
                        to,
                    });
                }
            }
        }
        None
    }

    #[inline(always)]
    pub(super) fn prefetch_exit(&self, exit: &Exit<F>) {
        self.buckets.prefetch(exit.to);
        self.marks().prefetch(exit.from.bucket);
    }

    /// Makes the move, if it is still possible, and returns the bucket that now has room.
    #[inline(always)]
    pub(super) fn take_exit(
        &mut self,
        Exit {
            fingerprint,
            from,
            to,
        }: Exit<F>,
    ) -> Option<usize> {
        if self.is_full(to)
            || self.buckets.fingerprints(from.bucket).as_slice::<F>()[from.slot] != fingerprint
        {
            return None;
        }
        let hole = self.claim(to);
        self.buckets.swap(from, hole);
        self.note_placement([from.bucket, to], to);
        self.release(from.bucket);
        Some(from.bucket)
    }

    #[inline(never)]
    fn evict<H: HashFamily>(&mut self, pair: [usize; 2], family: &H) -> Option<usize> {
        let exit = self.find_exit(pair, family);
        exit.and_then(|exit| self.take_exit(exit))
            .or_else(|| self.search::<SHORT_SEARCH, H>(pair, family))
            .or_else(|| self.search::<SEARCH_LIMIT, H>(pair, family))
    }

    /// Breadth first.
    #[inline(never)]
    fn search<const LIMIT: usize, H: HashFamily>(
        &mut self,
        pair: [usize; 2],
        family: &H,
    ) -> Option<usize> {
        let mut steps = [Step::default(); LIMIT];
        (steps[0].bucket, steps[1].bucket) = (pair[0] as u32, pair[1] as u32);
        let (mut next, mut end) = (0, ROOTS);
        while next < end && end + slots::<F>() <= LIMIT {
            let bucket = steps[next].bucket as usize;
            for (slot, &fingerprint) in self
                .buckets
                .fingerprints(bucket)
                .as_slice::<F>()
                .iter()
                .enumerate()
            {
                let [first, second] = self.locator().pair::<H>(family.hash(fingerprint.into()));
                let overflows = first == bucket;
                let other = std::hint::select_unpredictable(overflows, second, first);
                steps[end] = Step {
                    bucket: other as u32,
                    from: next as u16,
                    slot: slot as u8,
                    overflows,
                };
                self.buckets.prefetch(other);
                if !self.is_full(other) {
                    return Some(self.shift_along(&steps, end));
                }
                end += usize::from(other != bucket);
            }
            next += 1;
        }
        None
    }

    /// Moves the hole from the last bucket of a chain to its first, which it returns.
    fn shift_along(&mut self, steps: &[Step], mut index: usize) -> usize {
        let mut hole = self.claim(steps[index].bucket as usize);
        while index >= ROOTS {
            let step = steps[index];
            index = step.from.into();
            let source = Position {
                bucket: steps[index].bucket as usize,
                slot: step.slot.into(),
            };
            self.buckets.swap(source, hole);
            if step.overflows {
                self.note_placement([source.bucket, hole.bucket], hole.bucket);
            }
            hole = source;
        }
        self.release(hole.bucket);
        hole.bucket
    }
}
