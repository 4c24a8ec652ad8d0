//! Tabulation by byte shuffles, for every instruction set.
//!
//! ```text
//! for each block of keys:
//!     find the nibbles that vary, and XOR the entries of the others once
//!     for each group of eight vectors:
//!         transpose, so that vector j holds byte j of every key
//!         for each nibble that varies, and each byte of the hash: shuffle, and XOR
//!         transpose back
//! ```

use super::NibbleTabulation;
use crate::cpu::lanes;
use crate::cpu::lanes::bytes::{ByteLanes, from_planes, to_planes};
use crate::hash::tabulation::scalar::{BLOCK, positions, varying_characters};

/// `self.0[table][byte]` has that byte of each of the table's entries.
#[derive(Clone)]
#[repr(align(16))]
pub(super) struct Planes([[[u8; 16]; 8]; 16]);

impl Planes {
    pub(super) fn new(tables: &[[u64; 16]; 16]) -> Self {
        let mut planes = [[[0; 16]; 8]; 16];
        for (planes, table) in planes.iter_mut().zip(tables) {
            for (byte, plane) in planes.iter_mut().enumerate() {
                *plane = table.map(|entry| (entry >> (8 * byte)) as u8);
            }
        }
        Planes(planes)
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2")]
pub(super) fn avx2(function: &NibbleTabulation, keys: &[u64], out: &mut [u64]) -> usize {
    hash_blocks(lanes::Avx2::zero(), function, keys, out)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2")]
pub(super) fn avx512(function: &NibbleTabulation, keys: &[u64], out: &mut [u64]) -> usize {
    let done = hash_blocks(lanes::Avx512::zero(), function, keys, out);
    done + avx2(function, &keys[done..], &mut out[done..])
}

#[cfg(target_arch = "aarch64")]
#[target_feature(enable = "neon")]
pub(super) fn neon(function: &NibbleTabulation, keys: &[u64], out: &mut [u64]) -> usize {
    hash_blocks(lanes::Neon::zero(), function, keys, out)
}

/// Hashes whole groups, and returns how many keys that covered.
#[inline(always)]
fn hash_blocks<L: ByteLanes>(
    zero: L,
    function: &NibbleTabulation,
    keys: &[u64],
    out: &mut [u64],
) -> usize {
    let group = 8 * L::COUNT;
    let len = keys.len() / group * group;
    for (keys, out) in keys[..len].chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
        let nibbles = varying_characters::<4>(keys);
        let (mut shared, mut varying) = (0, u16::MAX);
        for table in positions::<4>(nibbles ^ 0x1111_1111_1111_1111) {
            shared ^= function.tables[table][(keys[0] >> (4 * table)) as usize % 16];
            varying ^= 1 << table;
        }
        let mut start = [zero; 8];
        for (plane, byte) in start.iter_mut().zip(shared.to_le_bytes()) {
            *plane = zero.splat(u64::from_ne_bytes([byte; 8]));
        }
        for (keys, out) in keys.chunks_exact(group).zip(out.chunks_exact_mut(group)) {
            // Opaque, or the compiler copies all the planes to the stack on every call.
            let planes = std::hint::black_box(&function.planes);
            hash_group(planes, varying, start, keys, out);
        }
    }
    len
}

/// `varying` has a bit for each table whose entries are still to be added to `sums`.
#[inline(always)]
fn hash_group<L: ByteLanes>(
    planes: &Planes,
    varying: u16,
    mut sums: [L; 8],
    keys: &[u64],
    out: &mut [u64],
) {
    let mut vectors = sums;
    for (index, vector) in vectors.iter_mut().enumerate() {
        *vector = vector.load(&keys[index * L::COUNT..]);
    }
    let bytes = to_planes(vectors);
    // Written out, since a loop takes an eighth more instructions and keeps `bytes` in memory.
    macro_rules! add_bytes {
        ($($byte:literal)*) => {$(
            if varying & 1 << (2 * $byte) != 0 {
                add_entries(&mut sums, &planes.0[2 * $byte], bytes[$byte].low_nibbles());
            }
            if varying & 2 << (2 * $byte) != 0 {
                add_entries(&mut sums, &planes.0[2 * $byte + 1], bytes[$byte].high_nibbles());
            }
        )*};
    }
    add_bytes!(0 1 2 3);
    // This test also lets 32-bit keys skip part of the transposition.
    if varying >> 8 != 0 {
        add_bytes!(4 5 6 7);
    }
    for (index, hashes) in from_planes(sums).iter().enumerate() {
        hashes.store(&mut out[index * L::COUNT..]);
    }
}

#[inline(always)]
fn add_entries<L: ByteLanes>(sums: &mut [L; 8], table: &[[u8; 16]; 8], nibbles: L) {
    for (sum, plane) in sums.iter_mut().zip(table) {
        *sum = sum.xor(nibbles.look_up(plane));
    }
}
