//! Vectors of 64-bit integers with a 32 x 32 multiply, so that the arithmetic modulo 2^61 - 1 is
//! written once for every instruction set.

/// A value exists only on a CPU that has its instructions, which makes its methods safe.
pub(crate) trait Lanes: Copy {
    const COUNT: usize;

    fn splat(self, value: u64) -> Self;
    /// Reads the first [`Lanes::COUNT`] values.
    fn load(self, values: &[u64]) -> Self;
    fn store(self, values: &mut [u64]);
    fn add(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn shift_left<const BITS: i32>(self) -> Self;
    fn shift_right<const BITS: i32>(self) -> Self;
    /// The full products of the low 32 bits of each lane.
    fn multiply_low_halves(self, other: Self) -> Self;
}

#[cfg(target_arch = "aarch64")]
pub(crate) use neon::Neon;
#[cfg(target_arch = "x86_64")]
pub(crate) use {avx2::Avx2, avx512::Avx512};

/// Defines methods whose one intrinsic is safe because `self` exists.
macro_rules! intrinsic_methods {
    ($(fn $name:ident$(<$bits:ident>)?($($argument:tt)*) = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name$(<const $bits: i32>)?($($argument)*) -> Self {
            // SAFETY: `self` proves CPU support, and a load is given a slice of checked length.
            Self(unsafe { $body })
        }
    )*};
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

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
            fn shift_left<BITS>(self) = _mm256_slli_epi64::<BITS>(self.0);
            fn shift_right<BITS>(self) = _mm256_srli_epi64::<BITS>(self.0);
            fn multiply_low_halves(self, other: Self) = _mm256_mul_epu32(self.0, other.0);
        }

        #[inline(always)]
        fn store(self, values: &mut [u64]) {
            // SAFETY: `self` proves CPU support, and the slice has a whole vector's length.
            unsafe { _mm256_storeu_si256(values[..4].as_mut_ptr().cast(), self.0) }
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod avx512 {
    use std::arch::x86_64::*;

    #[derive(Clone, Copy)]
    pub(crate) struct Avx512(__m512i);

    impl Avx512 {
        #[inline]
        #[target_feature(enable = "avx512f")]
        pub(crate) fn new(vector: __m512i) -> Self {
            Avx512(vector)
        }

        #[inline]
        #[target_feature(enable = "avx512f")]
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
            fn shift_left<BITS>(self) = _mm512_sllv_epi64(self.0, self.splat(BITS as u64).0);
            fn shift_right<BITS>(self) = _mm512_srlv_epi64(self.0, self.splat(BITS as u64).0);
            fn multiply_low_halves(self, other: Self) = _mm512_mul_epu32(self.0, other.0);
        }

        #[inline(always)]
        fn store(self, values: &mut [u64]) {
            // SAFETY: `self` proves CPU support, and the slice has a whole vector's length.
            unsafe { _mm512_storeu_si512(values[..8].as_mut_ptr().cast(), self.0) }
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod neon {
    use std::arch::aarch64::*;

    #[derive(Clone, Copy)]
    pub(crate) struct Neon(uint64x2_t);

    impl Neon {
        #[inline]
        #[target_feature(enable = "neon")]
        pub(crate) fn zero() -> Self {
            Neon(vdupq_n_u64(0))
        }
    }

    impl super::Lanes for Neon {
        const COUNT: usize = 2;

        intrinsic_methods! {
            fn splat(self, value: u64) = vdupq_n_u64(value);
            fn load(self, values: &[u64]) = vld1q_u64(values[..2].as_ptr());
            fn add(self, other: Self) = vaddq_u64(self.0, other.0);
            fn and(self, other: Self) = vandq_u64(self.0, other.0);
            fn shift_left<BITS>(self) = vshlq_n_u64::<BITS>(self.0);
            fn shift_right<BITS>(self) = vshrq_n_u64::<BITS>(self.0);
            fn multiply_low_halves(self, other: Self) =
                vmull_u32(vmovn_u64(self.0), vmovn_u64(other.0));
        }

        #[inline(always)]
        fn store(self, values: &mut [u64]) {
            // SAFETY: `self` proves CPU support, and the slice has a whole vector's length.
            unsafe { vst1q_u64(values[..2].as_mut_ptr(), self.0) }
        }
    }
}
