//! The AVX-512 IFMA kernel.
//!
//! For a sum T with quotient Q = T / p, the residue T - Qp is the low 61 bits of T + Q. So only the
//! low 64 bits of T are computed, and Q is estimated in fixed point from scaled coefficients. About one
//! key in 2^16 lies too near a multiple of p to be sure of Q, and its group is done again in scalar
//! code. That is 12 instructions a vector, where adding up 52-bit limbs takes 14.

use std::arch::x86_64::_mm512_mask_test_epi64_mask as any_bit_set;

use super::MultiplyModPrime;
use crate::cpu::lanes::{Avx512, Lanes};
use crate::hash::mersenne::P;
use crate::hash::mersenne::ifma::{add_high, wrapping_multiply};

/// Bits after the point in the estimate of Q. With its 33 whole bits, that fills IFMA's 52.
const FRACTION: u32 = 19;
/// The estimate's roundings leave it less than this far short, in its last place.
const SHORTFALL: u64 = 8;
/// Keys between two checks of the estimates.
const GROUP: usize = 32;

#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512ifma")]
pub(super) fn hash(function: &MultiplyModPrime, keys: &[u64], out: &mut [u64]) -> usize {
    let [a_low, a_high, b] = function.coefficients();
    // Each coefficient over p, to 51 bits. The factor for the key's high half also meets the top of
    // its low half, for which the other factor makes up.
    let high_factor = a_high >> 10;
    let Some(low_factor) = (a_low >> 10).checked_sub((high_factor >> 32) + 1) else {
        return 0;
    };
    let lanes = Avx512::zero();
    let [low_factor, high_factor, start, whole_key, high_half, b] = [
        lanes.splat(low_factor),
        lanes.splat(high_factor),
        lanes.splat((b >> (61 - FRACTION)) + SHORTFALL),
        lanes.splat(a_low),
        lanes.splat(a_high.wrapping_sub(a_low << 32)),
        lanes.splat(b),
    ];
    let clear_of_whole = lanes.splat((1 << FRACTION) - SHORTFALL).raw();

    let (groups, _) = keys.as_chunks::<GROUP>();
    let Some(first) = groups.first() else {
        return 0;
    };
    // Keys are loaded a group early. When `out` lies just past `keys` within a page, as neighbouring
    // allocations do, a load can wait for an unrelated store: up to three times slower on Zen 4.
    let mut loaded: [Avx512; GROUP / Avx512::COUNT] =
        std::array::from_fn(|index| lanes.load(&first[index * Avx512::COUNT..]));
    for (index, (keys, out)) in groups
        .iter()
        .zip(out.as_chunks_mut::<GROUP>().0)
        .enumerate()
    {
        let next = groups.get(index + 1).unwrap_or(keys);
        let mut sure = u8::MAX;
        for ((vector, next), out) in loaded
            .iter_mut()
            .zip(next.chunks_exact(Avx512::COUNT))
            .zip(out.chunks_exact_mut(Avx512::COUNT))
        {
            let x = std::mem::replace(vector, lanes.load(next));
            let estimate = add_high(start, x.shift_left::<20>(), low_factor);
            let estimate = add_high(estimate, x.shift_right::<12>(), high_factor);
            sure = any_bit_set(sure, estimate.raw(), clear_of_whole);
            let b_and_quotient = add_high(b, estimate, lanes.splat(1 << (52 - FRACTION)));
            let products = wrapping_multiply(x, whole_key)
                .add(wrapping_multiply(x.shift_right::<32>(), high_half));
            products.add(b_and_quotient).and(lanes.splat(P)).store(out);
        }
        if sure != u8::MAX {
            function.hash_again(keys, out);
        }
    }
    groups.len() * GROUP
}
