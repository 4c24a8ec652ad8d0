//! The family that both levels draw from.

use crate::hash::draws::Draws;

/// The high half of (ax + b) mod 2^128, which Dietzfelbinger showed to be 2-independent.
///
/// That is the guarantee of multiply-mod-prime without its reduction. A lookup hashes twice, and
/// the fewer its instructions, the more lookups the processor overlaps.
#[derive(Clone, Copy)]
pub(super) struct MultiplyAddShift {
    a: u128,
    b: u128,
}

impl MultiplyAddShift {
    pub(super) fn draw(draws: &mut Draws) -> Self {
        let mut wide = || u128::from(draws.bits()) << 64 | u128::from(draws.bits());
        MultiplyAddShift {
            a: wide(),
            b: wide(),
        }
    }

    #[inline(always)]
    pub(super) fn hash(&self, fingerprint: u64) -> u64 {
        (self.a.wrapping_mul(fingerprint.into()).wrapping_add(self.b) >> 64) as u64
    }
}

/// Scales a hash to `0..count` by multiplying. Like `mod m`, it splits the hashes almost evenly.
#[inline(always)]
pub(super) fn scale(hash: u64, count: usize) -> usize {
    ((u128::from(hash) * count as u128) >> 64) as usize
}
