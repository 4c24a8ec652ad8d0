#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "aarch64")]
mod neon;

use super::draws::Draws;
use super::mersenne::{P, canonical, product};
use super::{HashFamily, Kernels};
use crate::cpu::Kernel;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use crate::cpu::Level;

/// (a_low · low32(x) + a_high · high32(x) + b) mod p, where p = 2^61 - 1.
///
/// **Guarantee:** 2-independent on all of `u64`, with values from 0 to p - 1. Reduced `mod m`, it
/// is 2-universal and (2, 4)-independent. The key is split because the textbook's (ax + b) mod p
/// gives x and x + p the same value.
///
/// That is enough for chaining and perfect hashing. Cuckoo hashing and linear probing need more,
/// and fail on dense keys for some seeds: use [`Tabulation`](super::Tabulation) there.
///
/// ```
/// use hashlab::hash::{HashFamily, MultiplyModPrime};
///
/// let function = MultiplyModPrime::from_coefficients(3, 5, 7);
/// assert_eq!(function.hash((2 << 32) + 10), 3 * 10 + 5 * 2 + 7);
/// ```
#[derive(Clone, Debug)]
pub struct MultiplyModPrime {
    /// a_low, a_high and b, each times 8: the two halves of the sum then divide at bit 61.
    scaled: [u64; 3],
}

impl MultiplyModPrime {
    /// The function with these coefficients, each taken modulo p.
    pub fn from_coefficients(a_low: u64, a_high: u64, b: u64) -> Self {
        MultiplyModPrime {
            scaled: [a_low, a_high, b].map(|coefficient| (coefficient % P) << 3),
        }
    }

    /// a_low, a_high and b.
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64", feature = "suite"))]
    #[inline]
    pub(crate) fn coefficients(&self) -> [u64; 3] {
        self.scaled.map(|scaled| scaled >> 3)
    }

    /// For a group of keys that a kernel's short cut is not sure of.
    #[cfg(target_arch = "x86_64")]
    #[cold]
    #[inline(never)]
    fn hash_again(&self, keys: &[u64], out: &mut [u64]) {
        super::family::hash_each(self, keys, out);
    }
}

/// Keeps the compiler from vectorising a loop of hashes. It would have to move every factor and
/// product between vector and scalar registers, which takes twice the instructions.
#[inline(always)]
#[cfg_attr(any(not(target_arch = "x86_64"), miri), expect(unused_mut))]
fn in_scalar_register(mut key: u64) -> u64 {
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    // SAFETY: there is no instruction.
    unsafe {
        std::arch::asm!("/* {0} */", inout(reg) key, options(pure, nomem, nostack, preserves_flags));
    }
    key
}

impl HashFamily for MultiplyModPrime {
    const BITS: u32 = 61;

    fn from_seed(seed: u64) -> Self {
        let mut draws = Draws::new(seed);
        Self::from_coefficients(draws.residue(), draws.residue(), draws.residue())
    }

    #[inline]
    fn hash(&self, key: u64) -> u64 {
        let ([a_low, a_high, b], key) = (self.scaled, in_scalar_register(key));
        let sum = product(a_low, key & 0xffff_ffff) + product(a_high, key >> 32) + u128::from(b);
        canonical((sum as u64 >> 3) + (sum >> 64) as u64)
    }

    fn hash_batch(&self, keys: &[u64], out: &mut [u64]) {
        self.hash_batch_with(Kernel::best(), keys, out);
    }
}

impl Kernels for MultiplyModPrime {
    #[cfg_attr(
        not(any(target_arch = "x86_64", target_arch = "aarch64")),
        expect(unused_variables)
    )]
    fn hash_vectors(&self, kernel: Kernel, keys: &[u64], out: &mut [u64]) -> usize {
        match kernel.level() {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: the kernel proves CPU support.
            Level::Avx512 => unsafe { avx512::hash(self, keys, out) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: the kernel proves CPU support.
            Level::Avx2 => unsafe { avx2::hash(self, keys, out) },
            #[cfg(target_arch = "aarch64")]
            // SAFETY: the kernel proves CPU support.
            Level::Neon => unsafe { neon::hash(self, keys, out) },
            _ => 0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::testing::{EDGE_RESIDUES, check_kernels, check_kernels_on, modulo};

    fn reference([a_low, a_high, b]: [u64; 3], key: u64) -> u64 {
        modulo(product(a_low, key % (1 << 32)) + product(a_high, key >> 32) + u128::from(b))
    }

    #[test]
    fn every_kernel_agrees_with_division() {
        for seed in 0..20 {
            let function = MultiplyModPrime::from_seed(seed);
            check_kernels(&function, |key| reference(function.coefficients(), key));
        }
    }

    #[test]
    fn extreme_and_unreduced_coefficients_are_right() {
        let edges = || EDGE_RESIDUES.into_iter().chain([P, u64::MAX]);
        for (a_low, a_high) in edges().flat_map(|a| edges().map(move |b| (a, b))) {
            for b in [0, 1, P - 1, u64::MAX] {
                let function = MultiplyModPrime::from_coefficients(a_low, a_high, b);
                check_kernels(&function, |key| reference([a_low, a_high, b], key));
            }
        }
    }

    /// Random keys never land beside a multiple of p, where a wrong quotient would show.
    #[test]
    fn results_beside_zero_and_p_are_canonical() {
        let mut draws = Draws::new(1);
        for _ in 0..150 {
            let (a_low, a_high, key) = (draws.residue(), draws.residue(), draws.bits());
            let near = (0..12)
                .map(|units| units << 42)
                .chain([1, 2, 1 << 31, 1 << 32, 1 << 33]);
            for wanted in near.flat_map(|distance| [distance, P - 1 - distance]) {
                let b = (wanted + P - reference([a_low, a_high, 0], key)) % P;
                let function = MultiplyModPrime::from_coefficients(a_low, a_high, b);
                check_kernels_on(&function, &[key; 64], |_| wanted);
            }
        }
    }

    /// The largest sum has the largest quotient, and one doubtful key must be enough.
    #[test]
    fn a_lone_result_beside_zero_is_right_at_any_place() {
        let (a, key) = (P - 1, u64::MAX);
        for (place, wanted) in (0..64).zip([0, 1, P - 1].into_iter().cycle()) {
            let b = (wanted + P - reference([a, a, 0], key)) % P;
            let function = MultiplyModPrime::from_coefficients(a, a, b);
            check_kernels_on(&function, &[key; 32], |_| wanted);

            let [a_low, a_high, _] = MultiplyModPrime::from_seed(place as u64).coefficients();
            let b = (wanted + P - reference([a_low, a_high, 0], key)) % P;
            let function = MultiplyModPrime::from_coefficients(a_low, a_high, b);
            let mut keys = [1; 64];
            keys[place] = key;
            check_kernels_on(&function, &keys, |key| reference([a_low, a_high, b], key));
        }
    }
}
