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
use crate::cpu::lanes::bytes::{ByteLanes, ShuffleTable, from_planes, to_planes};
use crate::hash::tabulation::scalar::{BLOCK, positions, varying_characters};

/// The lowest bit of each byte.
const BYTES: u64 = 0x0101_0101_0101_0101;

/// `self.0[table][byte]` has that byte of each of the table's entries.
#[derive(Clone)]
pub(super) struct Planes([[ShuffleTable; 8]; 16]);

impl Planes {
    pub(super) fn new(tables: &[[u64; 16]; 16]) -> Self {
        let mut planes = [[ShuffleTable::new([0; 16]); 8]; 16];
        for (planes, table) in planes.iter_mut().zip(tables) {
            for (byte, plane) in planes.iter_mut().enumerate() {
                *plane = ShuffleTable::new(table.map(|entry| (entry >> (8 * byte)) as u8));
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
        let varying = varying_characters::<4>(keys);
        let (low, high) = (varying & BYTES, varying >> 4 & BYTES);
        let mut shared = 0;
        for (half, varying) in [low, high].into_iter().enumerate() {
            for byte in positions(varying ^ BYTES) {
                let table = 2 * byte + half;
                shared ^= function.tables[table][(keys[0] >> (4 * table)) as usize % 16];
            }
        }
        let mut start = [zero; 8];
        for (plane, byte) in start.iter_mut().zip(shared.to_le_bytes()) {
            *plane = zero.splat(u64::from_ne_bytes([byte; 8]));
        }
        for (keys, out) in keys.chunks_exact(group).zip(out.chunks_exact_mut(group)) {
            hash_group(&function.planes, [low, high], start, keys, out);
        }
    }
    len
}

/// `low` and `high` mark the bytes whose nibble of that name is still to be added to `sums`.
#[inline(always)]
fn hash_group<L: ByteLanes>(
    planes: &Planes,
    [low, high]: [u64; 2],
    mut sums: [L; 8],
    keys: &[u64],
    out: &mut [u64],
) {
    let mut vectors = sums;
    for (index, vector) in vectors.iter_mut().enumerate() {
        *vector = vector.load(&keys[index * L::COUNT..]);
    }
    let bytes = to_planes(vectors);
    for byte in positions(low & high) {
        add_entries(&mut sums, &planes.0[2 * byte], bytes[byte].low_nibbles());
        add_entries(
            &mut sums,
            &planes.0[2 * byte + 1],
            bytes[byte].high_nibbles(),
        );
    }
    if low != high {
        for byte in positions(low & !high) {
            add_entries(&mut sums, &planes.0[2 * byte], bytes[byte].low_nibbles());
        }
        for byte in positions(high & !low) {
            add_entries(
                &mut sums,
                &planes.0[2 * byte + 1],
                bytes[byte].high_nibbles(),
            );
        }
    }
    for (index, hashes) in from_planes(sums).iter().enumerate() {
        hashes.store(&mut out[index * L::COUNT..]);
    }
}

#[inline(always)]
fn add_entries<L: ByteLanes>(sums: &mut [L; 8], table: &[ShuffleTable; 8], nibbles: L) {
    for (sum, plane) in sums.iter_mut().zip(table) {
        *sum = sum.xor(nibbles.look_up(plane));
    }
}
