//! Looking up many keys at once: which steps run in which order, and the iterator over the answers.
//!
//! Keys are hashed a block ahead, so that prefetching never pauses between blocks.

use std::borrow::Borrow;

use super::buckets::Buckets;
#[cfg(target_arch = "x86_64")]
use super::compare::{Avx2, Avx512};
use super::compare::{Baseline, Compare};
use super::probes::{Answers, BLOCK, Probes};
use super::table::{Payload, Table};
use crate::cpu::{Kernel, Level, prefetch};
use crate::hash::HashFamily;
use crate::table::Key;

/// What is loaded ahead, and by how many keys: up to a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prefetch {
    Nothing,
    BothNests(usize),
    /// The first nest; then, for a key that is not there, the second.
    NestsInTurn(usize),
    /// The same, a block ahead, with each key hashed between the prefetches. Without a vector
    /// kernel, hashing a whole block would leave the memory idle for too long.
    WhileHashing,
}

impl Prefetch {
    pub(super) fn for_table(bytes: usize, kernel: Kernel) -> Self {
        match bytes >> 20 {
            0..2 => Prefetch::Nothing,
            2..8 => Prefetch::BothNests(32),
            _ if kernel.level() == Level::Avx512 => Prefetch::NestsInTurn(64),
            _ => Prefetch::WhileHashing,
        }
    }

    #[inline(always)]
    fn is_in_turn(self) -> bool {
        matches!(self, Prefetch::NestsInTurn(_) | Prefetch::WhileHashing)
    }

    #[inline(always)]
    fn distance(self) -> usize {
        match self {
            Prefetch::Nothing => 0,
            Prefetch::BothNests(distance) | Prefetch::NestsInTurn(distance) => distance,
            Prefetch::WhileHashing => BLOCK,
        }
    }
}

pub(super) struct Batch<'t, 'q, K: Key, V, H, Q> {
    /// The block being answered and the next, in turn. Absent for a map without a table.
    blocks: Option<[Probes<'t, K, V, H>; 2]>,
    answers: Answers<'t, K, V>,
    keys: &'q [Q],
    /// How many answers have been given out.
    position: usize,
    /// Whether the last block had enough misses for the marks to save more reads than they cost.
    many_misses: bool,
    prefetch: Prefetch,
    kernel: Kernel,
}

impl<'t, 'q, K: Key, V, H: HashFamily, Q: Borrow<K::Borrowed>> Batch<'t, 'q, K, V, H, Q> {
    #[inline(always)]
    pub(super) fn new(
        table: Option<&'t Table<K, V, H>>,
        keys: &'q [Q],
        prefetch: Prefetch,
        kernel: Kernel,
    ) -> Self {
        // One block alone has nothing to fill the waits between its nests with.
        let prefetch = if prefetch.is_in_turn() && keys.len() <= BLOCK / 2 {
            Prefetch::BothNests(BLOCK / 2)
        } else {
            prefetch
        };
        let blocks = table.map(
            #[inline(always)]
            |table| [Probes::new(table), Probes::new(table)],
        );
        Batch {
            blocks,
            answers: [None; BLOCK],
            keys,
            position: 0,
            many_misses: false,
            prefetch,
            kernel,
        }
    }

    #[inline(never)]
    fn refill(&mut self) {
        match self.kernel.level() {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: the kernel proves CPU support.
            Level::Avx512 => unsafe { self.refill_avx512() },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: the kernel proves CPU support.
            Level::Avx2 => unsafe { self.refill_avx2() },
            _ => self.refill_with(Baseline),
        }
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "bmi1,bmi2,avx512f,avx512bw,avx512cd,avx512dq,avx512vl")]
    fn refill_avx512(&mut self) {
        self.refill_with(Avx512::new());
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "bmi1,bmi2,avx2")]
    fn refill_avx2(&mut self) {
        self.refill_with(Avx2::new());
    }

    /// Answers the block that starts at `position`.
    #[inline(always)]
    fn refill_with(&mut self, compare: impl Compare) {
        let Some([even, odd]) = &mut self.blocks else {
            return;
        };
        let (current, next) = if (self.position / BLOCK).is_multiple_of(2) {
            (even, odd)
        } else {
            (odd, even)
        };
        let keys = &self.keys[self.position..];
        let len = keys.len().min(BLOCK);
        let answers = &mut self.answers;
        let distance = self.prefetch.distance();
        if self.position == 0 {
            current.locate(keys);
            let nests = if self.prefetch.is_in_turn() { 1 } else { 2 };
            current.prefetch_first(nests, distance);
        }
        let whole_block = keys[len..].first_chunk();
        if let Some(next_keys) = whole_block.filter(|_| self.prefetch == Prefetch::WhileHashing) {
            if self.many_misses {
                current.answer_while_hashing::<true, Q>(compare, (next, next_keys), answers);
            } else {
                current.answer_while_hashing::<false, Q>(compare, (next, next_keys), answers);
            }
        } else {
            next.locate(&keys[len..]);
            let later = if keys.len() > 4 * BLOCK { 3 * BLOCK } else { 0 };
            let later = keys.as_ptr().wrapping_add(later).cast();
            match self.prefetch {
                Prefetch::Nothing => {
                    current.answer_from_both(compare, &current.ahead::<0>(next, 0, later), answers)
                }
                Prefetch::BothNests(_) => current.answer_from_both(
                    compare,
                    &current.ahead::<2>(next, distance, later),
                    answers,
                ),
                Prefetch::NestsInTurn(_) | Prefetch::WhileHashing => {
                    let ahead = current.ahead(next, distance, later);
                    if self.many_misses {
                        current.answer_in_turn::<true>(compare, &ahead, answers);
                    } else {
                        current.answer_in_turn::<false>(compare, &ahead, answers);
                    }
                }
            }
        }
        if self.prefetch.is_in_turn() {
            // A mark costs about a third of a bucket to load, and spares a miss seven eighths of one.
            self.many_misses =
                answers.iter().filter(|answer| answer.is_none()).count() > BLOCK * 3 / 8;
        }

        // What lies beyond the bucket's first line is fetched one level of indirection a pass.
        if !Buckets::<K::Word, Payload<K, V>>::IN_ONE_LINE && self.prefetch != Prefetch::Nothing {
            for answer in &self.answers[..len] {
                prefetch(answer.map_or(keys.as_ptr().cast(), std::ptr::from_ref));
            }
            self.answers[..len]
                .iter()
                .flatten()
                .for_each(|(rest, _)| K::prefetch_rest(rest));
        }
        if !K::IS_WORD {
            current.confirm(keys, &mut self.answers);
        }
    }
}

impl<'t, K: Key, V, H: HashFamily, Q: Borrow<K::Borrowed>> Iterator for Batch<'t, '_, K, V, H, Q> {
    type Item = Option<&'t V>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let position = self.position;
        if position == self.keys.len() {
            return None;
        }
        if position.is_multiple_of(BLOCK) {
            self.refill();
        }
        self.position = position + 1;
        Some(self.answers[position % BLOCK].map(|(_, value)| value))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.keys.len() - self.position;
        (left, Some(left))
    }

    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, mut state: B, mut step: F) -> B {
        while self.position < self.keys.len() {
            let offset = self.position % BLOCK;
            if offset == 0 {
                self.refill();
            }
            let len = (BLOCK - offset).min(self.keys.len() - self.position);
            self.position += len;
            for answer in &self.answers[offset..offset + len] {
                state = step(state, answer.map(|(_, value)| value));
            }
        }
        state
    }
}
