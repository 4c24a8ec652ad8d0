//! Inserting many entries, a block at a time and in three passes. Each pass places the entries that
//! need only the buckets loaded so far, and prefetches one more for the rest: the first bucket,
//! then the second, then the one that an evicted fingerprint goes to.
//!
//! An entry waits only behind full buckets or an equal fingerprint. Both hold for every later entry
//! with its key too, so those keep their order.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::CuckooMap;
use super::eviction::Exit;
use super::insert_probes::{BLOCK, InsertProbes};
use super::locator::Probe;
use super::table::CuckooTable;
use crate::hash::HashFamily;
use crate::table::Key;
use crate::table::key::Stored;

/// With fewer entries to come, setting up a block costs more than it saves.
const FEW: usize = 32;

struct Waiting<K: Key, V> {
    probe: Probe<K::Fingerprint>,
    key: K,
    value: V,
}

type Evicting<K, V> = (Waiting<K, V>, Option<Exit<<K as Stored>::Fingerprint>>);

/// The entries that each pass has before it.
struct Queues<K: Key, V> {
    first: Vec<(K, V)>,
    second: Vec<Waiting<K, V>>,
    third: Vec<Evicting<K, V>>,
}

impl<K: Key, V> Queues<K, V> {
    fn new() -> Option<Self> {
        fn queue<T>() -> Option<Vec<T>> {
            let mut queue = Vec::new();
            queue.try_reserve_exact(BLOCK).ok().map(|()| queue)
        }
        Some(Queues {
            first: queue()?,
            second: queue()?,
            third: queue()?,
        })
    }
}

impl<K: Key, V, H: HashFamily> CuckooTable<K, V, H> {
    #[inline(always)]
    fn fill_first_buckets(&mut self, block: &mut InsertProbes, queues: &mut Queues<K, V>) {
        let fingerprints = queues
            .first
            .iter()
            .map(|(key, _)| self.functions.fingerprint(key.borrow()));
        block.start(&self.raw, self.functions.family(), fingerprints);
        for (index, (key, value)) in queues.first.drain(..).enumerate() {
            let probe = block.advance(&self.raw, index);
            if self.raw.first_bucket_takes(probe) {
                self.raw.add(probe, probe.pair[0], (key.into_rest(), value));
            } else {
                self.raw.prefetch_for_insert(probe.pair[1]);
                self.raw.marks().prefetch(probe.pair[0]);
                queues.second.push(Waiting { probe, key, value });
            }
        }
    }

    #[inline(always)]
    fn fill_second_buckets(&mut self, queues: &mut Queues<K, V>) {
        for Waiting { probe, key, value } in queues.second.drain(..) {
            if let Some(at) = self.find(probe, key.borrow()) {
                drop(std::mem::replace(self.value_mut(at), value));
            } else if let Some(bucket) = self.raw.open_bucket(probe.pair) {
                self.raw.add(probe, bucket, (key.into_rest(), value));
            } else {
                let exit = self.raw.find_exit(probe.pair, self.functions.family());
                exit.inspect(|exit| self.raw.prefetch_exit(exit));
                queues.third.push((Waiting { probe, key, value }, exit));
            }
        }
    }

    /// If the table needs a new function, the entries that are left go back to the first queue.
    #[inline(always)]
    fn fill_by_eviction(&mut self, queues: &mut Queues<K, V>) {
        let mut waiting = queues.third.drain(..);
        while let Some((Waiting { probe, key, value }, exit)) = waiting.next() {
            if let Some(at) = self.find(probe, key.borrow()) {
                drop(std::mem::replace(self.value_mut(at), value));
                continue;
            }
            let bucket = exit.and_then(|exit| self.raw.take_exit(exit));
            match bucket.or_else(|| self.raw.make_room(probe.pair, self.functions.family())) {
                Some(bucket) => drop(self.raw.add(probe, bucket, (key.into_rest(), value))),
                None => {
                    queues.first.push((key, value));
                    let rest = waiting.map(|(entry, _)| (entry.key, entry.value));
                    return queues.first.extend(rest);
                }
            }
        }
    }
}

impl<K: Key, V, H: HashFamily> CuckooMap<K, V, H> {
    /// Inserts the entries of the first queue, and leaves all three empty.
    fn insert_block(&mut self, block: &mut InsertProbes, queues: &mut Queues<K, V>) {
        if let Some(table) = &mut self.table
            && table.raw.room() >= queues.first.len()
        {
            table.raw.refresh_stale_marks(table.functions.family());
            table.fill_first_buckets(block, queues);
            table.fill_second_buckets(queues);
            table.fill_by_eviction(queues);
        }
        for (key, value) in queues.first.drain(..) {
            self.insert(key, value);
        }
    }
}

/// Much faster than single inserts on a large table, since it prefetches. Later values replace
/// earlier ones.
impl<K: Key, V, H: HashFamily> Extend<(K, V)> for CuckooMap<K, V, H> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        let mut entries = entries.into_iter();
        let (fewest, most) = entries.size_hint();
        // Keys may repeat, so the hint is only advice, and an insert will report a real lack of
        // room.
        let _ = self.try_reserve(if self.is_empty() { fewest } else { fewest / 2 });
        let queues = most.is_none_or(|most| most >= FEW).then(Queues::new);
        let Some(mut queues) = queues.flatten() else {
            return entries.for_each(|(key, value)| drop(self.insert(key, value)));
        };
        let mut block = InsertProbes::new();
        loop {
            // What the iterator gave before it panicked belongs in the map, as it would with std's.
            let filled = catch_unwind(AssertUnwindSafe(|| {
                queues.first.extend(entries.by_ref().take(BLOCK))
            }));
            let exhausted = queues.first.len() < BLOCK;
            self.insert_block(&mut block, &mut queues);
            match filled {
                Err(panic) => resume_unwind(panic),
                Ok(()) if exhausted => return,
                Ok(()) => {}
            }
        }
    }
}
