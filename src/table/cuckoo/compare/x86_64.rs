//! SSE2, AVX2 and AVX-512.

use std::arch::x86_64::*;

use super::{Baseline, Compare, Fingerprint, Fingerprints, FourLookups, one_by_one};

impl Compare for Baseline {
    #[inline(always)]
    fn both<F: Fingerprint>(
        self,
        first: &Fingerprints,
        second: &Fingerprints,
        fingerprint: F,
    ) -> u32 {
        // SAFETY: SSE2 is part of x86_64, and `Fingerprints` is two aligned vectors.
        unsafe {
            let wide = size_of::<F>() == 8;
            let fingerprint: u64 = fingerprint.into();
            let fingerprint = if wide {
                _mm_set1_epi64x(fingerprint as i64)
            } else {
                _mm_set1_epi32(fingerprint as i32)
            };
            let [first, second] = [first, second].map(|fingerprints| {
                let [low, high] = *std::ptr::from_ref(fingerprints).cast::<[__m128i; 2]>();
                _mm_packs_epi32(
                    _mm_cmpeq_epi32(low, fingerprint),
                    _mm_cmpeq_epi32(high, fingerprint),
                )
            });
            let mut bytes = _mm_packs_epi16(first, second);
            if wide {
                // SSE2 has no 64-bit compare: a fingerprint matches where both its halves do.
                let whole = _mm_cmpeq_epi16(bytes, _mm_set1_epi8(-1));
                bytes = _mm_packs_epi16(whole, _mm_setzero_si128());
            }
            _mm_movemask_epi8(bytes) as u32
        }
    }
}

#[derive(Clone, Copy)]
pub(in super::super) struct Avx2(());

impl Avx2 {
    #[inline]
    #[target_feature(enable = "avx2")]
    pub(in super::super) fn new() -> Self {
        Avx2(())
    }
}

impl Compare for Avx2 {
    /// Narrows all 32 results to a byte each, so that one move-mask serves in place of eight.
    #[inline(always)]
    fn four<F: Fingerprint>(self, lookups: FourLookups<F>) -> [F::Mask; 4] {
        if size_of::<F>() != 8 {
            return one_by_one(self, lookups);
        }
        // SAFETY: `self` proves CPU support, and `Fingerprints` is one aligned vector.
        let masks = unsafe {
            let mut results = [_mm256_setzero_si256(); 4];
            for index in 0..4 {
                let ([first, second], wanted) = lookups[index];
                let wanted = _mm256_set1_epi64x(wanted.into() as i64);
                let first = _mm256_cmpeq_epi64(*std::ptr::from_ref(first).cast(), wanted);
                let second = _mm256_cmpeq_epi64(*std::ptr::from_ref(second).cast(), wanted);
                results[index] = _mm256_packs_epi32(first, second);
            }
            // Packing stays within the halves of a vector, so each lookup has its buckets'
            // slots 0 and 1 in the low half, and 2 and 3 in the high.
            let [a, b, c, d] = results;
            let bytes = _mm256_packs_epi16(_mm256_packs_epi32(a, b), _mm256_packs_epi32(c, d));
            let (low, high) = (
                _mm256_castsi256_si128(bytes),
                _mm256_extracti128_si256::<1>(bytes),
            );
            let ordered =
                _mm256_set_m128i(_mm_unpackhi_epi16(low, high), _mm_unpacklo_epi16(low, high));
            _mm256_movemask_epi8(ordered)
        };
        masks.to_le_bytes().map(|mask| F::mask(mask.into()))
    }

    /// AVX2 cannot count zeros, but the exponent of a power of two is the same number.
    #[inline(always)]
    fn lowest_bit_in_vector_loop(mask: u64) -> usize {
        const TWO_TO_52: f64 = (1_u64 << 52) as f64;
        let lowest = f64::from_bits(TWO_TO_52.to_bits() | mask & mask.wrapping_neg());
        ((lowest - TWO_TO_52).to_bits() >> 52) as usize - 1023
    }

    #[inline(always)]
    fn both<F: Fingerprint>(
        self,
        first: &Fingerprints,
        second: &Fingerprints,
        fingerprint: F,
    ) -> u32 {
        self.one(first, fingerprint) | self.one(second, fingerprint) << super::slots::<F>()
    }

    #[inline(always)]
    fn one<F: Fingerprint>(self, fingerprints: &Fingerprints, fingerprint: F) -> u32 {
        let fingerprint: u64 = fingerprint.into();
        // SAFETY: `self` proves CPU support, and `Fingerprints` is one aligned vector.
        unsafe {
            let fingerprints = *std::ptr::from_ref(fingerprints).cast::<__m256i>();
            if size_of::<F>() == 8 {
                let equal =
                    _mm256_cmpeq_epi64(fingerprints, _mm256_set1_epi64x(fingerprint as i64));
                _mm256_movemask_pd(_mm256_castsi256_pd(equal)) as u32
            } else {
                let equal = _mm256_cmpeq_epi32(fingerprints, _mm256_set1_epi32(fingerprint as i32));
                _mm256_movemask_ps(_mm256_castsi256_ps(equal)) as u32
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(in super::super) struct Avx512(());

impl Avx512 {
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub(in super::super) fn new() -> Self {
        Avx512(())
    }
}

impl Compare for Avx512 {
    #[inline(always)]
    fn both<F: Fingerprint>(
        self,
        first: &Fingerprints,
        second: &Fingerprints,
        fingerprint: F,
    ) -> u32 {
        let fingerprint: u64 = fingerprint.into();
        // SAFETY: `self` proves CPU support, and `Fingerprints` is one aligned half vector.
        unsafe {
            let low = _mm512_castsi256_si512(*std::ptr::from_ref(first).cast());
            let fingerprints = _mm512_inserti64x4::<1>(low, *std::ptr::from_ref(second).cast());
            if size_of::<F>() == 8 {
                _mm512_cmpeq_epi64_mask(fingerprints, _mm512_set1_epi64(fingerprint as i64)).into()
            } else {
                _mm512_cmpeq_epi32_mask(fingerprints, _mm512_set1_epi32(fingerprint as i32)).into()
            }
        }
    }
}
