#[cfg(target_arch = "x86_64")]
mod avx512;
mod in_place;

use super::draws::Draws;
use super::{HashFamily, Kernels, Shape};
use crate::cpu::Kernel;
pub(super) use in_place::build_in_place;

/// Keys that the scalar batch loop looks at together.
const GROUP: usize = 32;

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
        Self::filled_by(|own| own.copy_from_slice(tables))
    }

    #[inline(always)]
    fn filled_by(fill: impl FnOnce(&mut [[u64; 256]; 8])) -> Self {
        let fill = |function: &mut Self| {
            fill(&mut function.tables);
            #[cfg(target_arch = "x86_64")]
            function.planes.copy_from(&function.tables);
        };
        // SAFETY: the fields are arrays of integers.
        unsafe { build_in_place(fill) }
    }

    /// Hashes whole groups, and returns how many keys that covered. Loads are the limit, and half
    /// of them are saved where a group's keys share their high halves, as small or dense ids do.
    fn hash_groups(&self, keys: &[u64], out: &mut [u64]) -> usize {
        let ([low_tables, high_tables], _) = self.tables.as_chunks::<4>() else {
            unreachable!("there are eight tables")
        };
        let (groups, _) = keys.as_chunks::<GROUP>();
        for (keys, out) in groups.iter().zip(out.as_chunks_mut().0) {
            let differences =
                |keys: &[u64]| keys.iter().fold(0, |bits, key| bits | (key ^ keys[0]));
            // The first test turns nearly all other groups away at little cost.
            if differences(&keys[..2]) >> 32 == 0 && differences(keys) >> 32 == 0 {
                let high = look_up(high_tables, keys[0] >> 32);
                map_group(keys, out, |key| high ^ look_up(low_tables, key));
            } else {
                map_group(keys, out, |key| look_up(&self.tables, key));
            }
        }
        groups.len() * GROUP
    }
}

/// Four keys a turn, since the loop's own instructions compete with those that pick out bytes.
#[inline(always)]
fn map_group(keys: &[u64; GROUP], out: &mut [u64; GROUP], hash: impl Fn(u64) -> u64) {
    for (keys, out) in keys
        .as_chunks::<4>()
        .0
        .iter()
        .zip(out.as_chunks_mut::<4>().0)
    {
        for (out, &key) in out.iter_mut().zip(keys) {
            *out = hash(key);
        }
    }
}

/// Fills the tables with random entries.
pub(super) fn draw_tables(tables: &mut [[u64; 256]], draws: &mut Draws) {
    tables.as_flattened_mut().fill_with(|| draws.bits());
}

/// The XOR of each table's entry for its byte of `characters`.
#[inline(always)]
pub(super) fn look_up<const N: usize>(tables: &[[u64; 256]; N], mut characters: u64) -> u64 {
    const { assert!(N.is_multiple_of(2)) };
    let mut hash = 0;
    for [low, high] in tables.as_chunks().0 {
        characters = in_byte_registers(characters);
        hash ^= low[usize::from(characters as u8)] ^ high[usize::from((characters >> 8) as u8)];
        characters >>= 16;
    }
    hash
}

/// Keeps the compiler from shifting each byte out by itself, which takes seven more instructions
/// a key, and from turning the look-ups into a gather, which is slower still.
#[inline(always)]
#[cfg_attr(any(not(target_arch = "x86_64"), miri), expect(unused_mut))]
fn in_byte_registers(mut characters: u64) -> u64 {
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    // SAFETY: there is no instruction.
    unsafe {
        std::arch::asm!("/* {0} */", inout(reg_abcd) characters, options(pure, nomem, nostack, preserves_flags));
    }
    characters
}

impl HashFamily for Tabulation {
    const BITS: u32 = 64;
    const SHAPE: Shape = Shape::Tabulated;

    fn from_seed(seed: u64) -> Self {
        Self::filled_by(|tables| draw_tables(tables, &mut Draws::new(seed)))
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
        self.hash_groups(keys, out)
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
    use crate::hash::testing::{check_kernels, check_kernels_on};

    #[test]
    fn every_kernel_agrees_with_an_independent_implementation() {
        for seed in 0..4 {
            let mut tables = [[0; 256]; 8];
            draw_tables(&mut tables, &mut Draws::new(seed));
            let reference = tab_hash::Tab64Simple::with_table(tables);
            check_kernels(&Tabulation::from_seed(seed), |key| reference.hash(key));
        }
    }

    #[test]
    fn keys_that_share_their_high_halves_get_the_same_values() {
        let tables = Tabulation::from_seed(5).tables;
        let reference = tab_hash::Tab64Simple::with_table(tables);
        let function = Tabulation::from_tables(&tables);
        for stranger in [0, 1, 31, 32, 70, 129] {
            let mut keys: Vec<u64> = (0..130).map(|n| (7 << 40) + n * 0x0101_0307).collect();
            keys[stranger] ^= 1 << 32;
            check_kernels_on(&function, &keys, |key| reference.hash(key));
        }
    }

    /// Checked by itself, since most CPUs cannot run the kernel that reads the planes.
    #[cfg(target_arch = "x86_64")]
    #[test]
    fn the_planes_hold_the_bytes_of_the_tables() {
        let drawn = Tabulation::from_seed(6);
        for function in [&drawn, &Tabulation::from_tables(&drawn.tables)] {
            for (table, planes) in drawn.tables.iter().zip(&function.planes.0) {
                for (character, entry) in table.iter().enumerate() {
                    assert_eq!(planes.map(|plane| plane[character]), entry.to_le_bytes());
                }
            }
        }
    }
}
