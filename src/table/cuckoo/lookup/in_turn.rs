//! For a table in memory: three blocks in one loop, so that each key waits for one bucket at a
//! time.
//!
//! ```text
//! for each block of keys:
//!     hash the block after next
//!     for each place in a block:
//!         block after next: prefetch the first bucket, and its marks if misses are common
//!         next block:       choose the first bucket if the key is there or cannot have
//!                           overflowed, and otherwise the second; prefetch it
//!         this block:       compare the chosen bucket, and answer
//! ```

use std::borrow::Borrow;

use super::pipeline::{Answer, Answers, BLOCK, Pipeline, keys_from, prefetch_key};
use super::probes::{LookupProbes, UNROLL};
use crate::hash::HashFamily;
use crate::table::Key;
use crate::table::cuckoo::compare::Compare;
use crate::table::cuckoo::marks::Marks;
use crate::table::cuckoo::table::{BucketsOf, CuckooTable, ViewOf};

pub(super) struct InTurn<'t, K: Key, V, H> {
    /// The block being answered and those after it, in rotation.
    blocks: [LookupProbes<'t, K, V, H>; 3],
    /// Whether the last block had enough misses for the marks to save more reads than they cost.
    many_misses: bool,
}

impl<'t, K: Key, V, H: HashFamily> InTurn<'t, K, V, H> {
    #[inline]
    pub(super) fn new(table: &'t CuckooTable<K, V, H>) -> Self {
        let block = || LookupProbes::new(table);
        InTurn {
            blocks: [block(), block(), block()],
            many_misses: false,
        }
    }
}

impl<'t, K: Key, V, H: HashFamily> Pipeline<'t, K, V> for InTurn<'t, K, V, H> {
    const STEP: usize = BLOCK;
    const COMPARES_BOTH_BUCKETS: bool = false;

    #[inline(always)]
    fn refill<Q: Borrow<K::Borrowed>>(
        &mut self,
        compare: impl Compare,
        keys: &[Q],
        start: usize,
        answers: &mut Answers<'t, K, V>,
    ) {
        let [first, second, third] = &mut self.blocks;
        let (current, next, later) = match start / BLOCK % 3 {
            0 => (first, second, third),
            1 => (second, third, first),
            _ => (third, first, second),
        };
        let block = |later: usize| keys_from(keys, start + later * BLOCK, BLOCK);
        if start == 0 {
            // The first two blocks go through the stages that they missed.
            current.locate(block(0));
            current.prefetch_first(1, BLOCK);
            next.locate(block(1));
            let view = current.table().raw.buckets.view();
            for index in 0..current.len() {
                view.prefetch(next.offsets(index)[0]);
                view.prefetch(current.choose_bucket(compare, &view, None, index));
            }
        }
        later.locate(block(2));
        if self.many_misses {
            current.answer_in_turn::<true, Q>(compare, (next, later, block(3)), answers);
        } else {
            current.answer_in_turn::<false, Q>(compare, (next, later, block(3)), answers);
        }
        // A mark costs about a third of a bucket to load, and spares a miss seven eighths of one.
        self.many_misses = answers.iter().filter(|answer| answer.is_none()).count() > BLOCK * 3 / 8;
    }
}

impl<'t, K: Key, V, H: HashFamily> LookupProbes<'t, K, V, H> {
    #[inline(always)]
    fn answer_in_turn<const MARKS: bool, Q>(
        &self,
        compare: impl Compare,
        (next, later, later_keys): (&mut Self, &Self, &[Q]),
        answers: &mut Answers<'t, K, V>,
    ) {
        assert!(next.len() <= self.len() && std::ptr::eq(self.table(), next.table()));
        let (view, marks) = (self.table().raw.buckets.view(), self.table().raw.marks());
        for step in 0..next.len() / UNROLL {
            prefetch_key(later_keys, step * UNROLL);
            for place in 0..UNROLL {
                let index = step * UNROLL + place;
                view.prefetch(later.offsets(index)[0]);
                if MARKS {
                    marks.prefetch(BucketsOf::<K, V>::bucket_at(later.offsets(index)[0]));
                }
                view.prefetch(next.choose_bucket(compare, &view, MARKS.then_some(marks), index));
                answers[index] = self.search_first(compare, &view, index);
            }
        }
        for (index, answer) in answers[..self.len()]
            .iter_mut()
            .enumerate()
            .skip(next.len())
        {
            *answer = self.search_first(compare, &view, index);
        }
    }

    /// Replaces a key's first bucket with the only one that can still hold it, and returns that.
    #[inline(always)]
    fn choose_bucket(
        &mut self,
        compare: impl Compare,
        view: &ViewOf<'t, K, V>,
        marks: Option<Marks>,
        index: usize,
    ) -> usize {
        // SAFETY: the offset is that of a bucket.
        let first = unsafe { view.fingerprints(self.offsets(index)[0]) };
        let pair = self.offsets(index).map(BucketsOf::<K, V>::bucket_at);
        let elsewhere = (compare.one(first, self.fingerprint(index)) == 0)
            & marks.is_none_or(|marks| marks.contains(pair));
        // An index, because the compiler turns a choice between two loads into a branch.
        self.make_first(index, usize::from(elsewhere));
        self.offsets(index)[0]
    }

    #[inline(always)]
    fn search_first(
        &self,
        compare: impl Compare,
        view: &ViewOf<'t, K, V>,
        index: usize,
    ) -> Answer<'t, K, V> {
        // SAFETY: the offset is that of a bucket, and the fingerprint is not zero.
        unsafe { view.search(compare, self.offsets(index)[0], self.fingerprint(index)) }
    }
}
