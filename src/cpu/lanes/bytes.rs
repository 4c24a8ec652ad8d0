//! The same vectors taken as bytes, which are shuffled within each 16.

use super::Lanes;

pub(crate) trait ByteLanes: Lanes {
    /// Replaces each byte, which must be below 16, with its entry.
    fn look_up(self, table: &[u8; 16]) -> Self;
    /// Alternates the first eight of each 16 bytes with those of `other`.
    fn interleave_low(self, other: Self) -> Self;
    /// The same with the last eight.
    fn interleave_high(self, other: Self) -> Self;
    /// The top four bits of each byte.
    #[inline(always)]
    fn high_nibbles(self) -> Self {
        self.shift_right::<4>().low_nibbles()
    }

    #[inline(always)]
    fn low_nibbles(self) -> Self {
        self.and(self.splat(0x0f0f_0f0f_0f0f_0f0f))
    }
}

/// Vector j of the result holds byte j of every integer, in an order that [`from_planes`] undoes.
#[inline(always)]
pub(crate) fn to_planes<L: ByteLanes>(integers: [L; 8]) -> [L; 8] {
    interleave(interleave(interleave(interleave(integers))))
}

#[inline(always)]
pub(crate) fn from_planes<L: ByteLanes>(planes: [L; 8]) -> [L; 8] {
    interleave(interleave(interleave(planes)))
}

/// A perfect shuffle. Number each byte by its vector (3 bits) and its place among 16 (4 bits): this
/// rotates that number by one bit, so seven rounds restore the order.
#[inline(always)]
fn interleave<L: ByteLanes>([a, b, c, d, e, f, g, h]: [L; 8]) -> [L; 8] {
    [
        a.interleave_low(e),
        a.interleave_high(e),
        b.interleave_low(f),
        b.interleave_high(f),
        c.interleave_low(g),
        c.interleave_high(g),
        d.interleave_low(h),
        d.interleave_high(h),
    ]
}
