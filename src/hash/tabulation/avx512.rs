//! Tabulation by byte planes.
//!
//! Sixty-four keys are transposed into eight vectors, one for each byte position. Two byte
//! permutes then look up one byte of the entry for all of them, and the sums are transposed back.

use std::arch::x86_64::*;

/// Keys in one set of eight vectors.
const GROUP: usize = 64;

/// `self.0[table][byte][character]` is that byte of the table's entry for the character.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Planes([[[u8; 256]; 8]; 8]);

impl Planes {
    pub(super) fn new(tables: &[[u64; 256]; 8]) -> Self {
        let mut planes = Planes([[[0; 256]; 8]; 8]);
        for (planes, table) in planes.0.iter_mut().zip(tables) {
            for (byte, plane) in planes.iter_mut().enumerate() {
                for (cell, entry) in plane.iter_mut().zip(table) {
                    *cell = (entry >> (8 * byte)) as u8;
                }
            }
        }
        planes
    }

    /// Hashes whole groups of keys, and returns how many keys that covered.
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    pub(super) fn hash(&self, keys: &[u64], out: &mut [u64]) -> usize {
        let (keys, out) = (keys.as_chunks::<GROUP>().0, out.as_chunks_mut::<GROUP>().0);
        // Two groups share each load of a plane, which is otherwise the bottleneck.
        let ((key_pairs, last_keys), (out_pairs, last_out)) =
            (keys.as_chunks(), out.as_chunks_mut());
        for (keys, out) in key_pairs.iter().zip(out_pairs) {
            self.hash_groups::<2>(keys, out);
        }
        if let ([keys], [out]) = (last_keys, last_out) {
            self.hash_groups(std::array::from_ref(keys), std::array::from_mut(out));
        }
        keys.len() * GROUP
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn hash_groups<const N: usize>(&self, keys: &[[u64; GROUP]; N], out: &mut [[u64; GROUP]; N]) {
        let mut characters = [[_mm512_setzero_si512(); 8]; N];
        for (characters, keys) in characters.iter_mut().zip(keys) {
            // SAFETY: both types are 512 bytes of plain integers.
            *characters =
                transpose(unsafe { std::mem::transmute::<[u64; GROUP], [__m512i; 8]>(*keys) });
        }
        let mut sums = [[_mm512_setzero_si512(); 8]; N];
        for (position, planes) in self.0.iter().enumerate() {
            for (byte, plane) in planes.iter().enumerate() {
                // SAFETY: both types are 256 bytes of plain integers.
                let quarters = unsafe { std::mem::transmute::<[u8; 256], [__m512i; 4]>(*plane) };
                for (sums, characters) in sums.iter_mut().zip(&characters) {
                    let index = characters[position];
                    let upper = _mm512_movepi8_mask(index);
                    let low =
                        _mm512_maskz_permutex2var_epi8(!upper, quarters[0], index, quarters[1]);
                    let high =
                        _mm512_maskz_permutex2var_epi8(upper, quarters[2], index, quarters[3]);
                    sums[byte] = _mm512_ternarylogic_epi64::<0x96>(sums[byte], low, high);
                }
            }
        }
        for (out, sums) in out.iter_mut().zip(sums) {
            // SAFETY: both types are 512 bytes of plain integers.
            *out = unsafe { std::mem::transmute::<[__m512i; 8], [u64; GROUP]>(transpose(sums)) };
        }
    }
}

/// Within each 64-bit lane, exchanges byte j of row i with byte i of row j.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn transpose(mut rows: [__m512i; 8]) -> [__m512i; 8] {
    let positions = _mm512_set4_epi32(0x0f0e_0d0c, 0x0b0a_0908, 0x0706_0504, 0x0302_0100);
    for (width, upper) in [
        (1, 0xaaaa_aaaa_aaaa_aaaa_u64),
        (2, 0xcccc_cccc_cccc_cccc),
        (4, 0xf0f0_f0f0_f0f0_f0f0),
    ] {
        let swap = _mm512_xor_si512(positions, _mm512_set1_epi8(width as i8));
        for row in 0..8 {
            if row & width == 0 {
                let (a, b) = (rows[row], rows[row + width]);
                rows[row] = _mm512_mask_shuffle_epi8(a, upper, b, swap);
                rows[row + width] = _mm512_mask_shuffle_epi8(b, !upper, a, swap);
            }
        }
    }
    rows
}
