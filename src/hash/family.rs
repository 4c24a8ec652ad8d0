use crate::cpu::Kernel;

/// A family of functions on `u64` keys. A value is one function drawn from it.
///
/// ```
/// use hashlab::hash::{HashFamily, Tabulation};
///
/// let function = Tabulation::from_seed(7);
/// let mut hashes = [0; 3];
/// function.hash_batch(&[10, 20, 30], &mut hashes);
/// assert_eq!(hashes[1], function.hash(20));
/// ```
pub trait HashFamily: Clone {
    /// The width of the result: 64, or 61 for families modulo the prime.
    const BITS: u32;

    #[doc(hidden)]
    const SHAPE: Shape = Shape::Uniform;

    /// Draws a function. A seed gives the same one on every machine and in every release.
    ///
    /// The proofs assume truly random coefficients; these come from xoshiro256++.
    fn from_seed(seed: u64) -> Self;

    /// Hashes one key.
    fn hash(&self, key: u64) -> u64;

    /// Hashes each key into the same position of `out`, with the same results as [`Self::hash`].
    ///
    /// # Panics
    /// If the slices differ in length.
    fn hash_batch(&self, keys: &[u64], out: &mut [u64]) {
        assert_same_length(keys, out);
        hash_each(self, keys, out);
    }
}

/// Which bits of a family's values can be relied on. Not nameable outside the crate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// All `BITS` of them, taken as one number.
    Uniform,
    /// Only a run of bits from the top.
    TopBits,
    /// Any set of bits is a function of the same family, independent of the other bits.
    Tabulated,
}

/// Rearranges a value, one to one, so that the top bits and the low bits of all 64 are both good.
#[inline(always)]
pub(crate) fn both_ends<H: HashFamily>(hash: u64) -> u64 {
    if H::SHAPE == Shape::TopBits {
        // The proven bits go to the low end, which indexes a table. The top seven only filter
        // comparisons, and take a mixture of all the others.
        let reversed = hash.reverse_bits();
        let mixture = (reversed << 7).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        reversed ^ (mixture >> 57 << 57)
    } else if H::BITS < 64 {
        hash ^ hash.wrapping_shl(64 - H::BITS)
    } else {
        hash
    }
}

/// A family with vector kernels.
pub(crate) trait Kernels: HashFamily {
    /// Hashes as many leading keys as the kernel takes, and returns how many.
    fn hash_vectors(&self, kernel: Kernel, keys: &[u64], out: &mut [u64]) -> usize;

    #[inline]
    fn hash_batch_with(&self, kernel: Kernel, keys: &[u64], out: &mut [u64]) {
        assert_same_length(keys, out);
        let done = self.hash_vectors(kernel, keys, out);
        hash_each(self, &keys[done..], &mut out[done..]);
    }
}

#[inline]
fn assert_same_length(keys: &[u64], out: &[u64]) {
    assert!(
        keys.len() == out.len(),
        "hash_batch was given {} keys and room for {} hashes",
        keys.len(),
        out.len()
    );
}

#[inline]
pub(super) fn hash_each<H: HashFamily>(function: &H, keys: &[u64], out: &mut [u64]) {
    for (hash, &key) in out.iter_mut().zip(keys) {
        *hash = function.hash(key);
    }
}
