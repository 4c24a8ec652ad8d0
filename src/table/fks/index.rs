//! The two levels of functions: from a fingerprint to the only slot that can hold it.

use crate::cpu::memory::Integers;
use crate::cpu::prefetch;
use crate::hash::{HashFamily, MultiplyModPrime};

/// A bucket's first slot (33 bits), its number of slots (25) and its function (6).
#[derive(Clone, Copy)]
pub(super) struct Header(pub u64);

impl Header {
    pub(super) const MAX_SLOTS: usize = (1 << 25) - 1;
    pub(super) const FUNCTIONS: usize = 1 << 6;

    pub(super) fn new(start: usize, slots: usize, function: usize) -> Self {
        Header((start as u64) << 31 | (slots as u64) << 6 | function as u64)
    }
}

pub(super) struct Index {
    pub first_level: MultiplyModPrime,
    /// An empty bucket's header is zero. It leads to slot 0, which is then always in the cache.
    pub headers: Integers<u64>,
    /// As long as the unluckiest bucket needed: about log n functions. The first level's function
    /// stands in when no bucket needed any.
    pub second_level: Box<[MultiplyModPrime]>,
}

/// Scales a hash to `0..count` by multiplying. Like `mod m`, it splits the field almost evenly.
#[inline(always)]
pub(super) fn scale(hash: u64, count: usize) -> usize {
    ((u128::from(hash << 3) * count as u128) >> 64) as usize
}

impl Index {
    #[inline(always)]
    pub(super) fn bucket(&self, fingerprint: u64) -> usize {
        scale(self.first_level.hash(fingerprint), self.headers.len())
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, bucket: usize) {
        prefetch(self.headers.as_ptr().wrapping_add(bucket));
    }

    #[inline(always)]
    pub(super) fn slot(&self, bucket: usize, fingerprint: u64) -> usize {
        let header = self.headers[bucket];
        let function = self
            .second_level
            .get(header as usize % Header::FUNCTIONS)
            .unwrap_or(&self.first_level);
        (header >> 31) as usize
            + scale(
                function.hash(fingerprint),
                (header >> 6) as usize & Header::MAX_SLOTS,
            )
    }

    pub(super) fn allocation_size(&self) -> usize {
        size_of_val(&*self.headers) + size_of_val(&*self.second_level)
    }
}

impl Clone for Index {
    fn clone(&self) -> Self {
        let mut headers =
            Integers::zeroed(self.headers.len()).expect("the system refused memory for a clone");
        headers.copy_from_slice(&self.headers);
        Index {
            first_level: self.first_level.clone(),
            headers,
            second_level: self.second_level.clone(),
        }
    }
}
