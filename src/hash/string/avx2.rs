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
    // Only the low half of a lane is multiplied, and this broadcast is a plain load.
    let splat = |part: u32| Avx2::new(_mm256_set1_epi32(part as i32));
    for block in rows.chunks(ROWS) {
        let mut pairs = [Coefficient::new(zero, 0).times(zero); ROW / 2];
        for (row, parts) in block.iter().zip(powers.parts[..block.len()].iter().rev()) {
            let power = Coefficient::from_parts(parts.map(splat));
            for (pair, sum) in pairs.iter_mut().enumerate() {
                *sum = sum.add(power.times(halves_of_pair(row, pair)));
            }
        }
        for (lanes, [left, right]) in lanes.chunks_exact_mut(Avx2::COUNT).zip(pairs.as_chunks().0) {
            let (left, right) = (fold(left.join()).raw(), fold(right.join()).raw());
            let low = Avx2::new(_mm256_permute2x128_si256::<0x20>(left, right));
            let high = Avx2::new(_mm256_permute2x128_si256::<0x31>(left, right));
            let times_2_24 = high
                .shift_left::<24>()
                .and(zero.splat(P))
                .add(high.shift_right::<37>());
            let sum = fold(low.add(times_2_24));
            fold(multiply_add(
                zero.load(lanes),
                zero.splat(powers.whole[block.len()]),
                sum,
            ))
            .store(lanes);
        }
    }
}

/// The low three bytes of two neighbouring characters, and then their high three.
#[inline]
#[target_feature(enable = "avx2")]
fn halves_of_pair(row: &[u8; ROW_BYTES], pair: usize) -> Avx2 {
    // The last pair is loaded early, so that no read passes the end.
    let start = (12 * pair).min(ROW_BYTES - 16);
    // SAFETY: the slice has the 16 bytes.
    let bytes = unsafe { _mm_loadu_si128(row[start..][..16].as_ptr().cast()) };
    // An index with its top bit set gives zero.
    let [a, b, c, d] = [0, 6, 3, 9]
        .map(|offset| -(1 << 24) | (0x02_01_00 + 0x01_01_01 * (12 * pair - start + offset) as i64));
    Avx2::new(_mm256_shuffle_epi8(
        _mm256_broadcastsi128_si256(bytes),
        _mm256_setr_epi64x(a, b, c, d),
    ))
}
