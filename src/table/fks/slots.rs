//! The flat array of entries, and all the unsafe code of the map.
//!
//! A payload is initialised exactly when its word is not zero or its slot is `zero_slot`.

use std::alloc::Layout;
use std::hint::select_unpredictable;
use std::marker::PhantomData;
use std::mem::MaybeUninit;

use crate::cpu::memory::Block;
use crate::cpu::prefetch;
use crate::table::unwind::drop_each;
use crate::table::word::Word;

struct Slot<W, P> {
    word: W,
    payload: MaybeUninit<P>,
}

pub(super) struct Slots<W: Word, P> {
    block: Block,
    count: usize,
    /// Where the word zero is stored, or `usize::MAX`.
    zero_slot: usize,
    entries: PhantomData<(W, P)>,
}

impl<W: Word, P> Slots<W, P> {
    pub(super) fn new(count: usize) -> Option<Self> {
        let block = Block::zeroed(Layout::array::<Slot<W, P>>(count).ok()?)?;
        Some(Slots {
            block,
            count,
            zero_slot: usize::MAX,
            entries: PhantomData,
        })
    }

    #[inline(always)]
    fn all(&self) -> &[Slot<W, P>] {
        // SAFETY: the block holds `count` slots, and zeroed bytes are a slot.
        unsafe { std::slice::from_raw_parts(self.block.start().cast().as_ptr(), self.count) }
    }

    #[inline(always)]
    fn all_mut(&mut self) -> &mut [Slot<W, P>] {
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
    pub(super) fn put(&mut self, index: usize, word: W, payload: P) {
        self.all_mut()[index] = Slot {
            word,
            payload: MaybeUninit::new(payload),
        };
        if word == *W::ZERO {
            self.zero_slot = index;
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Option<(&W, &P)> {
        let slot = &self.all()[index];
        // SAFETY: the condition is the rule for an initialised payload.
        self.is_occupied(index, slot.word)
            .then(|| (&slot.word, unsafe { slot.payload.assume_init_ref() }))
    }

    /// The payload of a slot, if it holds this word.
    #[inline(always)]
    pub(super) fn matching(&self, index: usize, word: W) -> Option<&P> {
        let slot = &self.all()[index];
        let found = (slot.word == word) & self.is_occupied(index, word);
        // SAFETY: the condition includes the rule for an initialised payload.
        unsafe { select_unpredictable(found, slot.payload.as_ptr(), std::ptr::null()).as_ref() }
    }

    #[inline(always)]
    fn is_occupied(&self, index: usize, word: W) -> bool {
        word != *W::ZERO || index == self.zero_slot
    }
}

impl<W: Word, P: Clone> Clone for Slots<W, P> {
    fn clone(&self) -> Self {
        let mut clone = Self::new(self.count).expect("the system refused memory for a clone");
        for index in 0..self.count {
            if let Some((&word, payload)) = self.get(index) {
                clone.put(index, word, payload.clone());
            }
        }
        clone
    }
}

impl<W: Word, P> Drop for Slots<W, P> {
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
