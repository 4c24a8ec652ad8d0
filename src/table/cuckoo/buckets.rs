//! The memory of a table, and checked access to its slots.
//!
//! A bucket is 32 bytes of fingerprints followed by their payloads, which for `u64` or `u32` pairs
//! makes one cache line. One rule keeps it sound: a payload is initialised exactly when its
//! fingerprint is not zero.

use std::alloc::Layout;
use std::hint::select_unpredictable;
use std::marker::PhantomData;
use std::ops::Range;
use std::ptr::NonNull;

use super::TryReserveError;
use super::compare::{Baseline, Compare, Fingerprints, slots};
use super::cursor::Cursor;
use crate::cpu::memory::{Block, CACHE_LINE, Integers};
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
    /// A bit for each group that may hold an entry. Walks skip the others, so that a sparse table
    /// is cheap to clear or drop, and its untouched pages stay untouched.
    used_groups: Integers<u64>,
    /// The uses still to be noted before every group is taken to be used, which spares the inserts
    /// into a dense table the work.
    uses_to_note: usize,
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
    /// The buckets that have 64 slots between them.
    pub(super) const GROUP: usize = 64 / Self::SLOTS;
    /// Where the payloads start in a bucket.
    pub(super) const PAYLOADS: usize = Self::ALIGN;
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
            used_groups: Integers::zeroed(count.div_ceil(64 * Self::GROUP))
                .ok_or(TryReserveError::AllocationFailed)?,
            uses_to_note: Self::uses_until_dense(count),
            owns_payloads: true,
            entries: PhantomData,
        })
    }

    #[inline(always)]
    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn size(&self) -> usize {
        self.block.allocation_size() + self.used_groups.allocation_size()
    }

    #[inline(always)]
    pub(super) fn start(&self) -> NonNull<u8> {
        self.block.start()
    }

    #[inline(always)]
    pub(super) fn address(&self, bucket: usize) -> *mut u8 {
        self.start().as_ptr().wrapping_add(Self::offset(bucket))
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
    fn occupied(&self, at: Position) -> (NonNull<F>, NonNull<P>) {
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

    /// After four inserts for each group, 98% of the groups have had one.
    fn uses_until_dense(count: usize) -> usize {
        4 * count.div_ceil(Self::GROUP)
    }

    /// Whoever fills a slot must call this, or walks will miss it.
    #[inline(always)]
    pub(super) fn note_use(&mut self, bucket: usize) {
        if self.uses_to_note > 0 {
            self.note_sparse_use(bucket / Self::GROUP);
        }
    }

    #[cold]
    fn note_sparse_use(&mut self, group: usize) {
        self.uses_to_note -= 1;
        let groups = match self.uses_to_note {
            0 => 0..self.count.div_ceil(Self::GROUP),
            _ => group..group + 1,
        };
        groups.for_each(|group| self.used_groups[group / 64] |= 1 << (group % 64));
    }

    /// The first group from `group` on that may hold an entry.
    #[inline(always)]
    pub(super) fn next_used_group(&self, mut group: usize) -> Option<usize> {
        loop {
            match self.used_groups.get(group / 64)? >> (group % 64) {
                0 => group = (group | 63) + 1,
                later => return Some(group + later.trailing_zeros() as usize),
            }
        }
    }

    /// Empties every bucket without dropping anything, and reports each run that may have been
    /// used.
    pub(super) fn forget_all(&mut self, is_empty: bool, mut report: impl FnMut(Range<usize>)) {
        let mut next = 0;
        while let Some(group) = self.next_used_group(next) {
            next = group + 1;
            self.used_groups[group / 64] &= !(1 << (group % 64));
            let buckets = group * Self::GROUP..self.count.min(next * Self::GROUP);
            for bucket in buckets.clone().take_while(|_| !is_empty) {
                // Large buckets may lie on pages that only a write would bring into memory.
                if Self::IN_ONE_LINE || self.occupied_slots(bucket) != 0 {
                    // SAFETY: the bucket exists, and zero fingerprints mean empty slots.
                    unsafe {
                        self.address(bucket)
                            .write_bytes(0, size_of::<Fingerprints>())
                    }
                }
            }
            report(buckets);
        }
        self.uses_to_note = Self::uses_until_dense(self.count);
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
