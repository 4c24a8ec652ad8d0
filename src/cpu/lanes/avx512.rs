//! Eight lanes, with AVX-512.

use std::arch::x86_64::*;

use super::bytes::ByteLanes;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Avx512(__m512i);

impl Avx512 {
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw")]
    pub(crate) fn new(vector: __m512i) -> Self {
        Avx512(vector)
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512bw")]
    pub(crate) fn zero() -> Self {
        Avx512(_mm512_setzero_si512())
    }

    #[inline(always)]
    pub(crate) fn raw(self) -> __m512i {
        self.0
    }
}

impl super::Lanes for Avx512 {
    const COUNT: usize = 8;

    intrinsic_methods! {
        fn splat(self, value: u64) = _mm512_set1_epi64(value as i64);
        fn load(self, values: &[u64]) = _mm512_loadu_si512(values[..8].as_ptr().cast());
        fn add(self, other: Self) = _mm512_add_epi64(self.0, other.0);
        fn and(self, other: Self) = _mm512_and_si512(self.0, other.0);
        fn load_bytes(self, bytes: &[u8]) = _mm512_loadu_si512(bytes[..64].as_ptr().cast());
        fn xor(self, other: Self) = _mm512_xor_si512(self.0, other.0);
        fn add_halves(self, other: Self) = _mm512_add_epi32(self.0, other.0);
        fn multiply_halves(self) = _mm512_mul_epu32(self.0, _mm512_srli_epi64::<32>(self.0));
        fn shift_left<BITS>(self) = _mm512_sllv_epi64(self.0, self.splat(BITS as u64).0);
        fn shift_right<BITS>(self) = _mm512_srlv_epi64(self.0, self.splat(BITS as u64).0);
        fn multiply_low_halves(self, other: Self) = _mm512_mul_epu32(self.0, other.0);
    }

    #[inline(always)]
    fn store(self, values: &mut [u64]) {
        // SAFETY: `self` proves CPU support, and the slice has a whole vector's length.
        unsafe { _mm512_storeu_si512(values[..8].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn sum(self) -> u64 {
        // SAFETY: `self` proves CPU support.
        unsafe { _mm512_reduce_add_epi64(self.0) as u64 }
    }
}

impl ByteLanes for Avx512 {
    intrinsic_methods! {
        fn look_up(self, table: &[u8; 16]) = _mm512_shuffle_epi8(
            _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast())),
            self.0,
        );
        fn interleave_low(self, other: Self) = _mm512_unpacklo_epi8(self.0, other.0);
        fn interleave_high(self, other: Self) = _mm512_unpackhi_epi8(self.0, other.0);
    }
}
