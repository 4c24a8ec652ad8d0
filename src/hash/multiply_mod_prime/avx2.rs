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
const GROUP: usize = 2 * RUN;
/// Keys in one turn of the inner loop.
const RUN: usize = 4 * Avx2::COUNT;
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
        for (keys, out) in keys.as_chunks().0.iter().zip(out.as_chunks_mut::<RUN>().0) {
            for (index, high) in high_halves(keys).into_iter().enumerate() {
                let low = zero.load(&keys[index * Avx2::COUNT..]);
                let (low_64, above_61) = a_low.times(low).add(a_high.times(high)).plus(b).cut();
                largest = _mm256_max_epu16(largest, low_64.raw());
                let hashes = low_64.add(above_61).and(zero.splat(P));
                hashes.store(&mut out[index * Avx2::COUNT..]);
            }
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
fn high_halves(keys: &[u64; RUN]) -> [Avx2; 4] {
    if cfg!(miri) {
        return [0, 4, 8, 12].map(|start| Avx2::zero().load(&keys[start..]).shift_right::<32>());
    }
    let (a, b, c, d);
    // SAFETY: the instructions read only the 128 bytes of the keys.
    unsafe {
        std::arch::asm!(
            "vmovshdup {a}, [{keys}]",
            "vmovshdup {b}, [{keys} + 32]",
            "vmovshdup {c}, [{keys} + 64]",
            "vmovshdup {d}, [{keys} + 96]",
            a = out(ymm_reg) a,
            b = out(ymm_reg) b,
            c = out(ymm_reg) c,
            d = out(ymm_reg) d,
            keys = in(reg) keys,
            options(pure, readonly, nostack, preserves_flags),
        );
    }
    [Avx2::new(a), Avx2::new(b), Avx2::new(c), Avx2::new(d)]
}
