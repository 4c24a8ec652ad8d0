//! Looking up many keys at once.
//!
//! ```text
//! for each key:
//!     read its slot, and answer
//!     the key 32 on: read its header, and prefetch its slot
//!     the key 64 on: hash it, and prefetch its header
//! ```

use std::borrow::Borrow;
use std::fmt;
use std::hint::select_unpredictable;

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
    /// A key's hash after the first stage, and its slot after the second.
    places: [u64; RING],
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
            let hash = self.map.index.first_level.hash(fingerprint.into());
            self.map.index.prefetch(hash);
            (self.fingerprints[index % RING], self.places[index % RING]) = (fingerprint, hash);
        }
    }

    #[inline(always)]
    fn find_slot(&mut self, index: usize) {
        if index < self.keys.len() {
            let place = &mut self.places[index % RING];
            let header = self.map.index.header(*place);
            let slot = (self.map.index).slot(header, self.fingerprints[index % RING].into());
            // A key that the header rules out is in no slot, so it reads one that stays in the
            // cache.
            let slot = select_unpredictable(header.admits(*place), slot, 0);
            self.map.slots.prefetch(slot);
            *place = slot as u64;
        }
    }

    /// A text key has a fourth stage, halfway between the last two, for its bytes.
    #[inline(always)]
    fn prefetch_text(&self, index: usize) {
        if !K::IS_EXACT
            && index < self.keys.len()
            && let Some((rest, _)) = self.map.slots.matching(
                self.places[index % RING] as usize,
                self.fingerprints[index % RING],
            )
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
        let (slot, fingerprint) = (self.places[index % RING], self.fingerprints[index % RING]);
        let found = self.map.slots.matching(slot as usize, fingerprint);
        let answer = found.filter(|(rest, _)| K::confirm(rest, key.borrow()));
        self.prefetch_text(index + AHEAD / 2);
        self.find_slot(index + AHEAD);
        self.find_bucket(index + RING);
        Some(answer.map(|(_, value)| value))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.keys.len() - self.position;
        (left, Some(left))
    }
}

impl<K: Key, V, Q: Borrow<K::Borrowed>> ExactSizeIterator for Batch<'_, '_, K, V, Q> {}

impl<K: Key, V, Q> fmt::Debug for Batch<'_, '_, K, V, Q> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::table::views::debug_batch(formatter, self.keys.len() - self.position)
    }
}
