//! For a table in memory: every key reads its first bucket, and only the keys that are left over
//! read their second. At full load those are about a quarter of the hits.
//!
//! ```text
//! for each round of 64 keys:
//!     round after next: hash each key, and prefetch its first bucket    } one loop,
//!     next round:       search each first bucket; note who is left over } the `FirstPass`
//!     next round:       if misses are common, drop the leftovers that the marks rule out;
//!                       prefetch the second buckets of the rest
//!     this round:       search the leftovers' second buckets
//! ```

use std::borrow::Borrow;
use std::marker::PhantomData;
use std::num::NonZero;

use super::pipeline::{Answer, Answers, BLOCK, Pipeline, keys_from, prefetch_key};
use crate::cpu::memory::CACHE_LINE;
use crate::hash::HashFamily;
use crate::table::Key;
use crate::table::cuckoo::compare::Compare;
use crate::table::cuckoo::locator::{Locator, Probe};
use crate::table::cuckoo::marks::Marks;
use crate::table::cuckoo::table::{BucketsOf, CuckooTable, Functions, ViewOf};
use crate::table::fingerprint::Fingerprint;

/// Also the keys between a prefetch and its use. Each has a bit in a `u64`, and two rounds of
/// answers fill a block.
pub(super) const ROUND: usize = BLOCK / 2;

/// Whatever panics, each bucket is one of the table's, and no fingerprint is zero.
#[repr(C, align(64))]
struct Round {
    fingerprints: [u64; ROUND],
    first_offsets: [u64; ROUND],
    second_buckets: [u32; ROUND],
    len: usize,
    /// A bit for each key that needs its second bucket.
    leftovers: u64,
    marks_are_prefetched: bool,
}

impl Round {
    const EMPTY: Round = Round {
        fingerprints: [1; ROUND],
        first_offsets: [0; ROUND],
        second_buckets: [0; ROUND],
        len: 0,
        leftovers: 0,
        marks_are_prefetched: false,
    };

    #[inline(always)]
    fn leftovers(&self) -> impl Iterator<Item = usize> + use<> {
        let mut bits = self.leftovers;
        std::iter::from_fn(move || {
            let index = NonZero::new(bits)?.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(index)
        })
    }
}

/// The loop that starts on one round's keys while it searches the first buckets of the round
/// before.
pub(super) trait FirstPass {
    /// Locates and prefetches for each of `keys`, and calls [`Turn::search_first`] for as many
    /// indices, in order.
    fn run<K: Key, V, H: HashFamily, Q: Borrow<K::Borrowed>>(
        turn: &mut Turn<'_, '_, K, V, H>,
        compare: impl Compare,
        keys: &[Q],
    );
}

/// What a [`FirstPass`] works on. Being a local value, it stays in registers.
pub(super) struct Turn<'r, 't, K: Key, V, H> {
    functions: &'t Functions<K, H>,
    family: &'t H,
    view: ViewOf<'t, K, V>,
    locator: Locator,
    /// Present if they are to be prefetched.
    marks: Option<Marks<'t>>,
    later: &'r mut Round,
    next: &'r Round,
    answers: &'r mut [Answer<'t, K, V>; ROUND],
    /// Each key's bit is shifted in from below, which costs less than setting it in place.
    leftovers: u64,
}

impl<K: Key, V, H: HashFamily> Turn<'_, '_, K, V, H> {
    /// Finds the buckets of a key of the later round, and returns the offset of the first.
    #[inline(always)]
    pub(super) fn locate(&mut self, index: usize, key: &K::Borrowed) -> usize {
        let probe = (self.locator).probe(self.functions.fingerprint(key).into(), self.family);
        self.store(index, probe);
        self.first_offset(index)
    }

    /// [`Self::locate`] for the whole round, with the family's vector kernel.
    #[inline(always)]
    pub(super) fn locate_all<Q: Borrow<K::Borrowed>>(&mut self, keys: &[Q]) {
        let (functions, len) = (self.functions, keys.len());
        let (mut fingerprints, mut hashes) = ([0; ROUND], [0; ROUND]);
        for (fingerprint, key) in fingerprints.iter_mut().zip(keys) {
            *fingerprint = functions.fingerprint(key.borrow()).into();
        }
        (functions.family()).hash_batch(&fingerprints[..len], &mut hashes[..len]);
        for index in 0..ROUND {
            let probe = (self.locator).probe_hashed::<u64, H>(fingerprints[index], hashes[index]);
            self.store(index, probe);
        }
    }

    #[inline(always)]
    fn store(&mut self, index: usize, probe: Probe<u64>) {
        self.later.fingerprints[index] = probe.fingerprint;
        self.later.second_buckets[index] = probe.pair[1] as u32;
        self.later.first_offsets[index] = BucketsOf::<K, V>::offset(probe.pair[0]) as u64;
    }

    /// The offset of the first bucket of a key of the later round.
    #[inline(always)]
    pub(super) fn first_offset(&self, index: usize) -> usize {
        self.later.first_offsets[index] as usize
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, offset: usize) {
        self.view.prefetch(offset);
        if let Some(marks) = self.marks {
            marks.prefetch(BucketsOf::<K, V>::bucket_at(offset));
        }
    }

    /// Answers a key of the next round from its first bucket, or notes it as a leftover.
    #[inline(always)]
    pub(super) fn search_first(&mut self, compare: impl Compare, index: usize) {
        let offset = self.next.first_offsets[index] as usize;
        let fingerprint = K::Fingerprint::narrow(self.next.fingerprints[index]);
        // SAFETY: a round's buckets exist, and a slot with one of its fingerprints is occupied.
        unsafe {
            let mask = compare.one(self.view.fingerprints(offset), fingerprint);
            self.answers[index] = self.view.payload(offset, mask);
            self.leftovers = (self.leftovers << 1) + u64::from(mask == 0);
        }
    }
}

pub(super) struct Rounds<'t, K: Key, V, H, P> {
    /// Round r lies at r modulo 3.
    rounds: [Round; 3],
    table: &'t CuckooTable<K, V, H>,
    /// Whether the marks save more reads than they cost.
    many_misses: bool,
    first_pass: PhantomData<P>,
}

impl<'t, K: Key, V, H: HashFamily, P: FirstPass> Rounds<'t, K, V, H, P> {
    #[inline]
    pub(super) fn new(table: &'t CuckooTable<K, V, H>) -> Self {
        Rounds {
            rounds: [Round::EMPTY; 3],
            table,
            many_misses: false,
            first_pass: PhantomData,
        }
    }

    /// Starts on round `number`, and takes the round before it as far as its second buckets.
    #[inline(always)]
    fn turn<Q: Borrow<K::Borrowed>>(
        &mut self,
        compare: impl Compare,
        keys: &[Q],
        number: usize,
        answers: &mut Answers<'t, K, V>,
    ) {
        let [first, second, third] = &mut self.rounds;
        let (next, later) = match number % 3 {
            0 => (third, first),
            1 => (first, second),
            _ => (second, third),
        };
        for line in 0..(ROUND * size_of::<Q>()).div_ceil(CACHE_LINE) {
            prefetch_key(
                keys,
                (number + 2) * ROUND + line * CACHE_LINE / size_of::<Q>(),
            );
        }
        let (raw, keys) = (&self.table.raw, keys_from(keys, number * ROUND, ROUND));
        let mut turn = Turn {
            functions: &self.table.functions,
            family: self.table.functions.family(),
            view: raw.buckets.view(),
            locator: raw.locator(),
            marks: self.many_misses.then(|| raw.marks()),
            later,
            next,
            answers: &mut answers.as_chunks_mut().0[(number + 1) % 2],
            leftovers: 0,
        };
        P::run(&mut turn, compare, keys);
        for index in keys.len()..next.len.min(ROUND) {
            turn.search_first(compare, index);
        }
        // An empty round has none, whatever was searched in its place.
        let unused_bits = (ROUND - next.len) as u32;
        next.leftovers = turn.leftovers.reverse_bits().unbounded_shr(unused_bits);
        (later.len, later.marks_are_prefetched) = (keys.len(), self.many_misses);

        // A mark costs about a third of a bucket to load, and spares a miss seven eighths of one.
        // So marks pay from three misses in eight, which leave over half the keys.
        self.many_misses = next.leftovers.count_ones() as usize > ROUND / 2;
        if next.marks_are_prefetched {
            let (marks, mut marked) = (raw.marks(), 0);
            for index in next.leftovers() {
                let first = BucketsOf::<K, V>::bucket_at(next.first_offsets[index] as usize);
                let second = next.second_buckets[index] as usize;
                marked |= u64::from(marks.contains([first, second])) << index;
            }
            next.leftovers = marked;
        }
        for index in next.leftovers() {
            raw.buckets.prefetch(next.second_buckets[index] as usize);
        }
    }
}

impl<'t, K: Key, V, H: HashFamily, P: FirstPass> Pipeline<'t, K, V> for Rounds<'t, K, V, H, P> {
    const STEP: usize = ROUND;
    const COMPARES_BOTH_BUCKETS: bool = false;

    #[inline(always)]
    fn refill<Q: Borrow<K::Borrowed>>(
        &mut self,
        compare: impl Compare,
        keys: &[Q],
        start: usize,
        answers: &mut Answers<'t, K, V>,
    ) {
        let number = start / ROUND;
        let first_turn = if number == 0 { 0 } else { number + 2 };
        for turn in first_turn..number + 3 {
            self.turn(compare, keys, turn, answers);
        }
        let (round, view) = (&self.rounds[number % 3], self.table.raw.buckets.view());
        for index in round.leftovers() {
            let offset = BucketsOf::<K, V>::offset(round.second_buckets[index] as usize);
            let fingerprint = K::Fingerprint::narrow(round.fingerprints[index]);
            // SAFETY: a round's buckets exist, and its fingerprints are not zero.
            answers[number % 2 * ROUND + index] =
                unsafe { view.search(compare, offset, fingerprint) };
        }
    }
}
