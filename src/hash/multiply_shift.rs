use super::draws::Draws;
use super::{HashFamily, Kernels, Shape};
use crate::cpu::Kernel;

/// Dietzfelbinger's multiply-shift: ax mod 2^64, for a random odd a.
///
/// **Guarantee:** the top l bits of two distinct keys agree with probability at most 2/2^l. Take
/// them with `hash >> (64 - l)`. The low bits promise nothing, so never reduce with `%` or a mask.
///
/// ```
/// use hashlab::hash::{HashFamily, MultiplyShift};
///
/// let bucket = MultiplyShift::from_seed(1).hash(42) >> (64 - 10);
/// assert!(bucket < 1024);
/// ```
#[derive(Clone, Debug)]
pub struct MultiplyShift {
    multiplier: u64,
}

impl HashFamily for MultiplyShift {
    const BITS: u32 = 64;
    const SHAPE: Shape = Shape::TopBits;

    fn from_seed(seed: u64) -> Self {
        MultiplyShift {
            multiplier: Draws::new(seed).bits() | 1,
        }
    }

    #[inline]
    fn hash(&self, key: u64) -> u64 {
        self.multiplier.wrapping_mul(key)
    }

    fn hash_batch(&self, keys: &[u64], out: &mut [u64]) {
        self.hash_batch_with(Kernel::best(), keys, out);
    }
}

impl Kernels for MultiplyShift {
    // Only AVX-512 has a 64-bit vector multiply.
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
    fn hash_vectors(&self, kernel: Kernel, keys: &[u64], out: &mut [u64]) -> usize {
        #[cfg(target_arch = "x86_64")]
        if kernel.level() == crate::cpu::Level::Avx512 {
            // SAFETY: the kernel proves CPU support.
            return unsafe { avx512(self.multiplier, keys, out) };
        }
        0
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512dq")]
fn avx512(multiplier: u64, keys: &[u64], out: &mut [u64]) -> usize {
    for (hash, key) in out.iter_mut().zip(keys) {
        *hash = multiplier.wrapping_mul(*key);
    }
    keys.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::mersenne::product;
    use crate::hash::testing::check_kernels;

    #[test]
    fn every_kernel_multiplies_by_an_odd_number() {
        for seed in 0..20 {
            let function = MultiplyShift::from_seed(seed);
            assert_eq!(function.multiplier % 2, 1);
            check_kernels(&function, |key| {
                (product(function.multiplier, key) % (1 << 64)) as u64
            });
        }
    }
}
