//! A block of keys that have been hashed together, and the loops that answer it from both buckets.
//! No branch depends on a key.

use std::borrow::Borrow;

use super::pipeline::{Answers, BLOCK, prefetch_key};
use crate::hash::HashFamily;
use crate::table::Key;
use crate::table::cuckoo::compare::Compare;
use crate::table::cuckoo::hashed::{BucketsOf, HashedCuckoo};
use crate::table::fingerprint::Fingerprint;

/// The loops go in whole steps of this many keys, which they unroll.
const UNROLL: usize = 8;

/// For each key of a block, the offset of a bucket.
type Offsets = [u64; BLOCK];

/// In the first `steps`, each offset is that of a bucket of `table`, and no fingerprint is zero.
/// Past the last key they are lookups whose answers nobody reads.
#[repr(C, align(64))]
pub(super) struct LookupProbes<'t, K: Key, V, H> {
    fingerprints: [u64; BLOCK],
    /// The first buckets, and the second.
    offsets: [Offsets; 2],
    steps: usize,
    table: &'t HashedCuckoo<K, V, H>,
}

impl<'t, K: Key, V, H: HashFamily> LookupProbes<'t, K, V, H> {
    #[inline(always)]
    pub(super) fn new(table: &'t HashedCuckoo<K, V, H>) -> Self {
        LookupProbes {
            fingerprints: [0; BLOCK],
            offsets: [[0; BLOCK]; 2],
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
        let (fingerprints, [first, second]) = (&mut self.fingerprints, &mut self.offsets);
        let len = keys.len().min(BLOCK);
        for (fingerprint, key) in fingerprints.iter_mut().zip(keys) {
            *fingerprint = functions.fingerprint(key.borrow()).into();
        }
        (functions.family()).hash_batch(&fingerprints[..len], &mut second[..len]);
        // In this form the compiler sees the bound, and leaves no step to scalar code.
        let steps = len.div_ceil(UNROLL).min(BLOCK / UNROLL);
        for index in 0..steps * UNROLL {
            let probe = locator.probe_hashed::<u64, H>(fingerprints[index], second[index]);
            fingerprints[index] = probe.fingerprint;
            first[index] = BucketsOf::<K, V>::offset(probe.pair[0]) as u64;
            second[index] = BucketsOf::<K, V>::offset(probe.pair[1]) as u64;
        }
        self.steps = steps;
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.steps.min(BLOCK / UNROLL) * UNROLL
    }

    #[inline(always)]
    fn fingerprint(&self, index: usize) -> K::Fingerprint {
        K::Fingerprint::narrow(self.fingerprints[index])
    }

    #[inline(always)]
    fn offsets(&self, index: usize) -> [usize; 2] {
        let [first, second] = &self.offsets;
        [first[index] as usize, second[index] as usize]
    }

    /// Every key's first bucket for choice 0, and its second for 1.
    #[inline(always)]
    pub(super) fn all_offsets(&self, choice: usize) -> &Offsets {
        &self.offsets[choice]
    }

    /// Prefetches for the first keys of all, which no earlier block did.
    #[inline(always)]
    pub(super) fn prefetch_first(&self, keys: usize) {
        let view = self.table.raw.buckets.view();
        for index in 0..keys.min(self.len()) {
            for offset in self.offsets(index) {
                view.prefetch(offset);
            }
        }
    }

    /// The buckets `ahead` are prefetched key by key, because a prefetch that misses the TLB holds
    /// up everything behind it, and a burst of them leaves nothing to overlap with.
    #[inline(always)]
    pub(super) fn answer_from_both<const CHOICES: usize, Q, C: Compare>(
        &self,
        compare: C,
        ahead: &[Offsets; CHOICES],
        later_keys: &[Q],
        answers: &mut Answers<'t, K, V>,
    ) {
        let view = self.table.raw.buckets.view();
        let mut masks = [K::Fingerprint::mask(0); BLOCK];
        for step in 0..self.len() / UNROLL {
            prefetch_key(later_keys, step * UNROLL);
            for quartet in 0..UNROLL / 4 {
                let index = step * UNROLL + 4 * quartet;
                let lookup = |index: usize| {
                    for offsets in ahead {
                        view.prefetch(offsets[index] as usize);
                    }
                    let [first, second] = self.offsets(index);
                    // SAFETY: the offsets are those of buckets.
                    let buckets = unsafe { [view.fingerprints(first), view.fingerprints(second)] };
                    (buckets, self.fingerprint(index))
                };
                let four = [
                    lookup(index),
                    lookup(index + 1),
                    lookup(index + 2),
                    lookup(index + 3),
                ];
                masks[index..index + 4].copy_from_slice(&compare.four(four));
            }
        }
        for (index, answer) in answers[..self.len()].iter_mut().enumerate() {
            let (offsets, mask) = (self.offsets(index), masks[index].into());
            // SAFETY: a slot that holds a fingerprint other than zero is occupied.
            *answer = unsafe { view.first_match(offsets, mask, C::lowest_bit_in_vector_loop) };
        }
    }
}
