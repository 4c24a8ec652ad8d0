//! Inserting many entries, with the buckets of later ones loaded while earlier ones are placed.

use std::hint::select_unpredictable;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::CuckooMap;
use super::locator::Probe;
use super::nests::Nests;
use super::table::Table;
use crate::hash::HashFamily;
use crate::table::Key;
use crate::table::word::Word;

/// Entries hashed at once. The pipeline drains between blocks, so they are long.
pub(super) const BLOCK: usize = 512;
/// Entries between the prefetch of a bucket and its use.
const AHEAD: usize = 32;
/// With fewer entries to come, setting up a block costs more than it saves.
const FEW: usize = 32;

/// The probes of entries that are about to be inserted, in order.
pub(super) struct Block<W> {
    words: [W; BLOCK],
    pairs: [[u32; 2]; BLOCK],
    len: usize,
}

impl<W: Word> Block<W> {
    pub(super) fn new() -> Self {
        Block {
            words: [*W::ZERO; BLOCK],
            pairs: [[0; 2]; BLOCK],
            len: 0,
        }
    }

    /// Takes up to [`BLOCK`] words.
    #[inline]
    pub(super) fn start<P, H: HashFamily>(
        &mut self,
        nests: &Nests<W, P>,
        family: &H,
        words: impl Iterator<Item = W>,
    ) {
        let (mut wide, mut hashes) = ([0; BLOCK], [0; BLOCK]);
        self.len = 0;
        for ((narrow, wide), word) in self.words.iter_mut().zip(&mut wide).zip(words) {
            (*narrow, *wide) = (word, word.into());
            self.len += 1;
        }
        let locator = nests.locator();
        family.hash_batch(&wide[..self.len], &mut hashes[..self.len]);
        for ((word, pair), &hash) in self
            .words
            .iter_mut()
            .zip(&mut self.pairs)
            .zip(&hashes[..self.len])
        {
            let probe = locator.probe_hashed::<W, H>(*word, hash);
            (*word, *pair) = (probe.word, probe.pair.map(|bucket| bucket as u32));
        }
        for index in 0..AHEAD.min(self.len) {
            self.prefetch(nests, index);
        }
    }

    /// The probe of an entry, after prefetching for those behind it.
    #[inline(always)]
    pub(super) fn advance<P, H: HashFamily>(
        &self,
        nests: &Nests<W, P>,
        family: &H,
        index: usize,
    ) -> Probe<W> {
        if index + AHEAD < self.len {
            self.prefetch(nests, index + AHEAD);
        }
        if index + AHEAD / 2 < self.len {
            let pair = self.pair(index + AHEAD / 2);
            if nests.open_nest(pair).is_none()
                && let Some((_, other)) = nests
                    .one_step_out(pair[0], family)
                    .or_else(|| nests.one_step_out(pair[1], family))
            {
                nests.buckets.prefetch(other);
            }
        }
        Probe {
            word: self.words[index],
            pair: self.pair(index),
        }
    }

    #[inline(always)]
    fn pair(&self, index: usize) -> [usize; 2] {
        self.pairs[index].map(|bucket| bucket as usize)
    }

    #[inline(always)]
    fn prefetch<P>(&self, nests: &Nests<W, P>, index: usize) {
        let [first, second] = self.pair(index);
        nests.buckets.prefetch(first);
        nests.marks().prefetch(first);
        nests
            .buckets
            .prefetch(select_unpredictable(nests.is_full(first), second, first));
    }
}

impl<K: Key, V, H: HashFamily> Table<K, V, H> {
    /// Inserts from the front of `pending`, until it is empty or the table needs a rebuild.
    fn insert_block(
        &mut self,
        block: &mut Block<K::Word>,
        pending: &mut std::vec::Drain<'_, (K, V)>,
    ) {
        let words = pending
            .as_slice()
            .iter()
            .map(|(key, _)| self.functions.word(key.borrow()));
        block.start(&self.nests, self.functions.family(), words);
        for index in 0..block.len {
            let probe = block.advance(&self.nests, self.functions.family(), index);
            let narrowed = Probe {
                pair: self.nests.marks().narrow(probe.pair),
                ..probe
            };
            let Some((key, _)) = pending.as_slice().first() else {
                return;
            };
            if let Some(at) = self.find(narrowed, key.borrow()) {
                let Some((_, value)) = pending.next() else {
                    return;
                };
                drop(std::mem::replace(self.value_mut(at), value));
            } else {
                let Some(bucket) = self.room_for(probe) else {
                    return;
                };
                let Some((key, value)) = pending.next() else {
                    return;
                };
                self.nests.add(probe, bucket, (key.into_rest(), value));
            }
        }
    }
}

impl<K: Key, V, H: HashFamily> CuckooMap<K, V, H> {
    /// Inserts the entries and leaves the vector empty.
    fn insert_all(&mut self, block: &mut Block<K::Word>, entries: &mut Vec<(K, V)>) {
        let mut pending = entries.drain(..);
        loop {
            if let Some(table) = &mut self.table {
                table.insert_block(block, &mut pending);
            }
            let Some((key, value)) = pending.next() else {
                return;
            };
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
        // Keys may repeat, so the hint is only advice, and an insert will report a real lack of room.
        let _ = self.try_reserve(if self.is_empty() { fewest } else { fewest / 2 });
        let mut buffer = Vec::new();
        if most.is_some_and(|most| most < FEW) || buffer.try_reserve_exact(BLOCK).is_err() {
            return entries.for_each(|(key, value)| drop(self.insert(key, value)));
        }
        let mut block = Block::new();
        loop {
            // What the iterator gave before it panicked belongs in the map, as it would with std's.
            let filled = catch_unwind(AssertUnwindSafe(|| {
                buffer.extend(entries.by_ref().take(BLOCK))
            }));
            let exhausted = buffer.len() < BLOCK;
            self.insert_all(&mut block, &mut buffer);
            match filled {
                Err(panic) => resume_unwind(panic),
                Ok(()) if exhausted => return,
                Ok(()) => {}
            }
        }
    }
}
