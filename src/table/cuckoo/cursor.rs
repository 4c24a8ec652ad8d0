//! Walking the occupied slots in the order of memory.
//!
//! The walk goes by groups of 64 slots, whose occupied ones are found all at once as a mask. Only
//! the end of a mask is then a branch that is hard to predict.

use super::buckets::{Buckets, Position};
use super::compare::Baseline;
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
            let (group, occupied) = buckets.next_occupied_group(self.next_group);
            if occupied == 0 {
                return None;
            }
            (self.next_group, self.remaining) = (group + 1, occupied);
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

impl<F: Fingerprint, P> Buckets<F, P> {
    /// The first group from `group` on that holds an entry, and a mask of its occupied slots. The
    /// mask is zero if there is no such group.
    #[inline(never)]
    fn next_occupied_group(&self, mut group: usize) -> (usize, u64) {
        while let Some(used) = self.next_used_group(group) {
            match self.occupied_in_group(used * Self::GROUP) {
                0 => group = used + 1,
                occupied => return (used, occupied),
            }
        }
        (group, 0)
    }

    #[inline(always)]
    fn occupied_in_group(&self, first: usize) -> u64 {
        if self.count().saturating_sub(first) < Self::GROUP {
            return (first..self.count()).rev().fold(0, |mask, bucket| {
                mask << Self::SLOTS | u64::from(self.occupied_slots(bucket))
            });
        }
        let mut empty = 0;
        for pair in 0..Self::GROUP / 2 {
            let buckets = [first + 2 * pair, first + 2 * pair + 1];
            // A group is read in one burst, which a hardware prefetcher does not keep up with.
            for bucket in buckets {
                self.prefetch(bucket + 2 * Self::GROUP);
            }
            let offsets = buckets.map(Self::offset);
            // SAFETY: the whole group was just found to exist.
            let mask = unsafe { self.view().compare_both(Baseline, offsets, *F::ZERO) };
            empty |= u64::from(mask) << (2 * pair * Self::SLOTS);
        }
        !empty
    }
}
