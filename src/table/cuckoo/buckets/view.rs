//! Buckets by their offsets, for the lookups' inner loops. Nothing here checks a bound or branches.

use std::hint::select_unpredictable;
use std::marker::PhantomData;
use std::ptr::NonNull;

use super::Buckets;
use crate::cpu::prefetch;
use crate::table::cuckoo::compare::{Compare, Fingerprints, slots};
use crate::table::fingerprint::Fingerprint;

/// Being a copy, it stays in a register.
pub(in crate::table::cuckoo) struct BucketView<'a, F: Fingerprint, P> {
    start: NonNull<u8>,
    buckets: PhantomData<&'a Buckets<F, P>>,
}

impl<F: Fingerprint, P> Buckets<F, P> {
    #[inline(always)]
    pub(in crate::table::cuckoo) fn view(&self) -> BucketView<'_, F, P> {
        BucketView {
            start: self.start(),
            buckets: PhantomData,
        }
    }
}

impl<'a, F: Fingerprint, P> BucketView<'a, F, P> {
    #[inline(always)]
    pub(in crate::table::cuckoo) fn prefetch(&self, offset: usize) {
        prefetch(self.start.as_ptr().wrapping_add(offset));
    }

    /// # Safety
    /// `offset` must be that of a bucket.
    #[inline(always)]
    pub(in crate::table::cuckoo) unsafe fn fingerprints(&self, offset: usize) -> &'a Fingerprints {
        // SAFETY: the bucket is inside the block and aligned, and its fingerprints are initialised.
        unsafe { self.start.add(offset).cast().as_ref() }
    }

    /// The mask of the slots of two buckets that hold a fingerprint.
    ///
    /// # Safety
    /// The offsets must be those of buckets.
    #[inline(always)]
    pub(in crate::table::cuckoo) unsafe fn compare_both(
        &self,
        compare: impl Compare,
        [first, second]: [usize; 2],
        wanted: F,
    ) -> u32 {
        // SAFETY: the caller's promise.
        unsafe { compare.both(self.fingerprints(first), self.fingerprints(second), wanted) }
    }

    /// The payload of the first slot of one bucket that holds a fingerprint.
    ///
    /// # Safety
    /// `offset` must be that of a bucket, and the fingerprint not zero.
    #[inline(always)]
    pub(in crate::table::cuckoo) unsafe fn search(
        &self,
        compare: impl Compare,
        offset: usize,
        wanted: F,
    ) -> Option<&'a P> {
        // SAFETY: the bucket exists, and a slot whose fingerprint is not zero is occupied.
        unsafe { self.payload(offset, compare.one(self.fingerprints(offset), wanted)) }
    }

    /// The payload of the first match in one bucket.
    ///
    /// # Safety
    /// `offset` must be that of a bucket, and each bit of `mask` stand for an occupied slot of it.
    #[inline(always)]
    pub(in crate::table::cuckoo) unsafe fn payload(
        &self,
        offset: usize,
        mask: u32,
    ) -> Option<&'a P> {
        let slot = mask.trailing_zeros() as usize;
        let payloads = (self.start.as_ptr()).wrapping_add(offset + Buckets::<F, P>::PAYLOADS);
        let payload = payloads.cast::<P>().wrapping_add(slot);
        // SAFETY: with a match, the caller says that the slot is occupied.
        unsafe { select_unpredictable(mask != 0, payload, std::ptr::null_mut()).as_ref() }
    }

    /// The payload of the first match in two buckets.
    ///
    /// # Safety
    /// The offsets must be those of buckets, each bit of `mask` must stand for an occupied slot of
    /// them, and `lowest_bit` must count trailing zeros.
    #[inline(always)]
    pub(in crate::table::cuckoo) unsafe fn first_match(
        &self,
        [first, second]: [usize; 2],
        mask: u64,
        lowest_bit: impl Fn(u64) -> usize,
    ) -> Option<&'a P> {
        let slots = slots::<F>();
        let second = second.wrapping_sub(slots * size_of::<P>());
        let bucket = select_unpredictable(mask & ((1 << slots) - 1) != 0, first, second);
        // Without a match this is the last slot, which the compiler then knows not to be null.
        let index = lowest_bit(mask | 1 << (2 * slots - 1));
        let offset = bucket.wrapping_add(Buckets::<F, P>::PAYLOADS + index * size_of::<P>());
        // SAFETY: the slot is inside the block, and is read only if the caller says it is occupied.
        unsafe {
            let payload = self.start.add(offset).cast::<P>();
            select_unpredictable(mask != 0, Some(payload), None).map(|payload| payload.as_ref())
        }
    }
}
