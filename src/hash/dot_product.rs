use super::draws::Draws;
use super::mersenne::{product, reduce};

/// The dot product of a key's 32-bit halves with random coefficients, modulo p = 2^61 - 1.
///
/// **Guarantee:** 1-universal on keys of `N` integers: two distinct keys collide with probability
/// exactly 1/p. Reduced to a number of buckets, it is 2-universal. The key of all zeros always
/// hashes to 0.
///
/// ```
/// use hashlab::hash::DotProduct;
///
/// let triples = DotProduct::<3>::from_seed(1);
/// assert_ne!(triples.hash(&[1, 2, 3]), triples.hash(&[3, 2, 1]));
///
/// let ids = DotProduct::<2>::from_seed(1);
/// assert_eq!(ids.hash_u128(5 << 64 | 9), ids.hash(&[9, 5]));
/// ```
#[derive(Clone, Debug)]
pub struct DotProduct<const N: usize> {
    /// For the low and the high half of each integer.
    coefficients: [[u64; 2]; N],
}

impl<const N: usize> DotProduct<N> {
    /// Draws a function. A seed gives the same one on every machine and in every release.
    pub fn from_seed(seed: u64) -> Self {
        const { assert!(N < 1 << 30, "the sum of products must stay below 2^124") };
        let mut draws = Draws::new(seed);
        DotProduct {
            coefficients: std::array::from_fn(|_| [draws.residue(), draws.residue()]),
        }
    }

    /// Hashes one key to a value from 0 to p - 1.
    #[inline]
    pub fn hash(&self, key: &[u64; N]) -> u64 {
        let terms = self
            .coefficients
            .iter()
            .zip(key)
            .map(|(&[low, high], &integer)| {
                product(low, integer & 0xffff_ffff) + product(high, integer >> 32)
            });
        reduce(terms.sum())
    }
}

impl DotProduct<2> {
    /// Hashes a 128-bit id as its low 64 bits followed by its high 64.
    #[inline]
    pub fn hash_u128(&self, key: u128) -> u64 {
        self.hash(&[key as u64, (key >> 64) as u64])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::mersenne::P;
    use crate::hash::testing::{awkward_keys, modulo};

    #[test]
    fn agrees_with_division() {
        let largest = DotProduct {
            coefficients: [[P - 1; 2]; 5],
        };
        for function in [DotProduct::from_seed(1), largest] {
            for key in awkward_keys()
                .as_chunks::<5>()
                .0
                .iter()
                .chain([&[u64::MAX; 5]])
            {
                let halves = key
                    .iter()
                    .flat_map(|integer| [integer % (1 << 32), integer >> 32]);
                let expected = halves
                    .zip(function.coefficients.as_flattened())
                    .fold(0, |sum, (half, &a)| {
                        modulo(u128::from(sum) + product(half, a))
                    });
                assert_eq!(function.hash(key), expected);
            }
        }
    }
}
