//! The flat array of entries, and all the unsafe code of the map.
//!
//! A payload is initialised exactly when its fingerprint is not zero or its slot is `zero_slot`.

use std::alloc::Layout;
use std::hint::select_unpredictable;
use std::marker::PhantomData;
use std::mem::MaybeUninit;

use crate::cpu::memory::Block;
use crate::cpu::prefetch;
use crate::table::fingerprint::Fingerprint;
use crate::table::unwind::drop_each;

struct Slot<F, P> {
    fingerprint: F,
    payload: MaybeUninit<P>,
}

pub(super) struct Slots<F: Fingerprint, P> {
    block: Block,
    count: usize,
    /// Where the fingerprint zero is stored, or `usize::MAX`.
    zero_slot: usize,
    entries: PhantomData<(F, P)>,
}

impl<F: Fingerprint, P> Slots<F, P> {
    pub(super) fn new(count: usize) -> Option<Self> {
        let block = Block::zeroed(Layout::array::<Slot<F, P>>(count).ok()?)?;
        Some(Slots {
            block,
            count,
            zero_slot: usize::MAX,
            entries: PhantomData,
        })
    }

    #[inline(always)]
    fn all(&self) -> &[Slot<F, P>] {
        // SAFETY: the block holds `count` slots, and zeroed bytes are a slot.
        unsafe { std::slice::from_raw_parts(self.block.start().cast().as_ptr(), self.count) }
    }

    #[inline(always)]
    fn all_mut(&mut self) -> &mut [Slot<F, P>] {
        // SAFETY: as in `all`, and the borrow is unique.
        unsafe { std::slice::from_raw_parts_mut(self.block.start().cast().as_ptr(), self.count) }
    }

    pub(super) fn allocation_size(&self) -> usize {
        self.block.allocation_size()
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, index: usize) {
        prefetch(self.all().as_ptr().wrapping_add(index));
    }

    /// Fills a slot. What it held before, if anything, is leaked.
    #[inline]
    pub(super) fn put(&mut self, index: usize, fingerprint: F, payload: P) {
        self.all_mut()[index] = Slot {
            fingerprint,
            payload: MaybeUninit::new(payload),
        };
        if fingerprint == *F::ZERO {
            self.zero_slot = index;
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Option<(&F, &P)> {
        let slot = &self.all()[index];
        // SAFETY: the condition is the rule for an initialised payload.
        self.is_occupied(index, slot.fingerprint)
            .then(|| (&slot.fingerprint, unsafe { slot.payload.assume_init_ref() }))
    }

    /// The payload of a slot, if it holds this fingerprint.
    #[inline(always)]
    pub(super) fn matching(&self, index: usize, fingerprint: F) -> Option<&P> {
        let slot = &self.all()[index];
        let found = (slot.fingerprint == fingerprint) & self.is_occupied(index, fingerprint);
        // SAFETY: the condition includes the rule for an initialised payload.
        unsafe { select_unpredictable(found, slot.payload.as_ptr(), std::ptr::null()).as_ref() }
    }

    #[inline(always)]
    fn is_occupied(&self, index: usize, fingerprint: F) -> bool {
        fingerprint != *F::ZERO || index == self.zero_slot
    }
}

impl<F: Fingerprint, P: Clone> Clone for Slots<F, P> {
    fn clone(&self) -> Self {
        let mut clone = Self::new(self.count).expect("the system refused memory for a clone");
        for index in 0..self.count {
            if let Some((&fingerprint, payload)) = self.get(index) {
                clone.put(index, fingerprint, payload.clone());
            }
        }
        clone
    }
}

impl<F: Fingerprint, P> Drop for Slots<F, P> {
    fn drop(&mut self) {
        if std::mem::needs_drop::<P>() {
            let mut indices = 0..self.count;
            drop_each(|| {
                let Some(index) = indices.find(|&index| self.get(index).is_some()) else {
                    return false;
                };
                // SAFETY: the payload is initialised, and each slot is visited once.
                unsafe { self.all_mut()[index].payload.assume_init_drop() };
                true
            });
        }
    }
}
