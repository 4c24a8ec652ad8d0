//! Two lanes, with SSE2.

use std::arch::x86_64::*;

#[derive(Clone, Copy)]
pub(crate) struct Sse2(__m128i);

impl Sse2 {
    #[inline]
    #[target_feature(enable = "sse2")]
    pub(crate) fn zero() -> Self {
        Sse2(_mm_setzero_si128())
    }
}

impl super::Lanes for Sse2 {
    const COUNT: usize = 2;

    intrinsic_methods! {
        fn splat(self, value: u64) = _mm_set1_epi64x(value as i64);
        fn load(self, values: &[u64]) = _mm_loadu_si128(values[..2].as_ptr().cast());
        fn load_bytes(self, bytes: &[u8]) = _mm_loadu_si128(bytes[..16].as_ptr().cast());
        fn add(self, other: Self) = _mm_add_epi64(self.0, other.0);
        fn and(self, other: Self) = _mm_and_si128(self.0, other.0);
        fn xor(self, other: Self) = _mm_xor_si128(self.0, other.0);
        fn add_halves(self, other: Self) = _mm_add_epi32(self.0, other.0);
        fn shift_left<BITS>(self) = _mm_slli_epi64::<BITS>(self.0);
        fn shift_right<BITS>(self) = _mm_srli_epi64::<BITS>(self.0);
        fn multiply_low_halves(self, other: Self) = _mm_mul_epu32(self.0, other.0);
        // A shuffle, since a shift would overwrite its source and need a copy first.
        fn multiply_halves(self) = _mm_mul_epu32(self.0, _mm_shuffle_epi32::<0xf5>(self.0));
    }

    #[inline(always)]
    fn store(self, values: &mut [u64]) {
        // SAFETY: `self` proves CPU support, and the slice has a whole vector's length.
        unsafe { _mm_storeu_si128(values[..2].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn sum(self) -> u64 {
        let mut lanes = [0; 2];
        self.store(&mut lanes);
        lanes[0].wrapping_add(lanes[1])
    }
}
