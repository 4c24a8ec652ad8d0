//! Finding a fingerprint among the fingerprints of two buckets, for each instruction set.

use crate::table::fingerprint::Fingerprint;

/// The 32 bytes at the start of a bucket: four `u64` or eight `u32`.
#[repr(C, align(32))]
pub(super) struct Fingerprints([u64; 4]);

impl Fingerprints {
    #[inline(always)]
    pub(super) fn as_slice<F: Fingerprint>(&self) -> &[F] {
        // SAFETY: a fingerprint is `u32` or `u64`, for which any aligned bytes are a value.
        unsafe { std::slice::from_raw_parts(self.0.as_ptr().cast(), slots::<F>()) }
    }
}

/// Slots in a bucket.
pub(super) const fn slots<F>() -> usize {
    size_of::<Fingerprints>() / size_of::<F>()
}

/// The tables' safety rests on these answers being exact. A value proves CPU support.
pub(super) trait Compare: Copy {
    /// Bit i is set if slot i holds `fingerprint`, counting the first bucket's slots and then the
    /// second's.
    fn both<F: Fingerprint>(
        self,
        first: &Fingerprints,
        second: &Fingerprints,
        fingerprint: F,
    ) -> u32;

    #[inline(always)]
    fn one<F: Fingerprint>(self, fingerprints: &Fingerprints, fingerprint: F) -> u32 {
        self.both(fingerprints, fingerprints, fingerprint) & ((1 << slots::<F>()) - 1)
    }
}

/// What every CPU of the target has. Single lookups use it, since they cannot afford a dispatch.
#[derive(Clone, Copy)]
pub(super) struct Baseline;

#[cfg(any(
    test,
    not(any(
        target_arch = "x86_64",
        all(target_arch = "aarch64", target_feature = "neon")
    ))
))]
#[inline(always)]
fn scalar<F: Fingerprint>(first: &Fingerprints, second: &Fingerprints, fingerprint: F) -> u32 {
    let fingerprints = first.as_slice::<F>().iter().chain(second.as_slice());
    fingerprints.enumerate().fold(0, |mask, (slot, &stored)| {
        mask | u32::from(stored == fingerprint) << slot
    })
}

#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon")
)))]
impl Compare for Baseline {
    #[inline(always)]
    fn both<F: Fingerprint>(
        self,
        first: &Fingerprints,
        second: &Fingerprints,
        fingerprint: F,
    ) -> u32 {
        scalar(first, second, fingerprint)
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) use x86_64::{Avx2, Avx512};

#[cfg(target_arch = "x86_64")]
mod x86_64 {
    use std::arch::x86_64::*;

    use super::{Baseline, Compare, Fingerprint, Fingerprints};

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
                    let equal =
                        _mm256_cmpeq_epi32(fingerprints, _mm256_set1_epi32(fingerprint as i32));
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
                    _mm512_cmpeq_epi64_mask(fingerprints, _mm512_set1_epi64(fingerprint as i64))
                        .into()
                } else {
                    _mm512_cmpeq_epi32_mask(fingerprints, _mm512_set1_epi32(fingerprint as i32))
                        .into()
                }
            }
        }
    }
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
impl Compare for Baseline {
    #[inline(always)]
    fn both<F: Fingerprint>(
        self,
        first: &Fingerprints,
        second: &Fingerprints,
        fingerprint: F,
    ) -> u32 {
        use std::arch::aarch64::*;

        const BITS: [u16; 8] = [1, 2, 4, 8, 16, 32, 64, 128];
        let fingerprint: u64 = fingerprint.into();
        // SAFETY: NEON is enabled for the whole build, and `Fingerprints` is two aligned vectors.
        unsafe {
            // NEON has no move-mask: narrow to eight lanes, give each its bit, and add across.
            let mask = |low: uint32x4_t, high: uint32x4_t| {
                let lanes = vuzp1q_u16(vreinterpretq_u16_u32(low), vreinterpretq_u16_u32(high));
                u32::from(vaddvq_u16(vandq_u16(lanes, vld1q_u16(BITS.as_ptr()))))
            };
            if size_of::<F>() == 8 {
                let [first, second] = [first, second].map(|fingerprints| {
                    let halves = *std::ptr::from_ref(fingerprints).cast::<[uint64x2_t; 2]>();
                    let [low, high] = halves.map(|half| {
                        vreinterpretq_u32_u64(vceqq_u64(half, vdupq_n_u64(fingerprint)))
                    });
                    vuzp1q_u32(low, high)
                });
                mask(first, second)
            } else {
                let [first, second] = [first, second].map(|fingerprints| {
                    let halves = *std::ptr::from_ref(fingerprints).cast::<[uint32x4_t; 2]>();
                    let [low, high] =
                        halves.map(|half| vceqq_u32(half, vdupq_n_u32(fingerprint as u32)));
                    mask(low, high)
                });
                first | second << 8
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cpu::{Kernel, Level};
    use crate::hash::draws::Draws;

    /// Few distinct halves, so that fingerprints often match in one half only.
    fn check(compare: impl Compare) {
        let mut draws = Draws::new(1);
        let mut half = || [0, 1 << 31, u64::from(u32::MAX)][draws.word() as usize % 3];
        let mut fingerprint = || half() << 32 | half();
        for _ in 0..5000 {
            let [first, second] = [(); 2].map(|()| Fingerprints([(); 4].map(|()| fingerprint())));
            let wide = fingerprint();
            assert_eq!(
                compare.both(&first, &second, wide),
                scalar(&first, &second, wide)
            );
            assert_eq!(
                compare.both(&first, &second, wide as u32),
                scalar(&first, &second, wide as u32)
            );
            assert_eq!(
                compare.one(&first, wide),
                scalar(&first, &second, wide) % 16
            );
        }
    }

    #[test]
    fn every_kernel_agrees_with_a_scalar_loop() {
        for kernel in Kernel::available() {
            match kernel.level() {
                #[cfg(target_arch = "x86_64")]
                // SAFETY: the kernel proves CPU support.
                Level::Avx512 => check(unsafe { Avx512::new() }),
                #[cfg(target_arch = "x86_64")]
                // SAFETY: the kernel proves CPU support.
                Level::Avx2 => check(unsafe { Avx2::new() }),
                Level::Portable | Level::Neon => check(Baseline),
                #[cfg(not(target_arch = "x86_64"))]
                level => panic!("{level:?} is available on the wrong architecture"),
            }
        }
    }
}
