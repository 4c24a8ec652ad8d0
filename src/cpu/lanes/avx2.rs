//! Four lanes, with AVX2.

use std::arch::x86_64::*;

use super::bytes::ByteLanes;

#[derive(Clone, Copy)]
pub(crate) struct Avx2(__m256i);

impl Avx2 {
    #[inline]
    #[target_feature(enable = "avx2")]
    pub(crate) fn new(vector: __m256i) -> Self {
        Avx2(vector)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    pub(crate) fn zero() -> Self {
        Avx2(_mm256_setzero_si256())
    }

    #[inline(always)]
    pub(crate) fn raw(self) -> __m256i {
        self.0
    }
}

impl super::Lanes for Avx2 {
    const COUNT: usize = 4;

    intrinsic_methods! {
        fn splat(self, value: u64) = _mm256_set1_epi64x(value as i64);
        fn load(self, values: &[u64]) = _mm256_loadu_si256(values[..4].as_ptr().cast());
        fn add(self, other: Self) = _mm256_add_epi64(self.0, other.0);
        fn and(self, other: Self) = _mm256_and_si256(self.0, other.0);
        fn load_bytes(self, bytes: &[u8]) = _mm256_loadu_si256(bytes[..32].as_ptr().cast());
        fn xor(self, other: Self) = _mm256_xor_si256(self.0, other.0);
        fn add_halves(self, other: Self) = _mm256_add_epi32(self.0, other.0);
        fn multiply_halves(self) = _mm256_mul_epu32(self.0, _mm256_srli_epi64::<32>(self.0));
        fn shift_left<BITS>(self) = _mm256_slli_epi64::<BITS>(self.0);
        fn shift_right<BITS>(self) = _mm256_srli_epi64::<BITS>(self.0);
        fn multiply_low_halves(self, other: Self) = _mm256_mul_epu32(self.0, other.0);
    }

    #[inline(always)]
    fn store(self, values: &mut [u64]) {
        // SAFETY: `self` proves CPU support, and the slice has a whole vector's length.
        unsafe { _mm256_storeu_si256(values[..4].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn sum(self) -> u64 {
        // SAFETY: `self` proves CPU support.
        unsafe {
            let high = _mm256_extracti128_si256::<1>(self.0);
            let pair = _mm_add_epi64(_mm256_castsi256_si128(self.0), high);
            _mm_cvtsi128_si64(_mm_add_epi64(pair, _mm_unpackhi_epi64(pair, pair))) as u64
        }
    }
}

impl ByteLanes for Avx2 {
    intrinsic_methods! {
        fn look_up(self, table: &[u8; 16]) = _mm256_shuffle_epi8(
            _mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast())),
            self.0,
        );
        fn interleave_low(self, other: Self) = _mm256_unpacklo_epi8(self.0, other.0);
        fn interleave_high(self, other: Self) = _mm256_unpackhi_epi8(self.0, other.0);
    }
}
