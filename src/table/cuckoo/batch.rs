//! Looking up many keys at once.
//!
//! Keys are hashed a block ahead into a ring, so that prefetching never pauses between blocks. Each
//! step is a loop of its own without branches, which the compiler turns into vector code.

use std::borrow::Borrow;
use std::hint::select_unpredictable;

use super::buckets::Buckets;
use super::compare::{Baseline, Compare};
use super::nests::Probe;
use super::table::{Payload, Table};
#[cfg(target_arch = "x86_64")]
use crate::cpu::Level;
use crate::cpu::{Kernel, prefetch};
use crate::hash::HashFamily;
use crate::table::Key;
use crate::table::word::Word;

/// What tabulation's vector kernel hashes at its full speed.
const BLOCK: usize = 128;
const RING: usize = 2 * BLOCK;

/// What is loaded ahead, and by how many keys: at most 64.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prefetch {
    Nothing,
    BothNests(usize),
    /// The first nest, and the second only if its overflow mark is set.
    MarkedNests(usize),
}

impl Prefetch {
    pub(super) fn for_table(bytes: usize) -> Self {
        match bytes {
            0..0x10_0000 => Prefetch::Nothing,
            0x10_0000..0x100_0000 => Prefetch::BothNests(32),
            _ => Prefetch::MarkedNests(32),
        }
    }
}

#[repr(C, align(64))]
pub(super) struct Batch<'t, 'q, K: Key, V, H, Q> {
    // The probes of the block being answered and of the next. Every bucket number in them exists,
    // and no word is zero.
    words: [K::Word; RING],
    firsts: [u32; RING],
    seconds: [u32; RING],
    answers: [Option<&'t Payload<K, V>>; BLOCK],
    table: Option<&'t Table<K, V, H>>,
    keys: &'q [Q],
    /// How many answers have been given out.
    position: usize,
    prefetch: Prefetch,
    kernel: Kernel,
}

impl<'t, 'q, K: Key, V, H: HashFamily, Q: Borrow<K::Borrowed>> Batch<'t, 'q, K, V, H, Q> {
    #[inline]
    pub(super) fn new(
        table: Option<&'t Table<K, V, H>>,
        keys: &'q [Q],
        prefetch: Prefetch,
        kernel: Kernel,
    ) -> Self {
        Batch {
            words: [K::Word::ONE; RING],
            firsts: [0; RING],
            seconds: [0; RING],
            answers: [None; BLOCK],
            table,
            keys,
            position: 0,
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
        self.refill_with(super::compare::Avx512::new());
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "bmi1,bmi2,avx2")]
    fn refill_avx2(&mut self) {
        self.refill_with(super::compare::Avx2::new());
    }

    /// Answers the block that starts at `position`.
    #[inline(always)]
    fn refill_with(&mut self, compare: impl Compare) {
        let Some(table) = self.table else { return };
        let start = self.position;
        let len = BLOCK.min(self.keys.len() - start);
        for block in if start == 0 { 0..2 } else { 1..2 } {
            self.locate(table, start + block * BLOCK);
        }
        let half = start / BLOCK % 2 * BLOCK;
        let mut masks = [0; BLOCK];
        let nests = &table.nests;
        match self.prefetch {
            Prefetch::Nothing => {
                for (index, mask) in masks[..len].iter_mut().enumerate() {
                    *mask = self.compare(table, compare, half + index);
                }
            }
            Prefetch::BothNests(ahead) => {
                if start == 0 {
                    (0..ahead.min(len)).for_each(|index| self.prefetch_nests(table, index));
                }
                for (index, mask) in masks[..len].iter_mut().enumerate() {
                    self.prefetch_nests(table, half + index + ahead);
                    *mask = self.compare(table, compare, half + index);
                }
            }
            Prefetch::MarkedNests(ahead) => {
                if start == 0 {
                    // The marks cannot be there yet, so the first keys do without them.
                    (0..ahead.min(len)).for_each(|index| self.prefetch_nests(table, index));
                }
                for (index, mask) in masks[..len].iter_mut().enumerate() {
                    nests.prefetch_marks(self.pair(half + index + 2 * ahead)[0]);
                    let coming = half + index + ahead;
                    self.seconds[coming % RING] = nests.narrowed(self.pair(coming))[1] as u32;
                    self.prefetch_nests(table, coming);
                    *mask = self.compare(table, compare, half + index);
                }
            }
        }
        self.resolve(table, &masks[..len], half);
        if !K::IS_WORD {
            self.confirm(table, &self.keys[start..start + len], half);
        } else if !Buckets::<K::Word, Payload<K, V>>::IN_ONE_LINE
            && self.prefetch != Prefetch::Nothing
        {
            self.prefetch_payloads(len);
        }
    }

    /// Puts the probes of the block that begins at `start` into the ring.
    #[inline(always)]
    fn locate(&mut self, table: &Table<K, V, H>, start: usize) {
        let Some(keys) = self.keys.get(start..) else {
            return;
        };
        let len = keys.len().min(BLOCK);
        let half = start / BLOCK % 2 * BLOCK;
        let Aligned([mut wide, mut hashes]) = Aligned([[0; BLOCK]; 2]);
        let mut words = [K::Word::ONE; BLOCK];
        for ((word, wide), key) in words.iter_mut().zip(&mut wide).zip(keys) {
            *word = table.functions.word(key.borrow());
            *wide = (*word).into();
        }
        table
            .functions
            .family()
            .hash_batch(&wide[..len], &mut hashes[..len]);
        for index in 0..len {
            let probe = table.nests.locate::<H>(words[index], hashes[index]);
            self.words[half + index] = probe.word;
            self.firsts[half + index] = probe.pair[0] as u32;
            self.seconds[half + index] = probe.pair[1] as u32;
        }
    }

    #[inline(always)]
    fn pair(&self, index: usize) -> [usize; 2] {
        [
            self.firsts[index % RING] as usize,
            self.seconds[index % RING] as usize,
        ]
    }

    #[inline(always)]
    fn prefetch_nests(&self, table: &Table<K, V, H>, index: usize) {
        for bucket in self.pair(index) {
            table.nests.buckets.prefetch(bucket);
        }
    }

    #[inline(always)]
    fn compare(&self, table: &Table<K, V, H>, compare: impl Compare, index: usize) -> u16 {
        // SAFETY: every bucket number in the ring exists.
        let [first, second] = self
            .pair(index)
            .map(|bucket| unsafe { table.nests.buckets.words_unchecked(bucket) });
        compare.both(first, second, self.words[index]) as u16
    }

    /// Turns each mask into the payload of its first match.
    #[inline(always)]
    fn resolve(&mut self, table: &'t Table<K, V, H>, masks: &[u16], half: usize) {
        for (index, &mask) in masks.iter().enumerate() {
            let pair = [
                self.firsts[half + index] as usize,
                self.seconds[half + index] as usize,
            ];
            let at = Buckets::<K::Word, Payload<K, V>>::position(
                pair,
                u32::from(mask).trailing_zeros() as usize,
            );
            let payload = table.nests.buckets.payload_address(at).cast_const();
            // SAFETY: a slot that matched a word other than zero holds an entry.
            self.answers[index] =
                unsafe { select_unpredictable(mask != 0, payload, std::ptr::null()).as_ref() };
        }
    }

    #[inline(always)]
    fn prefetch_payloads(&self, len: usize) {
        for answer in &self.answers[..len] {
            prefetch(answer.map_or(std::ptr::from_ref(self).cast(), std::ptr::from_ref));
        }
    }

    /// Compares the real keys behind the fingerprints, one level of indirection a pass.
    #[inline(always)]
    fn confirm(&mut self, table: &'t Table<K, V, H>, keys: &[Q], half: usize) {
        if self.prefetch != Prefetch::Nothing {
            self.prefetch_payloads(keys.len());
            self.answers[..keys.len()]
                .iter()
                .flatten()
                .for_each(|(rest, _)| K::prefetch_rest(rest));
        }
        for (index, key) in keys.iter().enumerate() {
            if self.answers[index].is_some_and(|(rest, _)| !K::confirm(rest, key.borrow())) {
                let probe = Probe {
                    word: self.words[half + index],
                    pair: self.pair(half + index),
                };
                self.answers[index] = table
                    .find(probe, key.borrow())
                    .map(|at| table.nests.buckets.get(at).1);
            }
        }
    }
}

#[repr(align(64))]
struct Aligned<T>(T);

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
