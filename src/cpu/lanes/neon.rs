//! Two lanes, with NEON.

use std::arch::aarch64::*;

use super::bytes::ByteLanes;

#[derive(Clone, Copy)]
pub(crate) struct Neon(uint64x2_t);

impl Neon {
    #[inline]
    #[target_feature(enable = "neon")]
    pub(crate) fn zero() -> Self {
        Neon(vdupq_n_u64(0))
    }

    #[inline(always)]
    fn bytes(self) -> uint8x16_t {
        // SAFETY: `self` proves CPU support.
        unsafe { vreinterpretq_u8_u64(self.0) }
    }
}

impl super::Lanes for Neon {
    const COUNT: usize = 2;

    intrinsic_methods! {
        fn splat(self, value: u64) = vdupq_n_u64(value);
        fn load(self, values: &[u64]) = vld1q_u64(values[..2].as_ptr());
        fn add(self, other: Self) = vaddq_u64(self.0, other.0);
        fn and(self, other: Self) = vandq_u64(self.0, other.0);
        fn load_bytes(self, bytes: &[u8]) = vreinterpretq_u64_u8(vld1q_u8(bytes[..16].as_ptr()));
        fn xor(self, other: Self) = veorq_u64(self.0, other.0);
        fn add_halves(self, other: Self) = vreinterpretq_u64_u32(
            vaddq_u32(vreinterpretq_u32_u64(self.0), vreinterpretq_u32_u64(other.0))
        );
        fn multiply_halves(self) = vmull_u32(vmovn_u64(self.0), vshrn_n_u64::<32>(self.0));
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

    #[inline(always)]
    fn sum(self) -> u64 {
        // SAFETY: `self` proves CPU support.
        unsafe { vaddvq_u64(self.0) }
    }
}

impl ByteLanes for Neon {
    intrinsic_methods! {
        fn look_up(self, table: &[u8; 16]) =
            vreinterpretq_u64_u8(vqtbl1q_u8(vld1q_u8(table.as_ptr()), self.bytes()));
        fn interleave_low(self, other: Self) =
            vreinterpretq_u64_u8(vzip1q_u8(self.bytes(), other.bytes()));
        fn interleave_high(self, other: Self) =
            vreinterpretq_u64_u8(vzip2q_u8(self.bytes(), other.bytes()));
        fn high_nibbles(self) = vreinterpretq_u64_u8(vshrq_n_u8::<4>(self.bytes()));
    }
}
