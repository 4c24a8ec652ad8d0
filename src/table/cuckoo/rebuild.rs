//! Moving the entries to a new table: to grow, to shrink, or to get away from a bad function.
//!
//! The new table is filled with copies while the old one still owns the entries. Whatever fails on
//! the way, the old table is left as it was.

use std::borrow::Borrow;

use super::TryReserveError;
use super::buckets::{Cursor, Position};
use super::insert_probes::{BLOCK, InsertProbes};
use super::raw::{RawCuckoo, buckets_for};
use super::table::{CuckooTable, Functions, Payload};
use crate::hash::HashFamily;
use crate::table::Key;

/// Functions to try at a size. A sound family fails a draw rarely, and only in tiny tables.
const DRAWS: usize = 8;

impl<K: Key, V, H: HashFamily> CuckooTable<K, V, H> {
    pub(super) fn new(entries: usize, seed: &mut u64) -> Result<Self, TryReserveError> {
        Ok(CuckooTable {
            raw: RawCuckoo::new(buckets_for::<K::Fingerprint>(entries)?)?,
            functions: Functions::draw(seed)?,
        })
    }

    /// Rebuilds so that `key`, which found no room, has a bucket that is not full.
    #[cold]
    #[inline(never)]
    pub(super) fn rebuild_for(
        &mut self,
        key: &K::Borrowed,
        seed: &mut u64,
    ) -> Result<(), TryReserveError> {
        if self.raw.room() > 0 {
            // The function is at fault, not the size.
            self.redraw(self.raw.count(), Some(key), seed)
        } else {
            self.resize(self.raw.count().saturating_mul(2), Some(key), seed)
        }
    }

    /// Keeps the functions if it can: the new table then fills in nearly the order of the old.
    pub(super) fn resize(
        &mut self,
        buckets: usize,
        newcomer: Option<&K::Borrowed>,
        seed: &mut u64,
    ) -> Result<(), TryReserveError> {
        if self.try_move(buckets, None, newcomer)? {
            Ok(())
        } else {
            self.redraw(buckets, newcomer, seed)
        }
    }

    /// Leaves the table as it is if the entries do not fit or the memory is refused.
    pub(super) fn shrink(&mut self, buckets: usize, seed: &mut u64) {
        if self.try_move(buckets, None, None) == Ok(false) {
            let _ = self.try_draws(buckets, None, seed);
        }
    }

    fn try_draws(
        &mut self,
        buckets: usize,
        newcomer: Option<&K::Borrowed>,
        seed: &mut u64,
    ) -> Result<bool, TryReserveError> {
        for _ in 0..DRAWS {
            if self.try_move(buckets, Some(Functions::draw(seed)?), newcomer)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn redraw(
        &mut self,
        buckets: usize,
        newcomer: Option<&K::Borrowed>,
        seed: &mut u64,
    ) -> Result<(), TryReserveError> {
        if self.try_draws(buckets, newcomer, seed)? {
            return Ok(());
        }
        // A weak family may manage at half the load. Growth stops there, or a hopeless one would
        // take all memory.
        let roomy = buckets_for::<K::Fingerprint>(2 * self.raw.len())?.max(buckets);
        self.try_draws(roomy, newcomer, seed)?
            .then_some(())
            .ok_or(TryReserveError::InseparableKeys)
    }

    /// Whether every entry, and the newcomer, found a place. If not, nothing has changed.
    fn try_move(
        &mut self,
        buckets: usize,
        drawn: Option<Functions<K, H>>,
        newcomer: Option<&K::Borrowed>,
    ) -> Result<bool, TryReserveError> {
        let mut raw = RawCuckoo::new(buckets)?;
        raw.buckets.disown();
        let functions = drawn.as_ref().unwrap_or(&self.functions);
        if !self.copy_into(&mut raw, functions, drawn.is_some()) {
            return Ok(false);
        }
        if let Some(key) = newcomer {
            let fingerprint = functions.fingerprint(key);
            let probe = raw.locator().probe(fingerprint, functions.family());
            if raw.open_bucket(probe.pair).is_none() {
                // The user's code runs before the newcomer takes its slot, and may panic.
                raw.note_vacancy();
                if raw.make_room(probe.pair, functions.family()).is_none() {
                    return Ok(false);
                }
            }
        }
        self.raw.buckets.disown();
        // SAFETY: the old buckets have just given the payloads up, and are freed next.
        unsafe { raw.buckets.adopt() };
        self.raw = raw;
        if let Some(functions) = drawn {
            // Dropped last, since dropping a family runs the user's code.
            drop(std::mem::replace(&mut self.functions, functions));
        }
        Ok(true)
    }

    /// `raw` must not own its payloads.
    fn copy_into(
        &self,
        raw: &mut RawCuckoo<K::Fingerprint, Payload<K, V>>,
        functions: &Functions<K, H>,
        redrawn: bool,
    ) -> bool {
        let mut cursor = Cursor::default();
        let mut block = InsertProbes::new();
        let mut sources = [Position { bucket: 0, slot: 0 }; BLOCK];
        loop {
            let fingerprints = sources.iter_mut().map_while(|source| {
                *source = cursor.next(&self.raw.buckets)?;
                Some(if redrawn {
                    functions.fingerprint(Borrow::borrow(self.entry(*source).0))
                } else {
                    *self
                        .raw
                        .true_fingerprint(*source, self.raw.buckets.get(*source).0)
                })
            });
            let len = block.start(raw, functions.family(), fingerprints);
            if len == 0 {
                return true;
            }
            for (index, &source) in sources[..len].iter().enumerate() {
                let probe = block.advance(raw, index);
                let Some(bucket) = raw.make_room(probe.pair, functions.family()) else {
                    return false;
                };
                // SAFETY: `add` runs no user code and cannot fail on a bucket with room, and the
                // copy is neither used nor dropped there unless the original is given up.
                let payload = unsafe { std::ptr::read(self.raw.buckets.get(source).1) };
                raw.add(probe, bucket, payload);
            }
        }
    }
}
