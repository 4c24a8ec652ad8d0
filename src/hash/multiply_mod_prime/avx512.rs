//! The AVX-512 IFMA kernel.

use super::MultiplyModPrime;
use crate::cpu::lanes::{Avx512, Lanes};
use crate::hash::mersenne::P;
use crate::hash::mersenne::ifma::{add_high, add_low, canonical};
use crate::hash::mersenne::lanes::map_keys;

#[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
pub(super) fn hash(function: &MultiplyModPrime, keys: &[u64], out: &mut [u64]) -> usize {
    let lanes = Avx512::zero();
    let limbs = |residue: u64| {
        (
            lanes.splat(residue & ((1 << 52) - 1)),
            lanes.splat(residue >> 52),
        )
    };
    let [a_low, a_high, b] = function.coefficients();
    let (a_low, a_high, b) = (limbs(a_low), limbs(a_high), limbs(b));
    map_keys::<_, 4>(lanes, keys, out, |mut vectors| {
        for keys in &mut vectors {
            let (x_low, x_high) = (keys.and(lanes.splat(0xffff_ffff)), keys.shift_right::<32>());
            let low = add_low(add_low(b.0, x_low, a_low.0), x_high, a_high.0);
            let high = add_high(add_high(b.1, x_low, a_low.0), x_high, a_high.0);
            let high = add_low(add_low(high, x_low, a_low.1), x_high, a_high.1);
            let low = add_high(low, high, lanes.splat(1 << 43));
            *keys = canonical(low.add(high.shift_left::<52>().and(lanes.splat(P))));
        }
        vectors
    })
}
