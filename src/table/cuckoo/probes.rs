//! A block of lookups, and the loops that answer it. No branch depends on a key, and the compiler
//! turns several of the loops into vector code.

use std::borrow::Borrow;

use super::buckets::{Buckets, View};
use super::compare::Compare;
use super::marks::Marks;
use super::table::{CuckooTable, Payload};
use crate::cpu::prefetch_near;
use crate::hash::HashFamily;
use crate::table::Key;
use crate::table::fingerprint::Fingerprint;

/// What tabulation's vector kernel hashes at its full speed.
pub(super) const BLOCK: usize = 128;
/// The loops go in whole steps, which they unroll.
const STEP: usize = 8;

pub(super) type Answers<'t, K, V> = [Option<&'t Payload<K, V>>; BLOCK];
/// For each key of a block, the offset of a bucket.
type Offsets = [u64; BLOCK];

/// In the first `steps`, each offset is that of a bucket of `table`, and no fingerprint is zero.
/// Past the last key they are lookups whose answers nobody reads.
#[repr(C, align(64))]
pub(super) struct Probes<'t, K: Key, V, H> {
    fingerprints: [u64; BLOCK],
    /// The first buckets, and the second.
    buckets: [Offsets; 2],
    steps: usize,
    table: &'t CuckooTable<K, V, H>,
}

/// What a block's loop loads for later keys. It does so key by key, because a prefetch that misses
/// the TLB holds up everything behind it, and a burst of them leaves nothing to overlap with.
pub(super) struct Ahead<const BUCKETS: usize> {
    buckets: [Offsets; BUCKETS],
    /// The next block of keys to hash. Keys are read in bursts, which a hardware prefetcher does
    /// not keep up with.
    keys: *const u64,
}

impl Ahead<0> {
    #[inline(always)]
    pub(super) fn keys_only(keys: *const u64) -> Self {
        Ahead { buckets: [], keys }
    }
}

impl<'t, K: Key, V, H: HashFamily> Probes<'t, K, V, H> {
    #[inline(always)]
    pub(super) fn new(table: &'t CuckooTable<K, V, H>) -> Self {
        Probes {
            fingerprints: [0; BLOCK],
            buckets: [[0; BLOCK]; 2],
            steps: 0,
            table,
        }
    }

    /// Starts on up to a block of keys.
    #[inline(always)]
    pub(super) fn locate<Q: Borrow<K::Borrowed>>(&mut self, keys: &[Q]) {
        // Empty until all is in place, since the family may panic.
        self.steps = 0;
        let (functions, locator) = (&self.table.functions, self.table.raw.locator());
        let len = keys.len().min(BLOCK);
        for (fingerprint, key) in self.fingerprints.iter_mut().zip(keys) {
            *fingerprint = functions.fingerprint(key.borrow()).into();
        }
        functions
            .family()
            .hash_batch(&self.fingerprints[..len], &mut self.buckets[1][..len]);
        // In this form the compiler sees the bound, and leaves no step to scalar code.
        let steps = len.div_ceil(STEP).min(BLOCK / STEP);
        for index in 0..steps * STEP {
            let probe =
                locator.probe_hashed::<u64, H>(self.fingerprints[index], self.buckets[1][index]);
            self.put(index, probe.fingerprint, probe.pair);
        }
        self.steps = steps;
    }

    #[inline(always)]
    fn put(&mut self, index: usize, fingerprint: u64, pair: [usize; 2]) {
        self.fingerprints[index] = fingerprint;
        for (offsets, bucket) in self.buckets.iter_mut().zip(pair) {
            offsets[index] = Buckets::<K::Fingerprint, Payload<K, V>>::offset(bucket) as u64;
        }
    }

    #[inline(always)]
    fn bucket(offset: u64) -> usize {
        Buckets::<K::Fingerprint, Payload<K, V>>::bucket_at(offset as usize)
    }

    #[inline(always)]
    fn offsets(&self, index: usize) -> [usize; 2] {
        [
            self.buckets[0][index] as usize,
            self.buckets[1][index] as usize,
        ]
    }

    #[inline(always)]
    fn fingerprint(&self, index: usize) -> K::Fingerprint {
        K::Fingerprint::narrow(self.fingerprints[index])
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.steps.min(BLOCK / STEP) * STEP
    }

    /// The buckets of the keys that lie `distance` further on, here and in `next`.
    #[inline(always)]
    pub(super) fn ahead(&self, next: &Self, distance: usize, keys: *const u64) -> Ahead<2> {
        let mut buckets = [[0; BLOCK]; 2];
        for (bucket, offsets) in buckets.iter_mut().enumerate() {
            offsets[..BLOCK - distance].copy_from_slice(&self.buckets[bucket][distance..]);
            offsets[BLOCK - distance..].copy_from_slice(&next.buckets[bucket][..distance]);
        }
        Ahead { buckets, keys }
    }

    /// Prefetches for the first keys of all, which no earlier block did.
    #[inline(always)]
    pub(super) fn prefetch_first(&self, buckets: usize, distance: usize) {
        let view = self.table.raw.buckets.view();
        for index in 0..distance.min(self.len()) {
            self.offsets(index)[..buckets]
                .iter()
                .for_each(|&offset| view.prefetch(offset));
        }
    }

    /// Answers from both buckets at once.
    #[inline(always)]
    pub(super) fn answer_from_both<const BUCKETS: usize>(
        &self,
        compare: impl Compare,
        ahead: &Ahead<BUCKETS>,
        answers: &mut Answers<'t, K, V>,
    ) {
        let view = self.table.raw.buckets.view();
        let mut masks = [K::Fingerprint::mask(0); BLOCK];
        for step in 0..self.len() / STEP {
            prefetch_near(ahead.keys.wrapping_add(step * STEP));
            for place in 0..STEP {
                let index = step * STEP + place;
                for offsets in &ahead.buckets {
                    view.prefetch(offsets[index] as usize);
                }
                let [first, second] = self.offsets(index);
                // SAFETY: the offsets are those of buckets.
                let (first, second) =
                    unsafe { (view.fingerprints(first), view.fingerprints(second)) };
                masks[index] =
                    K::Fingerprint::mask(compare.both(first, second, self.fingerprint(index)));
            }
        }
        for (index, answer) in answers[..self.len()].iter_mut().enumerate() {
            // SAFETY: a slot that holds a fingerprint other than zero is occupied.
            *answer = unsafe { view.first_match(self.offsets(index), masks[index].into()) };
        }
    }

    /// Takes the first two blocks through the stages of [`Self::answer_in_turn`] that they missed.
    #[inline(always)]
    pub(super) fn start_in_turn(&mut self, compare: impl Compare, next: &Self) {
        let view = self.table.raw.buckets.view();
        for index in 0..self.len() {
            view.prefetch(next.offsets(index)[0]);
            view.prefetch(self.choose_bucket(compare, &view, None, index));
        }
    }

    /// A pipeline of three blocks. `later` loads its first buckets. `next` loads the second for
    /// each key that is not in its first and, if `MARKS`, may have overflowed. This block is
    /// answered. One loop does all three, so that the memory is not idle during any of them.
    #[inline(always)]
    pub(super) fn answer_in_turn<const MARKS: bool>(
        &self,
        compare: impl Compare,
        (next, later, keys): (&mut Self, &Self, *const u64),
        answers: &mut Answers<'t, K, V>,
    ) {
        assert!(next.len() <= self.len() && std::ptr::eq(self.table, next.table));
        let (view, marks) = (self.table.raw.buckets.view(), self.table.raw.marks());
        for step in 0..next.len() / STEP {
            prefetch_near(keys.wrapping_add(step * STEP));
            for place in 0..STEP {
                let index = step * STEP + place;
                view.prefetch(later.offsets(index)[0]);
                if MARKS {
                    marks.prefetch(Self::bucket(later.buckets[0][index]));
                }
                view.prefetch(next.choose_bucket(compare, &view, MARKS.then_some(marks), index));
                answers[index] = self.answer_from_chosen(compare, &view, index);
            }
        }
        for (index, answer) in answers[..self.len()]
            .iter_mut()
            .enumerate()
            .skip(next.len())
        {
            *answer = self.answer_from_chosen(compare, &view, index);
        }
    }

    /// Replaces a key's first bucket with the only one that can still hold it, and returns that.
    #[inline(always)]
    fn choose_bucket(
        &mut self,
        compare: impl Compare,
        view: &View<'t, K::Fingerprint, Payload<K, V>>,
        marks: Option<Marks>,
        index: usize,
    ) -> usize {
        // SAFETY: the offset is that of a bucket.
        let fingerprints = unsafe { view.fingerprints(self.offsets(index)[0]) };
        let pair = [0, 1].map(|bucket| Self::bucket(self.buckets[bucket][index]));
        let elsewhere = (compare.one(fingerprints, self.fingerprint(index)) == 0)
            & marks.is_none_or(|marks| marks.contains(pair));
        // An index, because the compiler turns a choice between two loads into a branch.
        self.buckets[0][index] = self.buckets[usize::from(elsewhere)][index];
        self.offsets(index)[0]
    }

    #[inline(always)]
    fn answer_from_chosen(
        &self,
        compare: impl Compare,
        view: &View<'t, K::Fingerprint, Payload<K, V>>,
        index: usize,
    ) -> Option<&'t Payload<K, V>> {
        let bucket = self.offsets(index)[0];
        // SAFETY: the offset is that of a bucket, and a slot that holds the fingerprint is
        // occupied.
        unsafe {
            view.payload(
                bucket,
                compare.one(view.fingerprints(bucket), self.fingerprint(index)),
            )
        }
    }

    /// Compares the real keys behind the fingerprints, and searches again where two share one.
    #[inline(always)]
    pub(super) fn confirm<Q: Borrow<K::Borrowed>>(
        &self,
        keys: &[Q],
        answers: &mut Answers<'t, K, V>,
    ) {
        for (index, key) in (0..self.len()).zip(keys) {
            if answers[index].is_some_and(|(rest, _)| !K::confirm(rest, key.borrow())) {
                let found = self.table.position(key.borrow());
                answers[index] = found.map(|at| self.table.raw.buckets.get(at).1);
            }
        }
    }
}
