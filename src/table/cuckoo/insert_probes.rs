//! The probes of a run of entries that are about to be placed, hashed together.

use std::marker::PhantomData;

use super::locator::{Locator, Probe};
use crate::hash::HashFamily;
use crate::table::fingerprint::Fingerprint;

/// Entries hashed at once. The pipeline drains between blocks, so they are long.
pub(super) const BLOCK: usize = 512;
/// Entries between the prefetch of a bucket and its use.
const AHEAD: usize = 32;

pub(super) struct InsertProbes<H> {
    fingerprints: [u64; BLOCK],
    /// Longer than a block, so that looking ahead needs no check. A spare prefetch does no harm.
    hashes: [u64; BLOCK + AHEAD],
    locator: Locator,
    family: PhantomData<H>,
}

impl<H: HashFamily> InsertProbes<H> {
    #[inline]
    pub(super) fn new(locator: Locator) -> Self {
        InsertProbes {
            fingerprints: [0; BLOCK],
            hashes: [0; BLOCK + AHEAD],
            locator,
            family: PhantomData,
        }
    }

    /// Takes up to [`BLOCK`] fingerprints, prefetches for the first few, and says how many it took.
    #[inline]
    pub(super) fn start<F: Fingerprint>(
        &mut self,
        family: &H,
        fingerprints: impl Iterator<Item = F>,
        prefetch: impl Fn(usize),
    ) -> usize {
        let mut len = 0;
        for (wide, fingerprint) in self.fingerprints.iter_mut().zip(fingerprints) {
            (*wide, len) = (fingerprint.into(), len + 1);
        }
        family.hash_batch(&self.fingerprints[..len], &mut self.hashes[..len]);
        (0..AHEAD.min(len)).for_each(|index| prefetch(self.first_bucket(index)));
        len
    }

    /// The bucket to prefetch while an entry is placed.
    #[inline(always)]
    pub(super) fn ahead_of(&self, index: usize) -> usize {
        self.first_bucket(index + AHEAD)
    }

    #[inline(always)]
    fn first_bucket(&self, index: usize) -> usize {
        self.locator.pair::<H>(self.hashes[index])[0]
    }

    #[inline(always)]
    pub(super) fn get<F: Fingerprint>(&self, index: usize) -> Probe<F> {
        let fingerprint = F::narrow(self.fingerprints[index]);
        (self.locator).probe_with::<F, H>(fingerprint, || self.hashes[index])
    }
}
