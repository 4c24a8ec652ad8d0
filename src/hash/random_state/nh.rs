//! The two steps that shorten data: NH, the sum of products from UMAC, for a bounded amount, and a
//! polynomial to chain any number of those sums.

#[inline(always)]
pub(super) const fn join(low: u64, high: u64) -> u128 {
    (high as u128) << 64 | low as u128
}

#[inline(always)]
pub(super) fn halves(value: u128) -> [u64; 2] {
    [value as u64, (value >> 64) as u64]
}

/// One term of NH. The pads are random, so subtracting one is as good as adding it, and keeps
/// the compiler from taking both sums through a vector register.
#[inline(always)]
pub(super) fn term([x, y]: [u64; 2], pads: &[u64; 2]) -> u128 {
    u128::from(x.wrapping_add(pads[0])) * u128::from(y.wrapping_sub(pads[1]))
}

/// A value congruent to chain * point + (sum mod 2^126), modulo the prime 2^127 - 1.
#[inline(always)]
pub(super) fn extend_chain(chain: u128, point: u64, sum: u128) -> u128 {
    let [low, high] = halves(chain).map(|half| u128::from(half) * u128::from(point));
    let high = high + (low >> 64);
    join(low as u64, high as u64 % (1 << 63)) + (high >> 63) + sum % (1 << 126)
}
