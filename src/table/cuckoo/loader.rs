//! Filling a new table without reading it.
//!
//! Nothing is removed meanwhile, so a count of each bucket's entries says where the next one goes.
//! Reading the bucket instead would wait for the stores just made to it.

use super::TryReserveError;
use super::buckets::Position;
use super::compare::slots;
use super::locator::Probe;
use super::raw::RawCuckoo;
use crate::cpu::memory::Integers;
use crate::cpu::prefetch;
use crate::table::fingerprint::Fingerprint;

pub(super) struct Loader<'a, F: Fingerprint, P> {
    raw: &'a mut RawCuckoo<F, P>,
    /// The entries in each bucket.
    loads: Integers<u8>,
}

impl<'a, F: Fingerprint, P> Loader<'a, F, P> {
    /// The table must be empty. It is fit for other use only after [`Self::finish`].
    pub(super) fn new(raw: &'a mut RawCuckoo<F, P>) -> Result<Self, TryReserveError> {
        let loads = Integers::zeroed(raw.buckets.count());
        let loads = loads.ok_or(TryReserveError::AllocationFailed)?;
        Ok(Loader { raw, loads })
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, bucket: usize) {
        self.raw.buckets.prefetch(bucket);
        prefetch(self.loads.as_ptr().wrapping_add(bucket));
    }

    /// Stores an entry, and says so, unless both its buckets are full.
    #[inline(always)]
    pub(super) fn add(&mut self, probe: Probe<F>, payload: impl FnOnce() -> P) -> bool {
        let [mut bucket, second] = probe.pair;
        if usize::from(self.loads[bucket]) >= slots::<F>() {
            if usize::from(self.loads[second]) >= slots::<F>() {
                return false;
            }
            self.raw.note_placement(probe.pair, second);
            bucket = second;
        }
        let slot = self.loads[bucket].into();
        self.loads[bucket] += 1;
        (self.raw.buckets).put(Position { bucket, slot }, probe.fingerprint, payload());
        true
    }

    pub(super) fn finish(self) {
        self.raw.note_loads(&self.loads);
    }
}
