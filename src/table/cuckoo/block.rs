//! The probes of a run of entries that are about to be placed, hashed together.

use super::locator::Probe;
use super::nests::Nests;
use crate::hash::HashFamily;
use crate::table::word::Word;

/// Entries hashed at once. The pipeline drains between blocks, so they are long.
pub(super) const BLOCK: usize = 512;
/// Entries between the prefetch of a bucket and its use.
const AHEAD: usize = 32;

/// Packed, since it lives on the stack.
pub(super) struct Block {
    words: [u64; BLOCK],
    /// Each word's first nest in the high half, and its second in the low.
    pairs: [u64; BLOCK],
    len: usize,
}

impl Block {
    pub(super) fn new() -> Self {
        Block {
            words: [0; BLOCK],
            pairs: [0; BLOCK],
            len: 0,
        }
    }

    /// Takes up to [`BLOCK`] words, and says how many.
    #[inline]
    pub(super) fn start<W: Word, P, H: HashFamily>(
        &mut self,
        nests: &Nests<W, P>,
        family: &H,
        words: impl Iterator<Item = W>,
    ) -> usize {
        let mut len = 0;
        for (wide, word) in self.words.iter_mut().zip(words) {
            (*wide, len) = (word.into(), len + 1);
        }
        let (words, pairs) = (&mut self.words[..len], &mut self.pairs[..len]);
        family.hash_batch(words, pairs);
        let locator = nests.locator();
        for (word, pair) in words.iter_mut().zip(pairs) {
            let probe = locator.probe_hashed::<u64, H>(*word, *pair);
            (*word, *pair) = (
                probe.word,
                (probe.pair[0] as u64) << 32 | probe.pair[1] as u64,
            );
        }
        self.len = len;
        (0..AHEAD.min(len)).for_each(|index| nests.prefetch_nest(self.pair(index)[0]));
        len
    }

    /// The probe of an entry, after prefetching the first nest of one behind it.
    #[inline(always)]
    pub(super) fn advance<W: Word, P>(&self, nests: &Nests<W, P>, index: usize) -> Probe<W> {
        if index + AHEAD < self.len {
            nests.prefetch_nest(self.pair(index + AHEAD)[0]);
        }
        Probe {
            word: W::narrow(self.words[index]),
            pair: self.pair(index),
        }
    }

    #[inline(always)]
    fn pair(&self, index: usize) -> [usize; 2] {
        let packed = self.pairs[index];
        [(packed >> 32) as usize, packed as u32 as usize]
    }
}
