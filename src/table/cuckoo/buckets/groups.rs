//! Groups of 64 slots: which have been used, and which of their slots are occupied.

use std::num::NonZero;
use std::ops::Range;

use super::Buckets;
use crate::table::cuckoo::compare::{Baseline, Fingerprints};
use crate::table::fingerprint::Fingerprint;

impl<F: Fingerprint, P> Buckets<F, P> {
    /// The first group from `group` on that holds an entry, and a mask of its occupied slots.
    #[inline(never)]
    pub(in crate::table::cuckoo) fn next_occupied_group(
        &self,
        mut group: usize,
    ) -> Option<(usize, NonZero<u64>)> {
        while let Some(used) = self.next_used_group(group) {
            match NonZero::new(self.occupied_in_group(used * Self::GROUP)) {
                None => group = used + 1,
                Some(occupied) => return Some((used, occupied)),
            }
        }
        None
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

    /// After four inserts for each group, 98% of the groups have had one.
    pub(super) fn uses_until_dense(count: usize) -> usize {
        4 * count.div_ceil(Self::GROUP)
    }

    /// Whoever fills a slot must call this, or walks will miss it.
    #[inline(always)]
    pub(in crate::table::cuckoo) fn note_use(&mut self, bucket: usize) {
        if self.memory.uses_to_note > 0 {
            self.note_sparse_use(bucket / Self::GROUP);
        }
    }

    #[cold]
    fn note_sparse_use(&mut self, group: usize) {
        self.memory.uses_to_note -= 1;
        let groups = match self.memory.uses_to_note {
            0 => 0..self.memory.count.div_ceil(Self::GROUP),
            _ => group..group + 1,
        };
        groups.for_each(|group| self.memory.used_groups[group / 64] |= 1 << (group % 64));
    }

    /// The first group from `group` on that may hold an entry.
    #[inline(always)]
    fn next_used_group(&self, mut group: usize) -> Option<usize> {
        loop {
            match self.memory.used_groups.get(group / 64)? >> (group % 64) {
                0 => group = (group | 63) + 1,
                later => return Some(group + later.trailing_zeros() as usize),
            }
        }
    }

    /// Empties every bucket without dropping anything, and reports each run that may have been
    /// used.
    pub(in crate::table::cuckoo) fn forget_all(&mut self, mut report: impl FnMut(Range<usize>)) {
        let is_empty = std::mem::take(&mut self.memory.len) == 0;
        let mut next = 0;
        while let Some(group) = self.next_used_group(next) {
            next = group + 1;
            self.memory.used_groups[group / 64] &= !(1 << (group % 64));
            let buckets = group * Self::GROUP..self.memory.count.min(next * Self::GROUP);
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
        self.memory.uses_to_note = Self::uses_until_dense(self.memory.count);
    }
}
