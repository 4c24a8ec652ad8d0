//! Tags, and comparing a window of them at once.
//!
//! Each slot has one byte. Its low seven bits are [`EMPTY`], [`NO_SLOT`] or the [`Tag`] of the
//! entry in it. Its top bit is the [`OVERFLOW_MARK`], which belongs to the window that starts there
//! and not to the entry.

#[cfg_attr(
    all(
        any(target_arch = "x86", target_arch = "x86_64"),
        target_feature = "sse2"
    ),
    path = "sse2.rs"
)]
#[cfg_attr(
    all(
        target_arch = "aarch64",
        target_feature = "neon",
        target_endian = "little",
        not(miri)
    ),
    path = "neon.rs"
)]
#[cfg_attr(
    not(any(
        all(
            any(target_arch = "x86", target_arch = "x86_64"),
            target_feature = "sse2"
        ),
        all(
            target_arch = "aarch64",
            target_feature = "neon",
            target_endian = "little",
            not(miri)
        )
    )),
    path = "portable.rs"
)]
mod native;
#[cfg(test)]
#[allow(clippy::duplicate_mod, reason = "tested on every target")]
mod portable;

pub(super) use native::{Matches, Window};

/// The number of slots in a window.
pub(super) const WIDTH: usize = 16;

pub(super) const EMPTY: u8 = 0;
/// Pads the windows that reach past the last slot. It is neither empty nor any key's tag.
pub(super) const NO_SLOT: u8 = 1;
/// Says that a key found no room in the window that starts here, and lies further on.
pub(super) const OVERFLOW_MARK: u8 = 0x80;
pub(super) const TAG_BITS: u8 = !OVERFLOW_MARK;

/// Seven bits of a hash, from 2 to 127. They are doubled, as a window's are, and repeated in four bytes.
#[derive(Clone, Copy)]
pub(super) struct Tag(u32);

impl Tag {
    /// One load skips the two reserved values and does half of the broadcast.
    const ALL: &[u32; 128] = &{
        let mut tags = [0; 128];
        let mut bits = 0;
        while bits < 128 {
            let tag = if bits <= NO_SLOT { NO_SLOT + 1 } else { bits };
            tags[bits as usize] = u32::from_ne_bytes([2 * tag; 4]);
            bits += 1;
        }
        tags
    };

    /// The top bits of a `usize`, since some hashers fill no more than that.
    #[inline(always)]
    pub(super) fn of(hash: u64) -> Tag {
        Tag(Tag::ALL[hash as usize >> (usize::BITS - 7)])
    }

    /// As [`of`](Self::of), with three more instructions and no load. In a loop that writes to the
    /// table, loads queue behind the stores, and so cost more than that.
    #[inline(always)]
    pub(super) fn computed(hash: u64) -> Tag {
        let bits = (hash as usize >> (usize::BITS - 7)) as u8;
        Tag(u32::from(bits.max(NO_SLOT + 1)) * 0x0202_0202)
    }

    /// From the byte of an occupied slot.
    #[inline(always)]
    pub(super) fn in_byte(byte: u8) -> Tag {
        Tag(u32::from_ne_bytes([byte << 1; 4]))
    }

    #[inline(always)]
    pub(super) fn byte(self) -> u8 {
        self.0 as u8 >> 1
    }
}

/// Some offsets in a window, lowest first. The word has the same number of bits for each.
#[derive(Clone, Copy)]
pub(super) struct Offsets<Word>(Word);

macro_rules! offsets_in {
    ($($word:ty),*) => {$(
        #[allow(dead_code, reason = "each target uses one word")]
        impl Offsets<$word> {
            #[inline(always)]
            pub(super) fn first(self) -> Option<usize> {
                let bit = std::num::NonZero::new(self.0)?.trailing_zeros();
                Some(bit as usize / (<$word>::BITS as usize / WIDTH))
            }

            #[inline(always)]
            pub(super) fn without_first(self) -> Self {
                Offsets(self.0 & self.0.wrapping_sub(1))
            }
        }
    )*};
}

offsets_in!(u16, u64);

#[cfg(test)]
mod tests {
    use super::*;

    macro_rules! listed {
        ($offsets:expr) => {
            std::iter::successors(Some($offsets), |rest| Some(rest.without_first()))
                .map_while(|rest| rest.first())
                .collect::<Vec<usize>>()
        };
    }

    fn reference(bytes: &[u8; WIDTH], wanted: impl Fn(u8) -> bool) -> Vec<usize> {
        (0..WIDTH).filter(|&i| wanted(bytes[i] & 0x7f)).collect()
    }

    fn tag_of_top_bits(bits: u8) -> Tag {
        Tag::of(u64::from(bits) << (usize::BITS - 7))
    }

    macro_rules! agrees_with_the_reference {
        ($test:ident, $window:ty) => {
            #[test]
            fn $test() {
                let mut random = 1u64;
                for top_bits in 0..128 {
                    let tag = tag_of_top_bits(top_bits);
                    // Neighbouring values are where a borrow between bytes would show.
                    let near = [0, 1, 2, 0x7f, tag.byte(), tag.byte() ^ 1, tag.byte() - 1];
                    for _ in 0..40 {
                        let bytes: [u8; WIDTH] = std::array::from_fn(|_| {
                            random = random.wrapping_mul(6364136223846793005).wrapping_add(1);
                            near[(random >> 40) as usize % near.len()] | (random >> 56) as u8 & 0x80
                        });
                        let window = <$window>::new(bytes);
                        let matching = reference(&bytes, |byte| byte == tag.byte());
                        assert_eq!(listed!(window.matching(tag)), matching);
                        assert_eq!(listed!(window.empty()), reference(&bytes, |byte| byte == 0));
                        let occupied = Offsets(window.occupied());
                        assert_eq!(listed!(occupied), reference(&bytes, |byte| byte > 1));
                    }
                }
            }
        };
    }

    agrees_with_the_reference!(this_targets_window_agrees_with_the_reference, Window);
    agrees_with_the_reference!(portable_window_agrees_with_the_reference, portable::Window);

    #[test]
    fn no_tag_is_a_reserved_value_and_both_ways_give_the_same() {
        for top_bits in 0..128 {
            let tag = tag_of_top_bits(top_bits);
            assert!((2..=127).contains(&tag.byte()));
            assert_eq!(
                Tag::computed(u64::from(top_bits) << (usize::BITS - 7)).0,
                tag.0
            );
        }
    }
}
