//! The two levels of functions: from a fingerprint to the only slot that can hold it.

use super::function::{MultiplyAddShift, scale};
use crate::cpu::memory::Integers;
use crate::cpu::prefetch;

/// From the top: a bucket's first slot (33 bits), its number of keys (17), its function (6) and a
/// filter (8), in which each of its keys sets one bit.
///
/// The squares of the buckets' sizes add up to at most 3 · 2^31, so both numbers fit.
#[derive(Clone, Copy)]
pub(super) struct Header(pub u64);

impl Header {
    pub(super) const FUNCTIONS: usize = 1 << 6;

    /// `hashes` are those of the bucket's keys under the first level's function.
    pub(super) fn new(
        start: usize,
        function: usize,
        hashes: impl ExactSizeIterator<Item = u64>,
    ) -> Self {
        let fields = (start as u64) << 31 | (hashes.len() as u64) << 14 | (function as u64) << 8;
        Header(hashes.fold(fields, |header, hash| header | 1 << (hash % 8)))
    }

    /// Whether a key with this hash may be in the bucket. One absent key in eight is said to be.
    #[inline(always)]
    pub(super) fn admits(self, hash: u64) -> bool {
        self.0 >> (hash % 8) & 1 != 0
    }
}

/// With b(b - 1) slots or more, the expected number of collisions among b keys is at most a half.
#[inline(always)]
pub(super) fn slots_for(keys: usize) -> usize {
    keys * keys - keys + 1
}

pub(super) struct Index {
    pub first_level: MultiplyAddShift,
    /// An empty bucket's header is zero.
    pub headers: Integers<u64>,
    /// As long as the unluckiest bucket needed: about log n functions, and at least one.
    pub second_level: Vec<MultiplyAddShift>,
}

impl Index {
    #[inline(always)]
    pub(super) fn prefetch(&self, hash: u64) {
        prefetch((self.headers.as_ptr()).wrapping_add(scale(hash, self.headers.len())));
    }

    /// The header for a hash of the first level.
    #[inline(always)]
    pub(super) fn header(&self, hash: u64) -> Header {
        Header(self.headers[scale(hash, self.headers.len())])
    }

    #[inline(always)]
    pub(super) fn slot(&self, Header(header): Header, fingerprint: u64) -> usize {
        let function = &self.second_level[(header >> 8) as usize % Header::FUNCTIONS];
        let keys = (header >> 14) as usize % (1 << 17);
        (header >> 31) as usize + scale(function.hash(fingerprint), slots_for(keys))
    }

    pub(super) fn allocation_size(&self) -> usize {
        self.headers.allocation_size() + size_of_val(&*self.second_level)
    }

    /// `None` if the memory is refused.
    pub(super) fn try_clone(&self) -> Option<Self> {
        let mut headers = Integers::zeroed(self.headers.len())?;
        headers.copy_from_slice(&self.headers);
        let mut second_level = Vec::new();
        second_level
            .try_reserve_exact(self.second_level.len())
            .ok()?;
        second_level.extend(&self.second_level);
        Some(Index {
            first_level: self.first_level,
            headers,
            second_level,
        })
    }
}
