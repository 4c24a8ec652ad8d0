//! A table's buckets together with the functions that lead to them.

use super::TryReserveError;
use super::buckets::{Buckets, Position};
use super::compare::{Baseline, Compare};
use super::error::or_panic;
use super::locator::Probe;
use super::raw::RawCuckoo;
use crate::hash::HashFamily;
use crate::hash::draws::Draws;
use crate::table::Key;
use crate::table::key::Stored;

/// What lies beside a key's fingerprint.
pub(super) type Payload<K, V> = (<K as Stored>::Rest, V);

pub(super) struct CuckooTable<K: Key, V, H> {
    pub raw: RawCuckoo<K::Fingerprint, Payload<K, V>>,
    pub functions: Functions<K, H>,
}

/// Boxed, because tabulation is large and maps get moved.
pub(super) struct Functions<K: Key, H>(Box<[(H, K::Reducer); 1]>);

impl<K: Key, H: HashFamily> Functions<K, H> {
    /// Draws from `seed`, and replaces it with the next one.
    #[inline(never)]
    pub(super) fn draw(seed: &mut u64) -> Result<Self, TryReserveError> {
        let mut draws = Draws::new(*seed);
        *seed = draws.word();
        Self::boxed(|| (H::from_seed(draws.word()), K::draw_reducer(draws.word())))
    }
}

impl<K: Key, H> Functions<K, H> {
    pub(super) const SIZE: usize = size_of::<(H, K::Reducer)>();

    #[inline(always)]
    fn boxed(make: impl FnOnce() -> (H, K::Reducer)) -> Result<Self, TryReserveError> {
        // A vector is the stable way to a box whose allocation may fail.
        let mut boxed = Vec::new();
        boxed
            .try_reserve_exact(1)
            .map_err(|_| TryReserveError::AllocationFailed)?;
        boxed.push(make());
        boxed
            .try_into()
            .map(Functions)
            .map_err(|_| TryReserveError::AllocationFailed)
    }

    #[inline(always)]
    pub(super) fn family(&self) -> &H {
        &self.0[0].0
    }

    #[inline(always)]
    pub(super) fn fingerprint(&self, key: &K::Borrowed) -> K::Fingerprint {
        K::fingerprint(&self.0[0].1, key)
    }
}

impl<K: Key, H: Clone> Clone for Functions<K, H> {
    fn clone(&self) -> Self {
        or_panic(Self::boxed(|| self.0[0].clone()))
    }
}

impl<K: Key, V, H> CuckooTable<K, V, H> {
    #[inline(always)]
    pub(super) fn entry(&self, at: Position) -> (&K, &V) {
        let (fingerprint, (rest, value)) = self.raw.buckets.get(at);
        (
            K::view(self.raw.true_fingerprint(at, fingerprint), rest),
            value,
        )
    }

    #[inline(always)]
    pub(super) fn value_mut(&mut self, at: Position) -> &mut V {
        &mut self.raw.buckets.get_mut(at).1.1
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, at: Position) -> (K, V) {
        let (fingerprint, (rest, value)) = self.raw.remove(at);
        (K::from_parts(fingerprint, rest), value)
    }

    #[inline(always)]
    pub(super) fn find(&self, probe: Probe<K::Fingerprint>, key: &K::Borrowed) -> Option<Position> {
        self.raw.find(probe, |(rest, _)| K::confirm(rest, key))
    }
}

impl<K: Key, V, H: HashFamily> CuckooTable<K, V, H> {
    #[inline(always)]
    pub(super) fn probe(&self, key: &K::Borrowed) -> Probe<K::Fingerprint> {
        let fingerprint = self.functions.fingerprint(key);
        self.raw
            .locator()
            .probe(fingerprint, self.functions.family())
    }

    #[inline(always)]
    pub(super) fn position(&self, key: &K::Borrowed) -> Option<Position> {
        self.find(self.probe(key), key)
    }

    #[inline(always)]
    pub(super) fn get(&self, key: &K::Borrowed) -> Option<&V> {
        let probe = self.probe(key);
        if !K::IS_EXACT {
            return self.find(probe, key).map(|at| self.entry(at).1);
        }
        let offsets = probe
            .pair
            .map(Buckets::<K::Fingerprint, Payload<K, V>>::offset);
        let view = self.raw.buckets.view();
        // SAFETY: a probe's buckets exist, and its fingerprint is not zero, so a slot that matches
        // is occupied.
        let found = unsafe {
            let mask = Baseline.both(
                view.fingerprints(offsets[0]),
                view.fingerprints(offsets[1]),
                probe.fingerprint,
            );
            view.first_match(offsets, mask.into())
        };
        found.map(|(_, value)| value)
    }

    /// A bucket with room for one more entry, unless the table must be rebuilt first.
    #[inline(always)]
    pub(super) fn room_for(&mut self, probe: Probe<K::Fingerprint>) -> Option<usize> {
        if self.raw.room() == 0 {
            return None;
        }
        self.raw.refresh_stale_marks(self.functions.family());
        self.raw.make_room(probe.pair, self.functions.family())
    }
}
