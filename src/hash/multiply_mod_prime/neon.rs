//! The NEON kernel.

use super::MultiplyModPrime;
use crate::cpu::lanes::{Lanes, Neon};
use crate::hash::mersenne::lanes::{Coefficient, map_keys, reduce};

#[target_feature(enable = "neon")]
pub(super) fn hash(function: &MultiplyModPrime, keys: &[u64], out: &mut [u64]) -> usize {
    let zero = Neon::zero();
    let [a_low, a_high, b] = function.coefficients();
    let (a_low, a_high) = (
        Coefficient::new(zero, a_low),
        Coefficient::new(zero, a_high),
    );
    let b = zero.splat(b);
    map_keys::<_, 2>(zero, keys, out, |vectors| {
        vectors.map(|keys| {
            let sum = (a_low.times(keys)).add(a_high.times(keys.shift_right::<32>()));
            reduce(sum.join().add(b))
        })
    })
}
