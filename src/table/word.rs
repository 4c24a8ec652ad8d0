//! The integers that tables store and compare in place of keys.

/// `u32` or `u64`. Zero marks an empty slot.
pub trait Word: Copy + Eq + Into<u64> + Send + Sync + 'static {
    const ZERO: &'static Self;
    const ONE: Self;
}

impl Word for u32 {
    const ZERO: &'static u32 = &0;
    const ONE: u32 = 1;
}

impl Word for u64 {
    const ZERO: &'static u64 = &0;
    const ONE: u64 = 1;
}
