//! A byte for each bucket that tells which fingerprints may have overflowed from it.

use crate::cpu::prefetch;

/// A fingerprint's bit in the marks of its first bucket.
#[inline(always)]
fn bit(second: usize) -> u8 {
    1 << (second % 8)
}

/// Records that a fingerprint with these buckets lies outside its first.
#[inline(always)]
pub(super) fn note(marks: &mut [u8], [first, second]: [usize; 2]) {
    marks[first] |= bit(second);
}

#[derive(Clone, Copy)]
pub(super) struct Marks<'a>(pub &'a [u8]);

impl Marks<'_> {
    /// Whether a fingerprint with these buckets may lie in its second. At full load, one absent
    /// fingerprint in eight is said to.
    #[inline(always)]
    pub(super) fn contains(self, [first, second]: [usize; 2]) -> bool {
        self.0[first] & bit(second) != 0
    }

    #[inline(always)]
    pub(super) fn prefetch(self, bucket: usize) {
        prefetch(self.0.as_ptr().wrapping_add(bucket));
    }
}
