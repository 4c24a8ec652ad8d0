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

/// Each is two buckets and the fingerprint to find in them.
type FourLookups<'a, F> = [([&'a Fingerprints; 2], F); 4];

#[inline(always)]
fn one_by_one<F: Fingerprint>(compare: impl Compare, lookups: FourLookups<F>) -> [F::Mask; 4] {
    let mut masks = [F::mask(0); 4];
    for index in 0..4 {
        let ([first, second], wanted) = lookups[index];
        masks[index] = F::mask(compare.both(first, second, wanted));
    }
    masks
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

    /// [`Self::both`] for four lookups.
    #[inline(always)]
    fn four<F: Fingerprint>(self, lookups: FourLookups<F>) -> [F::Mask; 4] {
        one_by_one(self, lookups)
    }

    /// The trailing zeros of a mask that is not zero, in a form that this instruction set can work
    /// out for several masks at once.
    #[inline(always)]
    fn lowest_bit_in_vector_loop(mask: u64) -> usize {
        mask.trailing_zeros() as usize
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
mod x86_64;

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
    fn check<C: Compare>(compare: C) {
        for mask in 1..1 << 16 {
            assert_eq!(
                C::lowest_bit_in_vector_loop(mask),
                mask.trailing_zeros() as usize
            );
        }
        let mut draws = Draws::new(1);
        let mut half = || [0, 1 << 31, u64::from(u32::MAX)][draws.bits() as usize % 3];
        let mut fingerprint = || half() << 32 | half();
        for _ in 0..5000 {
            let [first, second] = [(); 2].map(|()| Fingerprints([(); 4].map(|()| fingerprint())));
            let wide = fingerprint();
            let pairs = [
                [&first, &second],
                [&second, &first],
                [&first; 2],
                [&second; 2],
            ];
            let lookups = pairs.map(|pair| (pair, fingerprint()));
            let expected = lookups.map(|([first, second], wanted)| scalar(first, second, wanted));
            assert_eq!(compare.four(lookups).map(u32::from), expected);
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
