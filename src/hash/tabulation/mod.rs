#[cfg(target_arch = "x86_64")]
mod avx512;

use super::draws::Draws;
use super::{HashFamily, Kernels, Shape};
use crate::cpu::Kernel;

/// Simple tabulation: the XOR of eight random table entries, one for each byte of the key.
///
/// **Guarantee:** 3-independent, in any choice of its bits, and never 4-independent. Pătraşcu and
/// Thorup showed that it still gives linear probing constant expected time, and places any n keys
/// in a cuckoo table except with probability O(n^-1/3).
///
/// The tables take 16 KiB, within any L1 cache. On x86_64 the value is twice that size, since it
/// also holds them in the order that the AVX-512 kernel reads. It never allocates.
///
/// ```
/// use hashlab::hash::{HashFamily, Tabulation};
///
/// let mut tables = [[0; 256]; 8];
/// tables[0][0x34] = 0b0110;
/// tables[1][0x12] = 0b0011;
/// assert_eq!(Tabulation::from_tables(&tables).hash(0x1234), 0b0101);
/// ```
#[derive(Clone)]
pub struct Tabulation {
    tables: [[u64; 256]; 8],
    #[cfg(target_arch = "x86_64")]
    planes: avx512::Planes,
}

impl Tabulation {
    /// The function with these tables. Table i reads byte i, least significant first.
    pub fn from_tables(tables: &[[u64; 256]; 8]) -> Self {
        Tabulation {
            tables: *tables,
            #[cfg(target_arch = "x86_64")]
            planes: avx512::Planes::new(tables),
        }
    }
}

/// `N` tables of random entries.
pub(super) fn draw_tables<const N: usize>(draws: &mut Draws) -> [[u64; 256]; N] {
    let mut tables = [[0; 256]; N];
    tables.as_flattened_mut().fill_with(|| draws.word());
    tables
}

/// The XOR of each table's entry for its byte of `word`.
#[inline(always)]
pub(super) fn look_up<const N: usize>(tables: &[[u64; 256]; N], mut word: u64) -> u64 {
    const { assert!(N.is_multiple_of(2)) };
    let mut hash = 0;
    for [low, high] in tables.as_chunks().0 {
        word = in_byte_registers(word);
        hash ^= low[usize::from(word as u8)] ^ high[usize::from((word >> 8) as u8)];
        word >>= 16;
    }
    hash
}

/// Keeps the compiler from shifting each byte out by itself, which takes seven more instructions
/// a key, and from turning the look-ups into a gather, which is slower still.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_mut))]
fn in_byte_registers(mut word: u64) -> u64 {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: there is no instruction.
    unsafe {
        std::arch::asm!("/* {0} */", inout(reg_abcd) word, options(pure, nomem, nostack, preserves_flags));
    }
    word
}

impl HashFamily for Tabulation {
    const BITS: u32 = 64;
    const SHAPE: Shape = Shape::Tabulated;

    fn from_seed(seed: u64) -> Self {
        Self::from_tables(&draw_tables(&mut Draws::new(seed)))
    }

    #[inline]
    fn hash(&self, key: u64) -> u64 {
        look_up(&self.tables, key)
    }

    fn hash_batch(&self, keys: &[u64], out: &mut [u64]) {
        self.hash_batch_with(Kernel::best(), keys, out);
    }
}

impl Kernels for Tabulation {
    // AVX2 and NEON shuffle only 16 to 64 bytes at a time, and gathers lose to scalar loads.
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
    fn hash_vectors(&self, kernel: Kernel, keys: &[u64], out: &mut [u64]) -> usize {
        #[cfg(target_arch = "x86_64")]
        if kernel.level() == crate::cpu::Level::Avx512 {
            // SAFETY: the kernel proves CPU support.
            return unsafe { self.planes.hash(keys, out) };
        }
        0
    }
}

impl std::fmt::Debug for Tabulation {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Tabulation").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::testing::check_kernels;

    #[test]
    fn every_kernel_agrees_with_an_independent_implementation() {
        for seed in 0..4 {
            let tables = draw_tables(&mut Draws::new(seed));
            let reference = tab_hash::Tab64Simple::with_table(tables);
            check_kernels(&Tabulation::from_seed(seed), |key| reference.hash(key));
        }
    }
}
