//! Looking up many keys at once, as a pipeline of three stages: hash and prefetch the header; read
//! it and prefetch the slot; read the slot.

use std::borrow::Borrow;

use super::FksMap;
use crate::table::Key;
use crate::table::fingerprint::Fingerprint;

/// Keys between one stage and the next.
const AHEAD: usize = 32;
const RING: usize = 2 * AHEAD;

pub(super) struct Batch<'t, 'q, K: Key, V, Q> {
    map: &'t FksMap<K, V>,
    keys: &'q [Q],
    /// How many answers have been given out.
    position: usize,
    fingerprints: [K::Fingerprint; RING],
    /// A key's bucket after the first stage, and its slot after the second.
    places: [usize; RING],
}

impl<'t, 'q, K: Key, V, Q: Borrow<K::Borrowed>> Batch<'t, 'q, K, V, Q> {
    #[inline]
    pub(super) fn new(map: &'t FksMap<K, V>, keys: &'q [Q]) -> Self {
        let mut batch = Batch {
            map,
            keys,
            position: 0,
            fingerprints: [*K::Fingerprint::ZERO; RING],
            places: [0; RING],
        };
        (0..RING.min(keys.len())).for_each(|index| batch.find_bucket(index));
        (0..AHEAD.min(keys.len())).for_each(|index| batch.find_slot(index));
        batch
    }

    #[inline(always)]
    fn find_bucket(&mut self, index: usize) {
        if let Some(key) = self.keys.get(index) {
            let fingerprint = K::fingerprint(&self.map.reducer, key.borrow());
            let bucket = self.map.index.bucket(fingerprint.into());
            self.map.index.prefetch(bucket);
            (self.fingerprints[index % RING], self.places[index % RING]) = (fingerprint, bucket);
        }
    }

    #[inline(always)]
    fn find_slot(&mut self, index: usize) {
        if index < self.keys.len() {
            let place = &mut self.places[index % RING];
            *place = self
                .map
                .index
                .slot(*place, self.fingerprints[index % RING].into());
            self.map.slots.prefetch(*place);
        }
    }

    /// A text key has a fourth stage, halfway between the last two, for its bytes.
    #[inline(always)]
    fn prefetch_text(&self, index: usize) {
        if !K::IS_EXACT
            && index < self.keys.len()
            && let Some((rest, _)) = self
                .map
                .slots
                .matching(self.places[index % RING], self.fingerprints[index % RING])
        {
            K::prefetch_rest(rest);
        }
    }
}

impl<'t, K: Key, V, Q: Borrow<K::Borrowed>> Iterator for Batch<'t, '_, K, V, Q> {
    type Item = Option<&'t V>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let index = self.position;
        let key = self.keys.get(index)?;
        self.position += 1;
        let answer = self.map.value(
            self.places[index % RING],
            self.fingerprints[index % RING],
            key.borrow(),
        );
        self.prefetch_text(index + AHEAD / 2);
        self.find_slot(index + AHEAD);
        self.find_bucket(index + RING);
        Some(answer)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.keys.len() - self.position;
        (left, Some(left))
    }
}
