//! The integers that tables store and compare in place of keys.
//!
//! An integer key is its own fingerprint. A text key's is a hash of it, which other keys may share.

/// `u32` or `u64`. Zero marks an empty slot.
pub trait Fingerprint: Copy + Eq + Into<u64> + Send + Sync + 'static {
    /// A bit for each of these fingerprints in 64 bytes.
    type Mask: Copy + Into<u64>;
    const ZERO: &'static Self;
    const ONE: Self;

    /// The inverse of `into`.
    fn narrow(wide: u64) -> Self;
    fn mask(bits: u32) -> Self::Mask;
}

impl Fingerprint for u32 {
    type Mask = u16;
    const ZERO: &'static u32 = &0;
    const ONE: u32 = 1;

    #[inline(always)]
    fn narrow(wide: u64) -> u32 {
        wide as u32
    }

    #[inline(always)]
    fn mask(bits: u32) -> u16 {
        bits as u16
    }
}

impl Fingerprint for u64 {
    type Mask = u8;
    const ZERO: &'static u64 = &0;
    const ONE: u64 = 1;

    #[inline(always)]
    fn narrow(wide: u64) -> u64 {
        wide
    }

    #[inline(always)]
    fn mask(bits: u32) -> u8 {
        bits as u8
    }
}
