//! Making room when both nests are full.
//!
//! The shortest chain of evictions is found before anything moves. No entry is ever without a slot,
//! so neither a failed search nor a panic in the family can lose one.

use super::buckets::Position;
use super::compare::slots;
use super::nests::Nests;
use crate::hash::HashFamily;
use crate::table::word::Word;

/// Buckets that a search may queue. Within the maximum load each has room with probability about
/// one in four, so a search that gets this far has met a bad function, not bad luck.
const SEARCH_LIMIT: usize = 512;

/// A full bucket, reached by evicting the word in `slot` of the bucket of step `from`.
#[derive(Clone, Copy, Default)]
struct Step {
    bucket: u32,
    from: u16,
    slot: u8,
    /// Whether that word would be leaving its first nest.
    overflows: bool,
}

/// The search starts from the new word's two nests.
const ROOTS: usize = 2;

impl<W: Word, P> Nests<W, P> {
    /// A nest of `pair` that has room, after evictions if need be.
    #[inline(always)]
    pub(super) fn make_room<H: HashFamily>(
        &mut self,
        pair: [usize; 2],
        family: &H,
    ) -> Option<usize> {
        self.open_nest(pair).or_else(|| self.evict(pair, family))
    }

    /// The first word of a full bucket whose other nest has room: its slot, and that nest.
    #[inline(always)]
    pub(super) fn one_step_out<H: HashFamily>(
        &self,
        bucket: usize,
        family: &H,
    ) -> Option<(usize, usize)> {
        let (mut open, mut others) = (0_u32, [0; 8]);
        for (slot, &word) in self
            .buckets
            .words(bucket)
            .as_slice::<W>()
            .iter()
            .enumerate()
        {
            // A word in its second nest seldom finds room in its first, and waits for the search.
            others[slot] = self.locator().pair::<H>(family.hash(word.into()))[1];
            open |= u32::from(!self.is_full(others[slot])) << slot;
        }
        let slot = open.trailing_zeros() as usize;
        others.get(slot).map(|&other| (slot, other))
    }

    #[inline(never)]
    fn evict<H: HashFamily>(&mut self, pair: [usize; 2], family: &H) -> Option<usize> {
        for bucket in pair {
            if let Some((slot, other)) = self.one_step_out(bucket, family) {
                let hole = self.claim(other);
                self.buckets.swap(Position { bucket, slot }, hole);
                self.note_nest([bucket, other], other);
                self.release(bucket);
                return Some(bucket);
            }
        }
        self.search(pair, family)
    }

    /// Breadth first.
    #[inline(never)]
    fn search<H: HashFamily>(&mut self, pair: [usize; 2], family: &H) -> Option<usize> {
        let mut steps = [Step::default(); SEARCH_LIMIT];
        (steps[0].bucket, steps[1].bucket) = (pair[0] as u32, pair[1] as u32);
        let (mut next, mut end) = (0, ROOTS);
        while next < end && end + slots::<W>() <= SEARCH_LIMIT {
            let bucket = steps[next].bucket as usize;
            for (slot, &word) in self
                .buckets
                .words(bucket)
                .as_slice::<W>()
                .iter()
                .enumerate()
            {
                let [first, second] = self.locator().pair::<H>(family.hash(word.into()));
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
                self.note_nest([source.bucket, hole.bucket], hole.bucket);
            }
            hole = source;
        }
        self.release(hole.bucket);
        hole.bucket
    }
}
