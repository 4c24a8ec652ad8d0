//! A byte for each bucket that tells which words may have overflowed from it.

use std::hint::select_unpredictable;

use crate::cpu::prefetch;

/// A word's bit in the marks of its first nest.
#[inline(always)]
fn bit(second: usize) -> u8 {
    1 << (second % 8)
}

/// Records whether a word with these nests lies outside its first.
#[inline(always)]
pub(super) fn note(marks: &mut [u8], [first, second]: [usize; 2], overflowed: bool) {
    marks[first] |= select_unpredictable(overflowed, bit(second), 0);
}

#[derive(Clone, Copy)]
pub(super) struct Marks<'a>(pub &'a [u8]);

impl Marks<'_> {
    /// Whether a word with these nests may lie in its second. At full load, one absent word in
    /// eight is said to.
    #[inline(always)]
    pub(super) fn contains(self, [first, second]: [usize; 2]) -> bool {
        self.0[first] & bit(second) != 0
    }

    /// The buckets that can hold the word: its first twice, unless it may have left.
    #[inline(always)]
    pub(super) fn narrow(self, [first, second]: [usize; 2]) -> [usize; 2] {
        [
            first,
            select_unpredictable(self.contains([first, second]), second, first),
        ]
    }

    #[inline(always)]
    pub(super) fn prefetch(self, bucket: usize) {
        prefetch(self.0.as_ptr().wrapping_add(bucket));
    }
}
