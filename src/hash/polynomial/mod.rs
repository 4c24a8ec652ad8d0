#[cfg(target_arch = "x86_64")]
mod vector;

use super::draws::Draws;
use super::mersenne::{canonical, fold, fold_wide, multiply_add, product};
use super::{HashFamily, Kernels};
use crate::cpu::Kernel;
#[cfg(target_arch = "x86_64")]
use crate::cpu::Level;

const LOW_60: u64 = (1 << 60) - 1;

/// A polynomial with `K` random coefficients, modulo p = 2^61 - 1.
///
/// **Guarantee:** K-independent on keys below 2^60, with values from 0 to p - 1; reduced `mod m`,
/// (K, 2)-independent when p ≥ 2Km.
///
/// The field is smaller than `u64`, so a key x first becomes (x mod 2^60) + r · (x >> 60) for a
/// random r. Two keys meet there with probability at most 1/p. The values of any K distinct `u64`
/// keys are therefore independent except with probability K(K - 1)/2p, and a pair collides with
/// probability at most 2/p (for K ≥ 2).
///
/// ```
/// use hashlab::hash::{HashFamily, Polynomial};
///
/// // Five-fold independence is what linear probing needs.
/// let function = Polynomial::<5>::from_seed(1);
/// assert!(function.hash(u64::MAX) < (1 << 61) - 1);
/// ```
#[derive(Clone, Debug)]
pub struct Polynomial<const K: usize> {
    /// Highest degree first.
    coefficients: [u64; K],
    /// r times each value of a key's top four bits.
    top_terms: [u64; 16],
}

impl<const K: usize> Polynomial<K> {
    fn new(coefficients: [u64; K], r: u64) -> Self {
        const { assert!(K > 0, "a polynomial needs a coefficient") };
        Polynomial {
            coefficients,
            top_terms: std::array::from_fn(|top| multiply_add(r, top as u64, 0)),
        }
    }
}

impl<const K: usize> HashFamily for Polynomial<K> {
    const BITS: u32 = 61;

    fn from_seed(seed: u64) -> Self {
        let mut draws = Draws::new(seed);
        let r = draws.residue();
        Self::new(std::array::from_fn(|_| draws.residue()), r)
    }

    #[inline]
    fn hash(&self, key: u64) -> u64 {
        let x = canonical((key & LOW_60) + self.top_terms[(key >> 60) as usize]);
        let mut value = self.coefficients[0];
        for (step, &coefficient) in self.coefficients[1..].iter().enumerate() {
            // A step adds at most 2^62, so a fold after every third keeps the value in 64 bits.
            value = fold_wide(product(value, x)) + coefficient;
            if step % 3 == 2 {
                value = fold(value);
            }
        }
        canonical(fold(value))
    }

    fn hash_batch(&self, keys: &[u64], out: &mut [u64]) {
        self.hash_batch_with(Kernel::best(), keys, out);
    }
}

impl<const K: usize> Kernels for Polynomial<K> {
    // No NEON kernel: llvm-mca estimates a gain on Neoverse N1, a tie on V1, and losses on N2 and V2.
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
    fn hash_vectors(&self, kernel: Kernel, keys: &[u64], out: &mut [u64]) -> usize {
        match kernel.level() {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: the kernel proves CPU support.
            Level::Avx512 => unsafe { vector::avx512(self, keys, out) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: the kernel proves CPU support.
            Level::Avx2 => unsafe { vector::avx2(self, keys, out) },
            _ => 0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::testing::{EDGE_RESIDUES, check_kernels, modulo};

    fn check<const K: usize>() {
        let drawn = (0..4).map(Polynomial::<K>::from_seed);
        let extreme = EDGE_RESIDUES
            .into_iter()
            .flat_map(|c| EDGE_RESIDUES.map(|r| Polynomial::new([c; K], r)));
        for function in drawn.chain(extreme) {
            let r = function.top_terms[1];
            check_kernels(&function, |key| {
                let x = modulo(u128::from(key % (1 << 60)) + product(r, key >> 60));
                let step = |value, &c| modulo(product(value, x) + u128::from(c));
                function.coefficients.iter().fold(0, step)
            });
        }
    }

    #[test]
    fn every_kernel_agrees_with_division() {
        check::<1>();
        check::<2>();
        check::<3>();
        check::<4>();
        check::<5>();
        check::<8>();
        check::<32>();
    }
}
