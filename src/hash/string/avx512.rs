//! Two multiplies for eight characters.
//!
//! One gives the low 64 bits of each product exactly. The other estimates its top, in units of
//! 2^57 and less than two units short. The shortfall of a block's sum therefore stays below 2^64,
//! and the low bits recover it.

use std::arch::x86_64::*;

use super::{CHARACTER, ROW, ROWS, RowPowers};
use crate::cpu::lanes::{Avx512, Lanes};
use crate::hash::mersenne::ifma::{add_high, wrapping_multiply};
use crate::hash::mersenne::lanes::fold;
use crate::hash::mersenne::{P, multiply_add};

#[derive(Clone, Copy)]
struct Sum {
    low_64: Avx512,
    estimate: Avx512,
}

impl Sum {
    /// Adds a value below 2^48 times a residue.
    #[inline]
    #[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
    fn add(&mut self, small: Avx512, residue: u64, top_52: u64) {
        self.low_64 = self
            .low_64
            .add(wrapping_multiply(small, small.splat(residue)));
        self.estimate = add_high(self.estimate, small.shift_left::<4>(), small.splat(top_52));
    }

    /// A folded value congruent to the sum.
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn resolve(self, other: Sum) -> Avx512 {
        let quotient = self.estimate.add(other.estimate).shift_right::<4>();
        let multiple = _mm512_sub_epi64(quotient.raw(), quotient.shift_left::<61>().raw());
        fold(self.low_64.add(other.low_64).add(Avx512::new(multiple)))
    }
}

/// Continues eight polynomials in r^8, one for each place in a row. `lanes` holds folded values.
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vbmi,avx512ifma")]
pub(super) fn absorb(powers: &RowPowers, lanes: &mut [u64; ROW], rows: &[[u8; ROW * CHARACTER]]) {
    let zero = Avx512::zero();
    let mut value = zero.load(lanes);
    let (blocks, rest) = rows.as_chunks::<ROWS>();
    for block in blocks {
        value = absorb_block(powers, value, block);
    }
    absorb_block(powers, value, rest).store(lanes);
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vbmi,avx512ifma")]
fn absorb_block(powers: &RowPowers, value: Avx512, rows: &[[u8; ROW * CHARACTER]]) -> Avx512 {
    let zero = Avx512::zero();
    let count = rows.len().min(ROWS);
    // Two sums, because each multiply-add waits for the one before.
    let mut sums = [Sum {
        low_64: zero,
        estimate: zero,
    }; 2];
    let (pairs, odd) = rows[..count].as_chunks::<2>();
    for (index, pair) in pairs.iter().enumerate() {
        for (place, (sum, row)) in sums.iter_mut().zip(pair).enumerate() {
            let degree = count - 1 - (2 * index + place);
            sum.add(characters(row), powers.whole[degree], powers.top_52[degree]);
        }
    }
    if let [row] = odd {
        sums[0].add(characters(row), 1, 0);
    }
    // The value so far joins as two more characters.
    let shifted = multiply_add(powers.whole[count], 1 << 48, 0);
    sums[0].add(
        value.and(zero.splat(P >> 13)),
        powers.whole[count],
        powers.top_52[count],
    );
    sums[1].add(value.shift_right::<48>(), shifted, shifted >> 9);
    sums[0].resolve(sums[1])
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn characters(row: &[u8; ROW * CHARACTER]) -> Avx512 {
    const SPREAD: [u64; ROW] = {
        let mut indices = [0; ROW];
        let mut lane = 0;
        while lane < ROW {
            indices[lane] = 0x0504_0302_0100 + 0x0606_0606_0606 * lane as u64;
            lane += 1;
        }
        indices
    };
    // SAFETY: the mask limits the load to the row's 48 bytes.
    let bytes = unsafe { _mm512_maskz_loadu_epi64(0b11_1111, row.as_ptr().cast()) };
    let spread = Avx512::zero().load(&SPREAD).raw();
    Avx512::new(_mm512_maskz_permutexvar_epi8(
        0x3f3f_3f3f_3f3f_3f3f,
        spread,
        bytes,
    ))
}
