//! From a digest to a hash, by a 2-independent function.

use super::nh;
use super::shared::Shared;

/// Two 128-bit numbers, in halves so that a map needs no 16-byte alignment.
#[derive(Clone)]
pub(super) struct LastStep(pub [u64; 4]);

impl LastStep {
    #[inline(always)]
    fn a_and_b(&self) -> (u128, u128) {
        let [a_low, a_high, b_low, b_high] = self.0;
        (nh::join(a_low, a_high), nh::join(b_low, b_high))
    }

    /// Two multiplies.
    #[inline(always)]
    pub(super) fn hash_64(&self, digest: u64) -> u64 {
        let (a, b) = self.a_and_b();
        fold(a.wrapping_mul(digest.into()).wrapping_add(b))
    }

    /// Three multiplies.
    #[inline(always)]
    pub(super) fn hash_128(&self, digest: u128, shared: &Shared) -> u64 {
        let (a, b) = self.a_and_b();
        let [x, y] = nh::halves(digest).map(u128::from);
        let product = a.wrapping_add(x).wrapping_mul(b.wrapping_add(y));
        fold(product.wrapping_add(shared.offset))
    }
}

/// The high half alone is 2-independent, but linear, so under some draws it piles evenly spaced
/// keys into few places. The low half breaks the pattern; its best bits, the top ones, go to the
/// end from which tables take their index.
#[inline(always)]
fn fold(value: u128) -> u64 {
    let [low, high] = nh::halves(value);
    high ^ low.swap_bytes()
}
