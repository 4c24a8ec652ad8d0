//! Inserting many entries, a block at a time and in three passes.
//!
//! ```text
//! hash the block
//! first pass:  prefetch first buckets ahead; store each entry whose first bucket has room and
//!              shows it to be new; for the rest, prefetch the second bucket
//! second pass: replace a value, or store in either bucket; for the rest, find a key to evict and
//!              prefetch the bucket that it would go to
//! third pass:  evict and store
//! ```
//!
//! An entry waits only behind full buckets or an equal fingerprint. Both hold for every later entry
//! with its key too, so those keep their order.
//!
//! An entry taken from the iterator is stored even if your code panics over another one, as std's
//! map would have stored it before. The first panic is held back until the block is done.

use std::collections::VecDeque;

use super::error::or_panic;
use super::eviction::Exit;
use super::hashed::HashedCuckoo;
use super::insert_probes::{BLOCK, InsertProbes};
use super::locator::Probe;
use super::{CuckooMap, TryReserveError};
use crate::hash::HashFamily;
use crate::table::Key;
use crate::table::key::Stored;
use crate::table::unwind::HeldPanic;

/// With fewer entries to come, setting up a block costs more than it saves.
const FEW: usize = 32;
/// The bytes of an entry above which moving it through the queues costs more than they save.
const LARGE: usize = 512;
/// A size hint is believed once there is a distinct key for each so many bytes of the entries that
/// it announces. By then the keys would have touched nearly every small page of the full table.
const BYTES_TO_A_DISTINCT_KEY: usize = 1024;

struct Waiting<K: Key, V> {
    probe: Probe<K::Fingerprint>,
    key: K,
    value: V,
}

type Evicting<K, V> = (Waiting<K, V>, Option<Exit<<K as Stored>::Fingerprint>>);

/// The entries that each pass has before it. They stay here until their turn, so a panic drops
/// none.
struct Queues<K: Key, V> {
    first: VecDeque<(K, V)>,
    second: VecDeque<Waiting<K, V>>,
    third: VecDeque<Evicting<K, V>>,
}

impl<K: Key, V> Queues<K, V> {
    fn new() -> Option<Self> {
        fn queue<T>() -> Option<VecDeque<T>> {
            let mut queue = VecDeque::new();
            queue.try_reserve_exact(BLOCK).ok().map(|()| queue)
        }
        Some(Queues {
            first: queue()?,
            second: queue()?,
            third: queue()?,
        })
    }

    /// Of the entries with one key, the earliest has got furthest.
    fn pop_furthest(&mut self) -> Option<(K, V)> {
        let waiting = self.third.pop_front().map(|(waiting, _)| waiting);
        match waiting.or_else(|| self.second.pop_front()) {
            Some(waiting) => Some((waiting.key, waiting.value)),
            None => self.first.pop_front(),
        }
    }
}

impl<K: Key, V, H: HashFamily> HashedCuckoo<K, V, H> {
    #[inline]
    fn fill_first_buckets(&mut self, queues: &mut Queues<K, V>) {
        let keys = queues.first.iter().map(|(key, _)| key.borrow());
        let fingerprints = keys.map(|key| self.functions.fingerprint(key));
        let mut probes = InsertProbes::new(self.raw.locator());
        probes.start(self.functions.family(), fingerprints, |first| {
            self.raw.prefetch_for_insert(first)
        });
        // None of the user's code runs from here on.
        for (index, (key, value)) in queues.first.drain(..).enumerate() {
            self.raw.prefetch_for_insert(probes.ahead_of(index));
            let probe = probes.get(index);
            if self.raw.first_bucket_takes(probe) {
                self.raw.add(probe, probe.pair[0], (key.into_rest(), value));
            } else {
                self.raw.prefetch_for_insert(probe.pair[1]);
                self.raw.marks().prefetch(probe.pair[0]);
                queues.second.push_back(Waiting { probe, key, value });
            }
        }
    }

    #[inline]
    fn fill_second_buckets(&mut self, queues: &mut Queues<K, V>) {
        while let Some(Waiting { probe, key, value }) = queues.second.pop_front() {
            if let Some(at) = self.find(probe, key.borrow()) {
                drop(std::mem::replace(self.value_mut(at), value));
            } else if let Some(bucket) = self.raw.open_bucket(probe.pair) {
                self.raw.add(probe, bucket, (key.into_rest(), value));
            } else {
                let exit = self.raw.find_exit(probe.pair, self.functions.family());
                exit.inspect(|exit| self.raw.prefetch_exit(exit));
                queues
                    .third
                    .push_back((Waiting { probe, key, value }, exit));
            }
        }
    }

    /// Stops early if the table needs a new function.
    #[inline]
    fn fill_by_eviction(&mut self, queues: &mut Queues<K, V>) {
        while let Some((Waiting { probe, key, value }, exit)) = queues.third.pop_front() {
            if let Some(at) = self.find(probe, key.borrow()) {
                drop(std::mem::replace(self.value_mut(at), value));
                continue;
            }
            let bucket = exit.and_then(|exit| self.raw.take_exit(exit));
            match bucket.or_else(|| self.raw.make_room(probe.pair, self.functions.family())) {
                Some(bucket) => drop(self.raw.add(probe, bucket, (key.into_rest(), value))),
                None => {
                    return queues
                        .third
                        .push_front((Waiting { probe, key, value }, None));
                }
            }
        }
    }
}

impl<K: Key, V, H: HashFamily> CuckooMap<K, V, H> {
    /// Inserts what it can of the first queue. Never inlined, so that the probes are off the stack
    /// when a function is drawn.
    #[inline(never)]
    fn insert_in_passes(&mut self, queues: &mut Queues<K, V>) {
        if let Some(table) = &mut self.table
            && table.raw.room() >= queues.first.len()
        {
            table.raw.refresh_stale_marks(table.functions.family());
            table.fill_first_buckets(queues);
            table.fill_second_buckets(queues);
            table.fill_by_eviction(queues);
        }
    }

    fn insert_singly(&mut self, queues: &mut Queues<K, V>) -> Result<(), TryReserveError> {
        while let Some((key, value)) = queues.pop_furthest() {
            self.try_insert(key, value)?;
        }
        Ok(())
    }

    /// Inserts until the map holds `len` entries or a few more, and says whether it got that far.
    fn extend_to(&mut self, len: usize, entries: &mut impl Iterator<Item = (K, V)>) -> bool {
        if size_of::<(K, V)>() <= LARGE
            && entries.size_hint().1.is_none_or(|most| most >= FEW)
            && let Some(queues) = Queues::new()
        {
            return self.extend_in_blocks(len, entries, queues);
        }
        entries.any(|(key, value)| {
            self.insert(key, value);
            self.len() >= len
        })
    }

    fn extend_in_blocks(
        &mut self,
        len: usize,
        entries: &mut impl Iterator<Item = (K, V)>,
        mut queues: Queues<K, V>,
    ) -> bool {
        let mut held = HeldPanic::default();
        while self.len() < len {
            held.during(|| queues.first.extend(entries.take(BLOCK)));
            let exhausted = queues.first.len() < BLOCK;
            held.during(|| self.insert_in_passes(&mut queues));
            let outcome = loop {
                if let Some(outcome) = held.during(|| self.insert_singly(&mut queues)) {
                    break outcome;
                }
            };
            held.resume();
            or_panic(outcome);
            if exhausted {
                return false;
            }
        }
        true
    }
}

/// Much faster than single inserts on a large table, since it prefetches. Later values replace
/// earlier ones.
///
/// Keys may repeat, so room for a long iterator is reserved only once enough of them have proved
/// distinct.
///
/// Entries are taken from the iterator a few hundred at a time. If your code panics, the others
/// that were already taken are still inserted.
impl<K: Key, V, H: HashFamily> Extend<(K, V)> for CuckooMap<K, V, H> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        let mut entries = entries.into_iter();
        let repeats = if self.is_empty() { 1 } else { 2 };
        let expected = entries.size_hint().0 / repeats;
        let trial = expected / (BYTES_TO_A_DISTINCT_KEY / size_of::<(K, V)>()).max(4);
        // The hint is only advice. An insert will report a real lack of room.
        if trial >= BLOCK.max(self.len()) {
            let _ = self.try_reserve(trial + BLOCK - self.len());
            if !self.extend_to(trial, &mut entries) {
                return;
            }
        }
        let _ = self.try_reserve(entries.size_hint().0 / repeats);
        self.extend_to(usize::MAX, &mut entries);
    }
}
