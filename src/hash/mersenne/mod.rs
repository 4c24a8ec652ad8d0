//! Arithmetic modulo p = 2^61 - 1. Since 2^61 is 1 there, high bits fold onto low ones and nothing
//! is ever divided.

#[cfg(target_arch = "x86_64")]
pub(super) mod ifma;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) mod lanes;

pub(crate) const P: u64 = (1 << 61) - 1;

/// The residue of a value below 2p.
#[inline(always)]
pub(crate) fn canonical(value: u64) -> u64 {
    value.min(value.wrapping_sub(P))
}

/// A congruent value below 2^61 + 8.
#[inline(always)]
pub(crate) fn fold(value: u64) -> u64 {
    (value & P) + (value >> 61)
}

/// A congruent value of at most p + value / 2^61, which must fit in 64 bits.
#[inline(always)]
pub(crate) fn fold_wide(value: u128) -> u64 {
    (value as u64 & P) + (value >> 61) as u64
}

/// The residue of a value below 2^124.
#[inline(always)]
pub(crate) fn reduce(value: u128) -> u64 {
    canonical(fold(fold_wide(value)))
}

#[inline(always)]
pub(crate) fn product(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// The residue of ab + c, for residues a, b and c.
#[inline(always)]
pub(crate) fn multiply_add(a: u64, b: u64, c: u64) -> u64 {
    canonical(fold_wide(product(a, b) + u128::from(c)))
}

/// 1, base, base^2 and so on.
pub(crate) fn powers(base: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(1), move |&power| Some(multiply_add(power, base, 0)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::testing::{EDGE_RESIDUES, modulo};

    #[test]
    fn agrees_with_division_at_the_edges() {
        for a in EDGE_RESIDUES {
            for b in EDGE_RESIDUES {
                for c in EDGE_RESIDUES {
                    let exact = product(a, b) + u128::from(c);
                    assert_eq!(multiply_add(a, b, c), modulo(exact));
                    assert_eq!(reduce(3 * exact), modulo(3 * exact));
                }
            }
        }
        assert_eq!(reduce((1 << 124) - 1), modulo((1 << 124) - 1));
        assert_eq!(reduce(P.into()), 0);
    }
}
