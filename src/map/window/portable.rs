//! A window in two ordinary words, for either byte order.

use super::{NO_SLOT, OVERFLOW_MARK, Offsets, TAG_BITS, Tag, WIDTH};

const fn repeated(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

pub(in crate::map) type Matches = Offsets<u16>;

/// Sixteen tags without their overflow marks.
#[derive(Clone, Copy)]
pub(crate) struct Window([u64; 2]);

impl Window {
    #[inline(always)]
    pub(in crate::map) fn new(bytes: [u8; WIDTH]) -> Window {
        let both = u128::from_le_bytes(bytes);
        Window([both as u64, (both >> 64) as u64].map(|word| word & repeated(TAG_BITS)))
    }

    #[inline(always)]
    pub(in crate::map) fn matching(self, tag: Tag) -> Matches {
        let differences = Window(self.0.map(|word| word ^ repeated(tag.byte())));
        Offsets(!differences.above(0))
    }

    #[inline(always)]
    pub(in crate::map) fn empty(self) -> Matches {
        self.matching(Tag(0))
    }

    /// Bit `i` says whether slot `i` holds an entry.
    #[inline(always)]
    pub(in crate::map) fn occupied(self) -> u16 {
        self.above(NO_SLOT)
    }

    /// The addition carries into the spare top bit of each byte that exceeds `limit`, and never
    /// into the next byte. The multiplication gathers those eight bits.
    #[inline(always)]
    fn above(self, limit: u8) -> u16 {
        u16::from_le_bytes(self.0.map(|word| {
            let carries = (word + repeated(TAG_BITS - limit)) & repeated(OVERFLOW_MARK);
            (carries.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u8
        }))
    }
}
