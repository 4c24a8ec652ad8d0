//! Looking up many keys at once: which steps run in which order, and the iterator over the answers.
//!
//! For a large table keys are hashed blocks ahead, so that prefetching never pauses between them.

use std::borrow::Borrow;

use super::buckets::Buckets;
#[cfg(target_arch = "x86_64")]
use super::compare::{Avx2, Avx512};
use super::compare::{Baseline, Compare};
use super::probes::{Ahead, Answers, BLOCK, Probes};
use super::table::{CuckooTable, Payload};
#[cfg(target_arch = "x86_64")]
use crate::cpu::Level;
use crate::cpu::{Kernel, prefetch};
use crate::hash::HashFamily;
use crate::table::Key;

/// What is loaded ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prefetch {
    Nothing,
    /// This many keys ahead: up to a block.
    BothNests(usize),
    /// The first bucket two blocks ahead; then, for a key that is not there, the second.
    NestsInTurn,
}

impl Prefetch {
    pub(super) fn for_table(bytes: usize) -> Self {
        let [both, in_turn] = Self::thresholds();
        if bytes < both {
            Prefetch::Nothing
        } else if bytes < in_turn {
            Prefetch::BothNests(32)
        } else {
            Prefetch::NestsInTurn
        }
    }

    /// The table sizes from which both buckets are prefetched, and from which they are in turn.
    fn thresholds() -> [usize; 2] {
        let caches = crate::cpu::caches();
        let both = (caches.l3 / 4).min(8 << 20).max(caches.l2);
        [both, 2 * both]
    }
}

#[cfg(feature = "suite")]
pub(crate) fn choices() -> Vec<(&'static str, String)> {
    let [both, in_turn] = Prefetch::thresholds().map(|bytes| bytes >> 10);
    let kernel = match Kernel::best().level().name() {
        "avx512" => "avx512, and avx2 for one bucket at a time",
        name => name,
    };
    let prefetch = format!("both buckets from {both} KiB, one at a time from {in_turn} KiB");
    vec![
        ("CuckooMap batch kernel", kernel.to_owned()),
        ("CuckooMap batch prefetch", prefetch),
    ]
}

pub(super) struct Batch<'t, 'q, K: Key, V, H, Q> {
    /// The block being answered and those after it, in rotation. Absent for a map without a table.
    blocks: Option<[Probes<'t, K, V, H>; 3]>,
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
        table: Option<&'t CuckooTable<K, V, H>>,
        keys: &'q [Q],
        prefetch: Prefetch,
        kernel: Kernel,
    ) -> Self {
        let prefetch = match prefetch {
            // So few keys have nothing to fill the waits between their buckets with.
            Prefetch::NestsInTurn if keys.len() <= BLOCK / 2 => Prefetch::BothNests(BLOCK / 2),
            other => other,
        };
        let blocks = table.map(
            #[inline(always)]
            |table| [Probes::new(table), Probes::new(table), Probes::new(table)],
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
            Level::Avx512 if self.prefetch != Prefetch::NestsInTurn => unsafe {
                self.refill_avx512()
            },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: the kernel proves CPU support.
            Level::Avx2 | Level::Avx512 => unsafe { self.refill_avx2() },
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
        let Some([first, second, third]) = &mut self.blocks else {
            return;
        };
        // A table that fits in the cache needs no pipeline, and one block takes less of L1.
        let turn = if self.prefetch == Prefetch::Nothing {
            0
        } else {
            self.position / BLOCK % 3
        };
        let (current, next, later) = match turn {
            0 => (first, second, third),
            1 => (second, third, first),
            _ => (third, first, second),
        };
        let keys = &self.keys[self.position..];
        let len = keys.len().min(BLOCK);
        let from_block = |block: usize| keys.get(block * BLOCK..).unwrap_or_default();
        let start_of = |block: usize| keys.get(block * BLOCK..).unwrap_or(keys).as_ptr().cast();
        let answers = &mut self.answers;
        match self.prefetch {
            Prefetch::Nothing => {
                current.locate(keys);
                current.answer_from_both(compare, &Ahead::keys_only(start_of(1)), answers);
            }
            Prefetch::BothNests(distance) => {
                if self.position == 0 {
                    current.locate(keys);
                    current.prefetch_first(2, distance);
                }
                next.locate(from_block(1));
                let ahead = current.ahead(next, distance, start_of(2));
                current.answer_from_both(compare, &ahead, answers);
            }
            Prefetch::NestsInTurn => {
                if self.position == 0 {
                    current.locate(keys);
                    current.prefetch_first(1, BLOCK);
                    next.locate(from_block(1));
                    current.start_in_turn(compare, next);
                }
                later.locate(from_block(2));
                if self.many_misses {
                    current.answer_in_turn::<true>(compare, (next, later, start_of(3)), answers);
                } else {
                    current.answer_in_turn::<false>(compare, (next, later, start_of(3)), answers);
                }
                // A mark costs about a third of a bucket to load, and spares a miss seven eighths
                // of one.
                self.many_misses =
                    answers.iter().filter(|answer| answer.is_none()).count() > BLOCK * 3 / 8;
            }
        }

        // What lies beyond the bucket's first line is fetched one level of indirection a pass.
        if !Buckets::<K::Fingerprint, Payload<K, V>>::IN_ONE_LINE
            && self.prefetch != Prefetch::Nothing
        {
            for answer in &self.answers[..len] {
                prefetch(answer.map_or(keys.as_ptr().cast(), std::ptr::from_ref));
            }
            self.answers[..len]
                .iter()
                .flatten()
                .for_each(|(rest, _)| K::prefetch_rest(rest));
        }
        if !K::IS_EXACT {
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
