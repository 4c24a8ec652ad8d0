//! Each character is cut into two 24-bit halves, so that a block's 32-bit products add up without
//! overflow.

use std::arch::x86_64::*;

use super::{ROW, ROW_BYTES, ROWS, RowPowers};
use crate::cpu::lanes::{Avx2, Lanes};
use crate::hash::mersenne::P;
use crate::hash::mersenne::lanes::{Coefficient, fold, multiply_add};

/// Continues eight polynomials in r^8, one for each place in a row. `lanes` holds folded values.
#[target_feature(enable = "avx2")]
pub(super) fn absorb(powers: &RowPowers, lanes: &mut [u64; ROW], rows: &[[u8; ROW_BYTES]]) {
    let zero = Avx2::zero();
    for block in rows.chunks(ROWS) {
        let mut sums = [[Coefficient::new(zero, 0).times(zero); 2]; 2];
        for (row, &power) in block.iter().zip(powers.whole[..block.len()].iter().rev()) {
            let power = Coefficient::new(zero, power);
            for (side, sums) in sums.iter_mut().enumerate() {
                for (sum, half) in sums.iter_mut().zip(character_halves(row, side)) {
                    *sum = sum.add(power.times(half));
                }
            }
        }
        for (lanes, [low, high]) in lanes.chunks_exact_mut(Avx2::COUNT).zip(sums) {
            let high = fold(high.join());
            let times_2_24 = high
                .shift_left::<24>()
                .and(zero.splat(P))
                .add(high.shift_right::<37>());
            let sum = fold(low.join().add(times_2_24));
            fold(multiply_add(
                zero.load(lanes),
                zero.splat(powers.whole[block.len()]),
                sum,
            ))
            .store(lanes);
        }
    }
}

/// The low and the high three bytes of the four characters on one side of a row.
#[inline]
#[target_feature(enable = "avx2")]
fn character_halves(row: &[u8; ROW_BYTES], side: usize) -> [Avx2; 2] {
    // Shuffles stay within 16 bytes, so the second pair of characters is loaded four bytes early.
    let bytes = &row[24 * side..][..24];
    // SAFETY: both 16-byte loads lie within the 24 bytes.
    let bytes = unsafe { _mm256_loadu2_m128i(bytes[8..].as_ptr().cast(), bytes.as_ptr().cast()) };
    // An index with its top bit set gives zero.
    let three_from = |start: i64| -(1 << 24) | (0x02_01_00 + 0x01_01_01 * start);
    let pick = |start| {
        _mm256_setr_epi64x(
            three_from(start),
            three_from(start + 6),
            three_from(start + 4),
            three_from(start + 10),
        )
    };
    [
        Avx2::new(_mm256_shuffle_epi8(bytes, pick(0))),
        Avx2::new(_mm256_shuffle_epi8(bytes, pick(3))),
    ]
}
