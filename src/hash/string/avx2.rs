//! Each character is cut into two 24-bit halves, so that a block's 32-bit products add up without
//! overflow. A vector holds the halves of a pair of characters, so a row takes up to four.
//!
//! The loop waits for the vector multiplier. Where that is narrow, the row's last characters go to
//! the scalar multiplier, which would otherwise be idle.

use std::arch::x86_64::*;

use super::{CHARACTER, ROW, ROW_BYTES, ROWS, RowPowers, eight_bytes_at};
use crate::cpu::VectorMultiplier;
use crate::cpu::lanes::{Avx2, Lanes};
use crate::hash::mersenne::lanes::{Coefficient, parts};
use crate::hash::mersenne::{fold, fold_wide, multiply_add, product};

type Row = [u8; ROW_BYTES];

/// What a row is multiplied by, whole and in its [`parts`].
#[derive(Clone, Debug)]
pub(super) struct Power {
    whole: u64,
    low: u32,
    high: u32,
}

impl Power {
    pub(super) fn new(whole: u64) -> Self {
        let [low, high] = parts(whole);
        Power { whole, low, high }
    }
}

/// Continues eight polynomials in r^8, one for each place in a row. `lanes` holds folded values.
#[target_feature(enable = "avx2,bmi2")]
pub(super) fn absorb(powers: &RowPowers, lanes: &mut [u64; ROW], rows: &[Row]) {
    match powers.multiplier {
        VectorMultiplier::Narrow => absorb_shared::<2, 4>(powers, lanes, rows),
        VectorMultiplier::Wide => absorb_shared::<4, 0>(powers, lanes, rows),
    }
}

#[inline(never)]
#[target_feature(enable = "avx2,bmi2")]
fn absorb_shared<const PAIRS: usize, const SINGLES: usize>(
    powers: &RowPowers,
    lanes: &mut [u64; ROW],
    rows: &[Row],
) {
    const { assert!(2 * PAIRS + SINGLES == ROW) };
    let zero = Avx2::zero();
    // Only the low half of a lane is multiplied, and this broadcast is a plain load.
    let splat = |part: u32| Avx2::new(_mm256_set1_epi32(part as i32));
    let (pair_lanes, single_lanes) = lanes.split_at_mut(2 * PAIRS);
    let mut pairs = [zero; PAIRS];
    for (pair, &[left, right]) in pairs.iter_mut().zip(pair_lanes.as_chunks().0) {
        *pair = zero.load(&[left, right, 0, 0]);
    }
    for block in rows.chunks(ROWS) {
        // The values so far join as two more terms. They stay below 2^63 + 2^60, so the sums fit.
        let shift = powers.whole[block.len()];
        let low_shift = Coefficient::new(zero, shift);
        let high_shift = Coefficient::new(zero, multiply_add(shift, 1 << 32, 0));
        let mut pair_sums = [low_shift.times(zero); PAIRS];
        for (sum, pair) in pair_sums.iter_mut().zip(pairs) {
            *sum = (low_shift.times(pair)).add(high_shift.times(pair.shift_right::<32>()));
        }
        let mut single_sums = [0; SINGLES];
        for (sum, lane) in single_sums.iter_mut().zip(&*single_lanes) {
            *sum = product(*lane, shift);
        }

        for (row, power) in block.iter().zip(&powers.falling[ROWS - block.len()..]) {
            let split = Coefficient::from_parts([splat(power.low), splat(power.high)]);
            for (pair, sum) in pair_sums.iter_mut().enumerate() {
                *sum = sum.add(split.times(halves_of_pair(row, pair)));
            }
            for (single, sum) in single_sums.iter_mut().enumerate() {
                // From two bytes early, so that no read passes the end.
                let character = eight_bytes_at(row, CHARACTER * (2 * PAIRS + single) - 2) >> 16;
                add_product(sum, character, power.whole);
            }
        }

        for (pair, sum) in pairs.iter_mut().zip(pair_sums) {
            *pair = sum.join();
        }
        for (lane, sum) in single_lanes.iter_mut().zip(single_sums) {
            *lane = fold(fold_wide(sum));
        }
    }
    for (lanes, pair) in pair_lanes.chunks_exact_mut(2).zip(pairs) {
        let mut halves = [0; Avx2::COUNT];
        pair.store(&mut halves);
        for (index, lane) in lanes.iter_mut().enumerate() {
            let whole = u128::from(halves[index]) + (u128::from(halves[index + 2]) << 24);
            *lane = fold(fold_wide(whole));
        }
    }
}

/// Spelt out, or the compiler moves the factors through vector registers and runs out of others.
#[inline]
#[target_feature(enable = "bmi2")]
fn add_product(sum: &mut u128, character: u64, power: u64) {
    if cfg!(miri) {
        return *sum += product(character, power);
    }
    let (mut low, mut high) = (*sum as u64, (*sum >> 64) as u64);
    // SAFETY: the instructions touch only the registers that are named.
    unsafe {
        std::arch::asm!(
            "mulx {carried}, {character}, {character}",
            "add {low}, {character}",
            "adc {high}, {carried}",
            character = inout(reg) character => _,
            carried = out(reg) _,
            low = inout(reg) low,
            high = inout(reg) high,
            in("rdx") power,
            options(pure, nomem, nostack),
        );
    }
    *sum = u128::from(high) << 64 | u128::from(low);
}

/// The low three bytes of two neighbouring characters, and then their high three.
#[inline]
#[target_feature(enable = "avx2")]
fn halves_of_pair(row: &Row, pair: usize) -> Avx2 {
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
