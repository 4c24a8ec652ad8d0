//! The arithmetic on vectors that multiply only 32 bits by 32.

use super::P;
use crate::cpu::lanes::Lanes;

/// A residue in every lane, split so that two products with 32-bit values add without overflow.
#[derive(Clone, Copy)]
pub(crate) struct Coefficient<L> {
    low_30: L,
    high_31: L,
}

/// A residue's low 30 bits and its high 31.
#[inline(always)]
pub(crate) fn parts(residue: u64) -> [u32; 2] {
    [residue as u32 % (1 << 30), (residue >> 30) as u32]
}

impl<L: Lanes> Coefficient<L> {
    #[inline(always)]
    pub(crate) fn new(lanes: L, residue: u64) -> Self {
        let [low, high] = parts(residue);
        Self::from_parts([lanes.splat(low.into()), lanes.splat(high.into())])
    }

    /// From a residue's [`parts`], each in the low half of every lane.
    #[inline(always)]
    pub(crate) fn from_parts([low_30, high_31]: [L; 2]) -> Self {
        Coefficient { low_30, high_31 }
    }

    /// The product with the low 32 bits of each lane.
    #[inline(always)]
    pub(crate) fn times(self, small: L) -> Split<L> {
        Split {
            low: small.multiply_low_halves(self.low_30),
            high: small.multiply_low_halves(self.high_31),
        }
    }
}

/// The number low + high * 2^30.
#[derive(Clone, Copy)]
pub(crate) struct Split<L> {
    low: L,
    high: L,
}

impl<L: Lanes> Split<L> {
    #[inline(always)]
    pub(crate) fn add(self, other: Self) -> Self {
        Split {
            low: self.low.add(other.low),
            high: self.high.add(other.high),
        }
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(crate) fn plus(self, residue: L) -> Self {
        Split {
            low: self.low.add(residue),
            high: self.high,
        }
    }

    /// The number's low 64 bits, and the number over 2^61. It must be below 2^94.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(crate) fn cut(self) -> (L, L) {
        let over_2_30 = self.high.add(self.low.shift_right::<30>());
        let low_64 = self.low.add(self.high.shift_left::<30>());
        (low_64, over_2_30.shift_right::<31>())
    }

    /// A congruent value below low + 2^61 + 2^33.
    #[inline(always)]
    pub(crate) fn join(self) -> L {
        let kept = self.high.shift_left::<30>().and(self.high.splat(P));
        self.low.add(kept).add(self.high.shift_right::<31>())
    }
}

/// A congruent value below 2^61 + 8.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn fold<L: Lanes>(value: L) -> L {
    value.and(value.splat(P)).add(value.shift_right::<61>())
}

/// The residue of a value below 2^64 - 8, with no unsigned comparison, which AVX2 lacks.
#[inline(always)]
pub(crate) fn reduce<L: Lanes>(value: L) -> L {
    let rounded_up = value.add(value.splat(1)).add(value.shift_right::<61>());
    let quotient = rounded_up.shift_right::<61>();
    value.add(quotient).and(value.splat(P))
}

/// A value congruent to ab + c and below 2^64 - 8, for folded a, b and c.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn multiply_add<L: Lanes>(a: L, b: L, c: L) -> L {
    let low_31 = a.splat((1 << 31) - 1);
    let (a0, a1) = (a.and(low_31), a.shift_right::<31>());
    let (b0, b1) = (b.and(low_31), b.shift_right::<31>());
    // The top product has weight 2^62, which is 2.
    let outer = a0
        .multiply_low_halves(b0)
        .add(a1.multiply_low_halves(b1.add(b1)));
    let middle = a0.multiply_low_halves(b1).add(a1.multiply_low_halves(b0));
    let middle = middle
        .shift_left::<31>()
        .and(a.splat(P))
        .add(middle.shift_right::<30>());
    outer.add(c).add(middle)
}

/// Maps whole groups of `UNROLL` vectors, and returns how many keys that covered.
#[inline(always)]
pub(crate) fn map_keys<L: Lanes, const UNROLL: usize>(
    lanes: L,
    keys: &[u64],
    out: &mut [u64],
    hash: impl Fn([L; UNROLL]) -> [L; UNROLL],
) -> usize {
    let group = UNROLL * L::COUNT;
    for (keys, out) in keys.chunks_exact(group).zip(out.chunks_exact_mut(group)) {
        let mut vectors = [lanes; UNROLL];
        for (vector, keys) in vectors.iter_mut().zip(keys.chunks_exact(L::COUNT)) {
            *vector = lanes.load(keys);
        }
        for (vector, out) in hash(vectors)
            .into_iter()
            .zip(out.chunks_exact_mut(L::COUNT))
        {
            vector.store(out);
        }
    }
    keys.len() - keys.len() % group
}
