//! A window in one SSE2 register.

#[cfg(target_arch = "x86")]
use std::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use super::{NO_SLOT, Offsets, Tag, WIDTH};

pub(in crate::map) type Matches = Offsets<u16>;

/// Sixteen tags, each doubled. That drops its overflow mark, and unlike a mask loads no constant.
#[derive(Clone, Copy)]
pub(crate) struct Window(__m128i);

impl Window {
    #[inline(always)]
    pub(in crate::map) fn new(bytes: [u8; WIDTH]) -> Window {
        // SAFETY: this file is compiled only with SSE2, and any 16 bytes are a vector.
        unsafe {
            let bytes = std::mem::transmute::<[u8; WIDTH], __m128i>(bytes);
            Window(_mm_add_epi8(bytes, bytes))
        }
    }

    #[inline(always)]
    pub(in crate::map) fn matching(self, tag: Tag) -> Matches {
        // SAFETY: this file is compiled only with SSE2.
        let bits =
            unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(self.0, _mm_set1_epi32(tag.0 as i32))) };
        Offsets(bits as u16)
    }

    #[inline(always)]
    pub(in crate::map) fn empty(self) -> Matches {
        self.matching(Tag(0))
    }

    /// Bit `i` says whether slot `i` holds an entry.
    #[inline(always)]
    pub(in crate::map) fn occupied(self) -> u16 {
        // Anything above a doubled `NO_SLOT` reaches the top bit.
        const LIFT: i8 = i8::MAX - 2 * NO_SLOT as i8;
        // SAFETY: this file is compiled only with SSE2.
        unsafe { _mm_movemask_epi8(_mm_adds_epu8(self.0, _mm_set1_epi8(LIFT))) as u16 }
    }
}
