//! The arithmetic with AVX-512 IFMA, which adds the low or high half of a 52 x 52 product and
//! ignores the top 12 bits of its factors.

use std::arch::x86_64::*;

use super::P;
use crate::cpu::lanes::{Avx512, Lanes};

#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512ifma")]
pub(crate) fn add_low(sum: Avx512, a: Avx512, b: Avx512) -> Avx512 {
    Avx512::new(_mm512_madd52lo_epu64(sum.raw(), a.raw(), b.raw()))
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512ifma")]
pub(crate) fn add_high(sum: Avx512, a: Avx512, b: Avx512) -> Avx512 {
    Avx512::new(_mm512_madd52hi_epu64(sum.raw(), a.raw(), b.raw()))
}

/// The low 64 bits of each product.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512dq")]
pub(crate) fn wrapping_multiply(a: Avx512, b: Avx512) -> Avx512 {
    Avx512::new(_mm512_mullo_epi64(a.raw(), b.raw()))
}

/// The residue of a value below 2p.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
pub(crate) fn canonical(value: Avx512) -> Avx512 {
    let less_p = value.add(value.splat(P.wrapping_neg()));
    Avx512::new(_mm512_min_epu64(value.raw(), less_p.raw()))
}

/// A value congruent to ab + c and below 2^64, for a and b below 2^61 + 2^60 and a residue c.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512ifma")]
pub(crate) fn multiply_add(a: Avx512, b: Avx512, c: Avx512) -> Avx512 {
    let zero = Avx512::zero();
    let (a1, b1) = (a.shift_right::<52>(), b.shift_right::<52>());
    let low = add_low(c, a, b);
    let middle = add_low(add_low(add_high(zero, a, b), a, b1), a1, b);
    let top = add_low(add_high(add_high(zero, a, b1), a1, b), a1, b1);
    // The middle has weight 2^52, and the top 2^104, which is 2^43.
    let middle = middle
        .shift_left::<52>()
        .and(a.splat(P))
        .add(middle.shift_right::<9>());
    low.add(top.shift_left::<43>()).add(middle)
}
