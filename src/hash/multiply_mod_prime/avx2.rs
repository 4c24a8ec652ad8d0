//! The AVX2 kernel.
//!
//! A sum T is congruent to (T mod 2^61) + (T >> 61). The second part is below 2^33 + 2, so the
//! total is nearly always the residue itself. About one key in 2^14 comes near enough to p to
//! raise a doubt, and its group is done again in scalar code. That is 15 arithmetic instructions a
//! vector, where a full reduction takes 19.

use std::arch::x86_64::*;

use super::MultiplyModPrime;
use crate::cpu::lanes::{Avx2, Lanes};
use crate::hash::mersenne::P;
use crate::hash::mersenne::lanes::Coefficient;

/// Keys between two checks for doubt.
const GROUP: usize = 32;
/// If the total reaches p, bits 32 to 47 of T are at least this.
const DOUBTFUL: u64 = 0xfffc << 32;

#[target_feature(enable = "avx2")]
pub(super) fn hash(function: &MultiplyModPrime, keys: &[u64], out: &mut [u64]) -> usize {
    let zero = Avx2::zero();
    let [a_low, a_high, b] = function.coefficients();
    let (a_low, a_high) = (
        Coefficient::new(zero, a_low),
        Coefficient::new(zero, a_high),
    );
    let b = zero.splat(b);
    let (groups, _) = keys.as_chunks::<GROUP>();
    for (keys, out) in groups.iter().zip(out.as_chunks_mut::<GROUP>().0) {
        let mut largest = zero.raw();
        let vectors = keys.chunks_exact(Avx2::COUNT);
        for (keys, out) in vectors.zip(out.chunks_exact_mut(Avx2::COUNT)) {
            let sum = (a_low.times(zero.load(keys))).add(a_high.times(high_halves(keys)));
            let (low_64, above_61) = sum.plus(b).cut();
            largest = _mm256_max_epu16(largest, low_64.raw());
            low_64.add(above_61).and(zero.splat(P)).store(out);
        }
        let excess = _mm256_subs_epu16(largest, zero.splat(DOUBTFUL - (1 << 32)).raw());
        if _mm256_testz_si256(excess, zero.splat(0xffff << 32).raw()) == 0 {
            function.hash_again(keys, out);
        }
    }
    groups.len() * GROUP
}

/// Each key's high half, in the low half of its lane. The load unit can do that as it reads, but
/// the compiler would share one load with the low halves and spend an arithmetic instruction.
#[inline]
#[target_feature(enable = "avx2")]
fn high_halves(keys: &[u64]) -> Avx2 {
    if cfg!(miri) {
        return Avx2::zero().load(keys).shift_right::<32>();
    }
    let halves;
    // SAFETY: the instruction reads only the four keys of the slice.
    unsafe {
        std::arch::asm!(
            "vmovshdup {halves}, [{keys}]",
            halves = lateout(ymm_reg) halves,
            keys = in(reg) keys[..Avx2::COUNT].as_ptr(),
            options(pure, readonly, nostack, preserves_flags),
        );
    }
    Avx2::new(halves)
}
