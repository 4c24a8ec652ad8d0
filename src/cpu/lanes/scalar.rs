//! One lane, for targets without vectors.

const LOW: u64 = u32::MAX as u64;

#[derive(Clone, Copy)]
pub(crate) struct Scalar(u64);

impl Scalar {
    #[inline]
    pub(crate) fn zero() -> Self {
        Scalar(0)
    }
}

impl super::Lanes for Scalar {
    const COUNT: usize = 1;

    #[inline(always)]
    fn splat(self, value: u64) -> Self {
        Scalar(value)
    }

    #[inline(always)]
    fn load(self, values: &[u64]) -> Self {
        Scalar(values[0])
    }

    #[inline(always)]
    fn load_bytes(self, bytes: &[u8]) -> Self {
        Scalar(u64::from_le_bytes(bytes.as_chunks().0[0]))
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Scalar(self.0.wrapping_add(other.0))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Scalar(self.0 & other.0)
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Scalar(self.0 ^ other.0)
    }

    #[inline(always)]
    fn add_halves(self, other: Self) -> Self {
        Scalar((self.0 & !LOW).wrapping_add(other.0 & !LOW) | (self.0.wrapping_add(other.0) & LOW))
    }

    #[inline(always)]
    fn shift_left<const BITS: i32>(self) -> Self {
        Scalar(self.0 << BITS)
    }

    #[inline(always)]
    fn shift_right<const BITS: i32>(self) -> Self {
        Scalar(self.0 >> BITS)
    }

    #[inline(always)]
    fn multiply_low_halves(self, other: Self) -> Self {
        Scalar((self.0 & LOW) * (other.0 & LOW))
    }

    #[inline(always)]
    fn multiply_halves(self) -> Self {
        Scalar((self.0 & LOW) * (self.0 >> 32))
    }

    #[inline(always)]
    fn store(self, values: &mut [u64]) {
        values[0] = self.0;
    }

    #[inline(always)]
    fn sum(self) -> u64 {
        self.0
    }
}
