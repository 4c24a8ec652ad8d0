//! Walking the occupied slots in the order of memory.
//!
//! The walk goes by groups of 64 slots, whose occupied ones are found all at once as a mask. Only
//! the end of a mask is then a branch that is hard to predict.

use super::buckets::{Buckets, Position};
use crate::table::fingerprint::Fingerprint;

/// Gives each occupied slot once. It holds no borrow, so the entry just given may be removed.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    next_group: usize,
    /// Of the present group's first bucket.
    offset: usize,
    remaining: u64,
}

impl Cursor {
    /// The slot's number within its group.
    #[inline(always)]
    fn advance<F: Fingerprint, P>(&mut self, buckets: &Buckets<F, P>) -> Option<usize> {
        if self.remaining == 0 {
            let (group, occupied) = buckets.next_occupied_group(self.next_group)?;
            (self.next_group, self.remaining) = (group + 1, occupied.get());
            self.offset = Buckets::<F, P>::offset(group * Buckets::<F, P>::GROUP);
        }
        let index = self.remaining.trailing_zeros() as usize;
        self.remaining &= self.remaining - 1;
        Some(index)
    }

    #[inline(always)]
    pub(super) fn next<F: Fingerprint, P>(&mut self, buckets: &Buckets<F, P>) -> Option<Position> {
        let (index, slots) = (self.advance(buckets)?, Buckets::<F, P>::SLOTS);
        Some(Position {
            bucket: (self.next_group - 1) * Buckets::<F, P>::GROUP + index / slots,
            slot: index % slots,
        })
    }

    /// The addresses of the next entry's fingerprint and payload, which cost less than a position.
    #[inline(always)]
    pub(super) fn next_addresses<F: Fingerprint, P>(
        &mut self,
        buckets: &Buckets<F, P>,
    ) -> Option<(*const F, *mut P)> {
        let (index, slots) = (self.advance(buckets)?, Buckets::<F, P>::SLOTS);
        let group = buckets.start().as_ptr().wrapping_add(self.offset);
        // As if the items were one array, plus the gap that each earlier bucket puts in it.
        let item = |size: usize| {
            let gap = Buckets::<F, P>::offset(1) / slots - size;
            group.wrapping_add(index * size + (index & !(slots - 1)) * gap)
        };
        let payload = item(size_of::<P>()).wrapping_add(Buckets::<F, P>::PAYLOADS);
        Some((item(size_of::<F>()).cast_const().cast(), payload.cast()))
    }
}
