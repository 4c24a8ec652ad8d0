//! The probes of a run of entries that are about to be placed, hashed together.

use super::locator::Probe;
use super::raw::RawCuckoo;
use crate::hash::HashFamily;
use crate::table::fingerprint::Fingerprint;

/// Entries hashed at once. The pipeline drains between blocks, so they are long.
pub(super) const BLOCK: usize = 512;
/// Entries between the prefetch of a bucket and its use.
const AHEAD: usize = 32;

/// Packed, since it lives on the stack.
pub(super) struct InsertProbes {
    fingerprints: [u64; BLOCK],
    /// Each fingerprint's first bucket in the high half, and its second in the low.
    pairs: [u64; BLOCK],
    len: usize,
}

impl InsertProbes {
    pub(super) fn new() -> Self {
        InsertProbes {
            fingerprints: [0; BLOCK],
            pairs: [0; BLOCK],
            len: 0,
        }
    }

    /// Takes up to [`BLOCK`] fingerprints, and says how many.
    #[inline]
    pub(super) fn start<F: Fingerprint, P, H: HashFamily>(
        &mut self,
        raw: &RawCuckoo<F, P>,
        family: &H,
        fingerprints: impl Iterator<Item = F>,
    ) -> usize {
        let mut len = 0;
        for (wide, fingerprint) in self.fingerprints.iter_mut().zip(fingerprints) {
            (*wide, len) = (fingerprint.into(), len + 1);
        }
        let (fingerprints, pairs) = (&mut self.fingerprints[..len], &mut self.pairs[..len]);
        family.hash_batch(fingerprints, pairs);
        let locator = raw.locator();
        for (fingerprint, pair) in fingerprints.iter_mut().zip(pairs) {
            let probe = locator.probe_hashed::<u64, H>(*fingerprint, *pair);
            (*fingerprint, *pair) = (
                probe.fingerprint,
                (probe.pair[0] as u64) << 32 | probe.pair[1] as u64,
            );
        }
        self.len = len;
        (0..AHEAD.min(len)).for_each(|index| raw.prefetch_for_insert(self.pair(index)[0]));
        len
    }

    /// The probe of an entry, after prefetching the first bucket of one behind it.
    #[inline(always)]
    pub(super) fn advance<F: Fingerprint, P>(
        &self,
        raw: &RawCuckoo<F, P>,
        index: usize,
    ) -> Probe<F> {
        if index + AHEAD < self.len {
            raw.prefetch_for_insert(self.pair(index + AHEAD)[0]);
        }
        Probe {
            fingerprint: F::narrow(self.fingerprints[index]),
            pair: self.pair(index),
        }
    }

    #[inline(always)]
    fn pair(&self, index: usize) -> [usize; 2] {
        let packed = self.pairs[index];
        [(packed >> 32) as usize, packed as u32 as usize]
    }
}
