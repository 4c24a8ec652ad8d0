//! A block of lookups, and the loops that answer it. No branch depends on a key, and the compiler
//! turns several of the loops into vector code.

use std::borrow::Borrow;

use super::buckets::{Buckets, View};
use super::compare::Compare;
use super::marks::Marks;
use super::table::{Payload, Table};
use crate::cpu::prefetch_near;
use crate::hash::HashFamily;
use crate::table::Key;
use crate::table::word::Word;

/// What tabulation's vector kernel hashes at its full speed.
pub(super) const BLOCK: usize = 128;
/// The loops go in whole steps, which they unroll.
const STEP: usize = 8;

pub(super) type Answers<'t, K, V> = [Option<&'t Payload<K, V>>; BLOCK];
/// For each key of a block, the offset of a bucket.
type Offsets = [u64; BLOCK];

/// In the first `steps`, each offset is that of a bucket of `table`, and no word is zero. Past the
/// last key they are lookups whose answers nobody reads.
#[repr(C, align(64))]
pub(super) struct Probes<'t, K: Key, V, H> {
    words: [u64; BLOCK],
    /// The first nests, and the second.
    nests: [Offsets; 2],
    steps: usize,
    table: &'t Table<K, V, H>,
}

/// What a block's loop loads for later keys. It does so key by key, because a prefetch that misses
/// the TLB holds up everything behind it, and a burst of them leaves nothing to overlap with.
pub(super) struct Ahead<const NESTS: usize> {
    nests: [Offsets; NESTS],
    /// The next block of keys to hash. Keys are read in bursts, which a hardware prefetcher does not keep up with.
    keys: *const u64,
}

impl Ahead<0> {
    #[inline(always)]
    pub(super) fn keys_only(keys: *const u64) -> Self {
        Ahead { nests: [], keys }
    }
}

impl<'t, K: Key, V, H: HashFamily> Probes<'t, K, V, H> {
    #[inline(always)]
    pub(super) fn new(table: &'t Table<K, V, H>) -> Self {
        Probes {
            words: [0; BLOCK],
            nests: [[0; BLOCK]; 2],
            steps: 0,
            table,
        }
    }

    /// Starts on up to a block of keys.
    #[inline(always)]
    pub(super) fn locate<Q: Borrow<K::Borrowed>>(&mut self, keys: &[Q]) {
        // Empty until all is in place, since the family may panic.
        self.steps = 0;
        let (functions, locator) = (&self.table.functions, self.table.nests.locator());
        let len = keys.len().min(BLOCK);
        for (word, key) in self.words.iter_mut().zip(keys) {
            *word = functions.word(key.borrow()).into();
        }
        functions
            .family()
            .hash_batch(&self.words[..len], &mut self.nests[1][..len]);
        // In this form the compiler sees the bound, and leaves no step to scalar code.
        let steps = len.div_ceil(STEP).min(BLOCK / STEP);
        for index in 0..steps * STEP {
            let probe = locator.probe_hashed::<u64, H>(self.words[index], self.nests[1][index]);
            self.put(index, probe.word, probe.pair);
        }
        self.steps = steps;
    }

    #[inline(always)]
    fn put(&mut self, index: usize, word: u64, pair: [usize; 2]) {
        self.words[index] = word;
        for (offsets, bucket) in self.nests.iter_mut().zip(pair) {
            offsets[index] = Buckets::<K::Word, Payload<K, V>>::offset(bucket) as u64;
        }
    }

    #[inline(always)]
    fn bucket(offset: u64) -> usize {
        Buckets::<K::Word, Payload<K, V>>::bucket_at(offset as usize)
    }

    #[inline(always)]
    fn offsets(&self, index: usize) -> [usize; 2] {
        [self.nests[0][index] as usize, self.nests[1][index] as usize]
    }

    #[inline(always)]
    fn word(&self, index: usize) -> K::Word {
        K::Word::narrow(self.words[index])
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.steps.min(BLOCK / STEP) * STEP
    }

    /// The nests of the keys that lie `distance` further on, here and in `next`.
    #[inline(always)]
    pub(super) fn ahead(&self, next: &Self, distance: usize, keys: *const u64) -> Ahead<2> {
        let mut nests = [[0; BLOCK]; 2];
        for (nest, offsets) in nests.iter_mut().enumerate() {
            offsets[..BLOCK - distance].copy_from_slice(&self.nests[nest][distance..]);
            offsets[BLOCK - distance..].copy_from_slice(&next.nests[nest][..distance]);
        }
        Ahead { nests, keys }
    }

    /// Prefetches for the first keys of all, which no earlier block did.
    #[inline(always)]
    pub(super) fn prefetch_first(&self, nests: usize, distance: usize) {
        let view = self.table.nests.buckets.view();
        for index in 0..distance.min(self.len()) {
            self.offsets(index)[..nests]
                .iter()
                .for_each(|&offset| view.prefetch(offset));
        }
    }

    /// Answers from both nests at once.
    #[inline(always)]
    pub(super) fn answer_from_both<const NESTS: usize>(
        &self,
        compare: impl Compare,
        ahead: &Ahead<NESTS>,
        answers: &mut Answers<'t, K, V>,
    ) {
        let view = self.table.nests.buckets.view();
        let mut masks = [K::Word::mask(0); BLOCK];
        for step in 0..self.len() / STEP {
            prefetch_near(ahead.keys.wrapping_add(step * STEP));
            for place in 0..STEP {
                let index = step * STEP + place;
                for offsets in &ahead.nests {
                    view.prefetch(offsets[index] as usize);
                }
                let [first, second] = self.offsets(index);
                // SAFETY: the offsets are those of buckets.
                let (first, second) = unsafe { (view.words(first), view.words(second)) };
                masks[index] = K::Word::mask(compare.both(first, second, self.word(index)));
            }
        }
        for (index, answer) in answers[..self.len()].iter_mut().enumerate() {
            // SAFETY: a slot that holds a word other than zero is occupied.
            *answer = unsafe { view.first_match(self.offsets(index), masks[index].into()) };
        }
    }

    /// Takes the first two blocks through the stages of [`Self::answer_in_turn`] that they missed.
    #[inline(always)]
    pub(super) fn start_in_turn(&mut self, compare: impl Compare, next: &Self) {
        let view = self.table.nests.buckets.view();
        for index in 0..self.len() {
            view.prefetch(next.offsets(index)[0]);
            view.prefetch(self.choose_nest(compare, &view, None, index));
        }
    }

    /// A pipeline of three blocks. `later` loads its first nests. `next` loads the second for each
    /// key that is not in its first and, if `MARKS`, may have overflowed. This block is answered.
    /// One loop does all three, so that the memory is not idle during any of them.
    #[inline(always)]
    pub(super) fn answer_in_turn<const MARKS: bool>(
        &self,
        compare: impl Compare,
        (next, later, keys): (&mut Self, &Self, *const u64),
        answers: &mut Answers<'t, K, V>,
    ) {
        assert!(next.len() <= self.len() && std::ptr::eq(self.table, next.table));
        let (view, marks) = (self.table.nests.buckets.view(), self.table.nests.marks());
        for step in 0..next.len() / STEP {
            prefetch_near(keys.wrapping_add(step * STEP));
            for place in 0..STEP {
                let index = step * STEP + place;
                view.prefetch(later.offsets(index)[0]);
                if MARKS {
                    marks.prefetch(Self::bucket(later.nests[0][index]));
                }
                view.prefetch(next.choose_nest(compare, &view, MARKS.then_some(marks), index));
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

    /// Replaces a key's first nest with the only one that can still hold it, and returns that.
    #[inline(always)]
    fn choose_nest(
        &mut self,
        compare: impl Compare,
        view: &View<'t, K::Word, Payload<K, V>>,
        marks: Option<Marks>,
        index: usize,
    ) -> usize {
        // SAFETY: the offset is that of a bucket.
        let words = unsafe { view.words(self.offsets(index)[0]) };
        let pair = [0, 1].map(|nest| Self::bucket(self.nests[nest][index]));
        let elsewhere = (compare.one(words, self.word(index)) == 0)
            & marks.is_none_or(|marks| marks.contains(pair));
        // An index, because the compiler turns a choice between two loads into a branch.
        self.nests[0][index] = self.nests[usize::from(elsewhere)][index];
        self.offsets(index)[0]
    }

    #[inline(always)]
    fn answer_from_chosen(
        &self,
        compare: impl Compare,
        view: &View<'t, K::Word, Payload<K, V>>,
        index: usize,
    ) -> Option<&'t Payload<K, V>> {
        let nest = self.offsets(index)[0];
        // SAFETY: the offset is that of a bucket, and a slot that holds the word is occupied.
        unsafe { view.payload(nest, compare.one(view.words(nest), self.word(index))) }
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
                answers[index] = found.map(|at| self.table.nests.buckets.get(at).1);
            }
        }
    }
}
