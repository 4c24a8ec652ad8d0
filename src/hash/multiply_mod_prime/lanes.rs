//! The AVX2 and NEON kernels.

use super::MultiplyModPrime;
use crate::cpu::lanes::{self, Lanes};
use crate::hash::mersenne::lanes::{Coefficient, map_keys, reduce};

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
pub(super) fn avx2(function: &MultiplyModPrime, keys: &[u64], out: &mut [u64]) -> usize {
    hash(lanes::Avx2::zero(), function, keys, out)
}

#[cfg(target_arch = "aarch64")]
#[target_feature(enable = "neon")]
pub(super) fn neon(function: &MultiplyModPrime, keys: &[u64], out: &mut [u64]) -> usize {
    hash(lanes::Neon::zero(), function, keys, out)
}

#[inline(always)]
fn hash<L: Lanes>(lanes: L, function: &MultiplyModPrime, keys: &[u64], out: &mut [u64]) -> usize {
    let [a_low, a_high, b] = function.coefficients();
    let (a_low, a_high) = (
        Coefficient::new(lanes, a_low),
        Coefficient::new(lanes, a_high),
    );
    let b = lanes.splat(b);
    map_keys::<L, 2>(
        lanes,
        keys,
        out,
        #[inline(always)]
        |mut vectors| {
            for keys in &mut vectors {
                let sum = a_low
                    .times(*keys)
                    .add(a_high.times(keys.shift_right::<32>()));
                *keys = reduce(sum.join().add(b));
            }
            vectors
        },
    )
}
