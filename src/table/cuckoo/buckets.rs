//! The memory of a table, and all the unsafe code that touches entries.
//!
//! A bucket is 32 bytes of fingerprints followed by their payloads, which for `u64` or `u32` pairs
//! makes one cache line. One rule keeps it sound: a payload is initialised exactly when its
//! fingerprint is not zero.

use std::alloc::Layout;
use std::hint::select_unpredictable;
use std::marker::PhantomData;
use std::ptr::NonNull;

use super::TryReserveError;
use super::compare::{Baseline, Compare, Fingerprints, slots};
use crate::cpu::memory::{Block, CACHE_LINE};
use crate::cpu::prefetch;
use crate::table::fingerprint::Fingerprint;
use crate::table::unwind::drop_each;

/// A slot's place in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Position {
    pub bucket: usize,
    pub slot: usize,
}

pub(super) struct Buckets<F: Fingerprint, P> {
    block: Block,
    count: usize,
    /// False while the payloads are copies that other buckets will drop.
    owns_payloads: bool,
    entries: PhantomData<(F, P)>,
}

impl<F: Fingerprint, P> Buckets<F, P> {
    pub(super) const SLOTS: usize = slots::<F>();
    const ALIGN: usize = if align_of::<P>() > 32 {
        align_of::<P>()
    } else {
        32
    };
    const PAYLOADS: usize = Self::ALIGN;
    const STRIDE: usize =
        (Self::PAYLOADS + Self::SLOTS * size_of::<P>()).next_multiple_of(Self::ALIGN);
    /// Whether reading a bucket's fingerprints brings its payloads too.
    pub(super) const IN_ONE_LINE: bool = Self::STRIDE <= CACHE_LINE;

    pub(super) fn new(count: usize) -> Result<Self, TryReserveError> {
        let size = count.checked_mul(Self::STRIDE);
        let layout = size.and_then(|size| Layout::from_size_align(size, Self::ALIGN).ok());
        let block = Block::zeroed(layout.ok_or(TryReserveError::CapacityOverflow)?);
        Ok(Buckets {
            block: block.ok_or(TryReserveError::AllocationFailed)?,
            count,
            owns_payloads: true,
            entries: PhantomData,
        })
    }

    #[inline(always)]
    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn size(&self) -> usize {
        self.block.allocation_size()
    }

    #[inline(always)]
    fn address(&self, bucket: usize) -> *mut u8 {
        self.view().start.wrapping_add(Self::offset(bucket))
    }

    /// Only an address: whether a payload is there is for the caller to know.
    #[inline(always)]
    fn payload_address(&self, at: Position) -> *mut P {
        self.address(at.bucket)
            .wrapping_add(Self::PAYLOADS)
            .cast::<P>()
            .wrapping_add(at.slot)
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, bucket: usize) {
        prefetch(self.address(bucket));
    }

    #[inline(always)]
    pub(super) fn fingerprints(&self, bucket: usize) -> &Fingerprints {
        assert!(bucket < self.count);
        // SAFETY: just checked.
        unsafe { self.view().fingerprints(Self::offset(bucket)) }
    }

    /// A mask of a bucket's empty slots.
    #[inline(always)]
    pub(super) fn empty_slots(&self, bucket: usize) -> u32 {
        Baseline.one(self.fingerprints(bucket), *F::ZERO)
    }

    /// A mask of a bucket's occupied slots.
    #[inline(always)]
    pub(super) fn occupied_slots(&self, bucket: usize) -> u32 {
        self.empty_slots(bucket) ^ ((1 << Self::SLOTS) - 1)
    }

    /// The position that bit `index` of a two-bucket mask stands for.
    #[inline(always)]
    pub(super) fn position([first, second]: [usize; 2], index: usize) -> Position {
        Position {
            bucket: select_unpredictable(index < Self::SLOTS, first, second),
            slot: index % Self::SLOTS,
        }
    }

    /// Where a bucket starts. Lookups work with offsets, which spares them a shift at each use.
    #[inline(always)]
    pub(super) fn offset(bucket: usize) -> usize {
        bucket.wrapping_mul(Self::STRIDE)
    }

    #[inline(always)]
    pub(super) fn bucket_at(offset: usize) -> usize {
        offset / Self::STRIDE
    }

    #[inline(always)]
    pub(super) fn view(&self) -> View<'_, F, P> {
        View {
            start: self.block.start().as_ptr(),
            buckets: PhantomData,
        }
    }

    /// Panics unless the position exists.
    #[inline(always)]
    fn slot(&self, at: Position) -> (NonNull<F>, NonNull<P>) {
        assert!(at.bucket < self.count && at.slot < Self::SLOTS);
        // SAFETY: both addresses are inside the block.
        unsafe {
            let fingerprint = self.address(at.bucket).cast::<F>().add(at.slot);
            (
                NonNull::new_unchecked(fingerprint),
                NonNull::new_unchecked(self.payload_address(at)),
            )
        }
    }

    /// Panics unless the position exists and holds an entry.
    #[inline(always)]
    pub(super) fn occupied(&self, at: Position) -> (NonNull<F>, NonNull<P>) {
        let (fingerprint, payload) = self.slot(at);
        // SAFETY: fingerprints are never uninitialised.
        assert!(unsafe { fingerprint.read() } != *F::ZERO);
        (fingerprint, payload)
    }

    #[inline(always)]
    pub(super) fn get(&self, at: Position) -> (&F, &P) {
        let (fingerprint, payload) = self.occupied(at);
        // SAFETY: the slot holds an entry.
        unsafe { (fingerprint.as_ref(), payload.as_ref()) }
    }

    /// # Safety
    /// The position must exist and hold an entry.
    #[inline(always)]
    pub(super) unsafe fn get_unchecked(&self, at: Position) -> (&F, &P) {
        // SAFETY: the caller's promise.
        unsafe {
            (
                &*self.address(at.bucket).cast::<F>().add(at.slot),
                &*self.payload_address(at),
            )
        }
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self, at: Position) -> (&F, &mut P) {
        let (fingerprint, mut payload) = self.occupied(at);
        // SAFETY: the slot holds an entry, and the borrow is unique.
        unsafe { (fingerprint.as_ref(), payload.as_mut()) }
    }

    /// Fills a slot. What it held before, if anything, is leaked.
    #[inline(always)]
    pub(super) fn put(&mut self, at: Position, fingerprint: F, payload: P) {
        let (fingerprint_slot, payload_slot) = self.slot(at);
        // SAFETY: the slot exists, and its payload is written along with its fingerprint.
        unsafe {
            fingerprint_slot.write(fingerprint);
            payload_slot.write(payload);
        }
    }

    #[inline(always)]
    pub(super) fn take(&mut self, at: Position) -> (F, P) {
        let (fingerprint, payload) = self.occupied(at);
        // SAFETY: the slot holds an entry, and zeroing its fingerprint gives up the payload.
        unsafe { (fingerprint.replace(*F::ZERO), payload.read()) }
    }

    /// Exchanges two slots, whether they are empty or not.
    #[inline(always)]
    pub(super) fn swap(&mut self, a: Position, b: Position) {
        let (a, b) = (self.slot(a), self.slot(b));
        // SAFETY: both slots exist, the swap is untyped, and each payload stays with its
        // fingerprint.
        unsafe {
            std::ptr::swap(a.0.as_ptr(), b.0.as_ptr());
            std::ptr::swap(a.1.as_ptr(), b.1.as_ptr());
        }
    }

    /// Makes dropping the buckets leak their payloads.
    pub(super) fn disown(&mut self) {
        self.owns_payloads = false;
    }

    /// # Safety
    /// Nothing else may use or drop these payloads afterwards.
    pub(super) unsafe fn adopt(&mut self) {
        self.owns_payloads = true;
    }

    /// Empties every bucket without dropping anything.
    pub(super) fn forget_all(&mut self) {
        // SAFETY: the whole block is ours, and zero fingerprints mean empty slots.
        unsafe { self.block.start().write_bytes(0, self.count * Self::STRIDE) }
    }
}

impl<F: Fingerprint, P> Drop for Buckets<F, P> {
    fn drop(&mut self) {
        if self.owns_payloads && std::mem::needs_drop::<P>() {
            let mut cursor = Cursor::default();
            drop_each(|| cursor.next(self).map(|at| drop(self.take(at))).is_some());
        }
    }
}

/// Buckets by their offsets, for the lookups' inner loops. Being a copy, it stays in a register.
pub(super) struct View<'a, F: Fingerprint, P> {
    start: *mut u8,
    buckets: PhantomData<&'a Buckets<F, P>>,
}

impl<'a, F: Fingerprint, P> View<'a, F, P> {
    #[inline(always)]
    pub(super) fn prefetch(&self, offset: usize) {
        prefetch(self.start.wrapping_add(offset));
    }

    /// # Safety
    /// `offset` must be that of a bucket.
    #[inline(always)]
    pub(super) unsafe fn fingerprints(&self, offset: usize) -> &'a Fingerprints {
        // SAFETY: the bucket is inside the block and aligned, and its fingerprints are never
        // uninitialised.
        unsafe { &*self.start.add(offset).cast() }
    }

    /// The payload of the first match in one bucket, found without a branch.
    ///
    /// # Safety
    /// `offset` must be that of a bucket, and each bit of `mask` stand for an occupied slot of it.
    #[inline(always)]
    pub(super) unsafe fn payload(&self, offset: usize, mask: u32) -> Option<&'a P> {
        let slot = mask.trailing_zeros() as usize;
        let payloads = self.start.wrapping_add(offset + Buckets::<F, P>::PAYLOADS);
        let payload = payloads.cast::<P>().wrapping_add(slot);
        // SAFETY: with a match, the caller says that the slot is occupied.
        unsafe { select_unpredictable(mask != 0, payload, std::ptr::null_mut()).as_ref() }
    }

    /// The payload of the first match, found without a branch.
    ///
    /// # Safety
    /// The offsets must be those of buckets, and each bit of `mask` stand for an occupied slot of
    /// them.
    #[inline(always)]
    pub(super) unsafe fn first_match(
        &self,
        [first, second]: [usize; 2],
        mask: u64,
    ) -> Option<&'a P> {
        let slots = slots::<F>();
        let second = second.wrapping_sub(slots * size_of::<P>());
        let bucket = select_unpredictable(mask & ((1 << slots) - 1) != 0, first, second);
        // Without a match this is the last slot, which the compiler then knows not to be null.
        let index = (mask | 1 << (2 * slots - 1)).trailing_zeros() as usize;
        let offset = bucket.wrapping_add(Buckets::<F, P>::PAYLOADS + index * size_of::<P>());
        // SAFETY: the slot is inside the block, and is read only if the caller says it is occupied.
        unsafe {
            let payload = NonNull::new_unchecked(self.start).add(offset).cast::<P>();
            select_unpredictable(mask != 0, Some(payload), None).map(|payload| payload.as_ref())
        }
    }
}

/// Walks the occupied slots, each once, without holding a borrow.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    next_bucket: usize,
    /// The bucket that bit 0 of `remaining` belongs to.
    base: usize,
    remaining: u64,
}

impl Cursor {
    #[inline(always)]
    pub(super) fn next<F: Fingerprint, P>(&mut self, buckets: &Buckets<F, P>) -> Option<Position> {
        let slots = slots::<F>();
        while self.remaining == 0 {
            if self.next_bucket >= buckets.count {
                return None;
            }
            // Sixty-four slots at a time, since the end of each mask is a mispredicted branch.
            self.base = self.next_bucket;
            self.next_bucket = buckets.count.min(self.base + 64 / slots);
            for bucket in (self.base..self.next_bucket).rev() {
                self.remaining =
                    self.remaining << slots | u64::from(buckets.occupied_slots(bucket));
            }
        }
        let index = self.remaining.trailing_zeros() as usize;
        self.remaining &= self.remaining - 1;
        Some(Position {
            bucket: self.base + index / slots,
            slot: index % slots,
        })
    }
}
