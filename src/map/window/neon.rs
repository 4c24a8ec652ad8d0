//! A window in one NEON register.

use std::arch::aarch64::*;

use super::{NO_SLOT, Offsets, Tag, WIDTH};

pub(in crate::map) type Matches = Offsets<u64>;

/// Sixteen tags, each doubled. That drops its overflow mark, and unlike a mask loads no constant.
#[derive(Clone, Copy)]
pub(crate) struct Window(uint8x16_t);

impl Window {
    #[inline(always)]
    pub(in crate::map) fn new(bytes: [u8; WIDTH]) -> Window {
        // SAFETY: this file is compiled only with NEON, and the array has the 16 bytes read.
        unsafe { Window(vshlq_n_u8::<1>(vld1q_u8(bytes.as_ptr()))) }
    }

    /// NEON cannot gather one bit a byte in one step, but a narrowing shift keeps four.
    #[inline(always)]
    pub(in crate::map) fn matching(self, tag: Tag) -> Matches {
        // SAFETY: this file is compiled only with NEON.
        let nibbles = unsafe {
            let equal = vceqq_u8(self.0, vreinterpretq_u8_u32(vdupq_n_u32(tag.0)));
            let narrowed = vshrn_n_u16::<4>(vreinterpretq_u16_u8(equal));
            vget_lane_u64::<0>(vreinterpret_u64_u8(narrowed))
        };
        Offsets(nibbles & 0x1111_1111_1111_1111)
    }

    #[inline(always)]
    pub(in crate::map) fn empty(self) -> Matches {
        self.matching(Tag(0))
    }

    /// Bit `i` says whether slot `i` holds an entry.
    #[inline(always)]
    pub(in crate::map) fn occupied(self) -> u16 {
        // SAFETY: this file is compiled only with NEON.
        unsafe {
            let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let bits = vandq_u8(vcgtq_u8(self.0, vdupq_n_u8(2 * NO_SLOT)), weights);
            u16::from_le_bytes([vaddv_u8(vget_low_u8(bits)), vaddv_u8(vget_high_u8(bits))])
        }
    }
}
