#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod stream;

pub use stream::StringStream;

use super::draws::Draws;
use super::mersenne::{canonical, fold, fold_wide, powers, product, reduce};
use crate::cpu::Kernel;

/// Bytes in a coefficient. Six leave room in the 52 bits that IFMA multiplies.
const CHARACTER: usize = 6;
/// Characters that the scalar loop sums between reductions.
const BLOCK: usize = 16;
/// Characters that a vector kernel takes at once, each into a polynomial of its own.
#[cfg(target_arch = "x86_64")]
const ROW: usize = 8;
/// Rows that a vector kernel sums between reductions.
#[cfg(target_arch = "x86_64")]
const ROWS: usize = 32;
/// From this length a vector kernel repays the cost of joining its lanes.
#[cfg(target_arch = "x86_64")]
const VECTOR_BYTES: usize = 192;

/// A byte string as the coefficients of a polynomial, evaluated at a random point modulo
/// p = 2^61 - 1.
///
/// The string is cut into n little-endian characters of six bytes, the last padded with zeros. For
/// random r and b, the hash is c₁rⁿ + c₂rⁿ⁻¹ + … + cₙr + length + b.
///
/// **Guarantee:** two distinct strings of at most L bytes collide with probability at most
/// ⌈L/6⌉/p, since their difference is a non-zero polynomial of that degree. The bound is for the
/// whole value: to index a table, pass it through a [`HashFamily`](super::HashFamily), as
/// [`HashState`](super::HashState) does.
///
/// ```
/// use hashlab::hash::StringPolynomial;
///
/// let function = StringPolynomial::from_seed(1);
/// assert_ne!(function.hash_bytes(b"key"), function.hash_bytes(b"key\0"));
///
/// let mut stream = function.stream();
/// stream.update(b"k");
/// stream.update(b"ey");
/// assert_eq!(stream.finish(), function.hash_bytes(b"key"));
/// ```
#[derive(Clone, Debug)]
pub struct StringPolynomial {
    offset: u64,
    /// r^i.
    powers: [u64; BLOCK + 1],
    #[cfg(target_arch = "x86_64")]
    row_powers: RowPowers,
}

/// r^(ROW * i), in the two forms that the vector kernels multiply by.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Debug)]
struct RowPowers {
    whole: [u64; ROWS + 1],
    top_52: [u64; ROWS + 1],
}

fn first_powers<const N: usize>(base: u64) -> [u64; N] {
    let mut table = [0; N];
    table
        .iter_mut()
        .zip(powers(base))
        .for_each(|(cell, power)| *cell = power);
    table
}

impl StringPolynomial {
    /// Draws a function. A seed gives the same one on every machine and in every release.
    pub fn from_seed(seed: u64) -> Self {
        let mut draws = Draws::new(seed);
        Self::new(draws.residue(), draws.residue())
    }

    fn new(point: u64, offset: u64) -> Self {
        let powers = first_powers(point);
        StringPolynomial {
            offset,
            powers,
            #[cfg(target_arch = "x86_64")]
            row_powers: {
                let whole = first_powers(powers[ROW]);
                RowPowers {
                    whole,
                    top_52: whole.map(|power| power >> 9),
                }
            },
        }
    }

    /// Hashes a string to a value from 0 to p - 1.
    #[inline]
    pub fn hash_bytes(&self, bytes: &[u8]) -> u64 {
        let sum = match bytes.len() {
            0..8 => {
                let word = short_word(bytes);
                if bytes.len() <= CHARACTER {
                    product(word, self.powers[1])
                } else {
                    product(word << 16 >> 16, self.powers[2]) + product(word >> 48, self.powers[1])
                }
            }
            8..=12 => self.short_sum::<2>(bytes),
            13..=18 => self.short_sum::<3>(bytes),
            19..=24 => self.short_sum::<4>(bytes),
            25..=30 => self.short_sum::<5>(bytes),
            31..=36 => self.short_sum::<6>(bytes),
            _ => return self.hash_long(bytes),
        };
        canonical(fold_wide(
            sum + u128::from(self.offset + bytes.len() as u64),
        ))
    }

    /// Starts a hash of input that arrives in pieces.
    pub fn stream(&self) -> StringStream<'_> {
        StringStream::new(self)
    }

    /// The terms of a string of `N` characters and at least eight bytes.
    #[inline(always)]
    fn short_sum<const N: usize>(&self, bytes: &[u8]) -> u128 {
        let last = word_at(bytes, bytes.len() - 8) >> (8 * (8 + CHARACTER * (N - 1) - bytes.len()));
        let mut sum = product(last, self.powers[1]);
        for index in 0..N - 1 {
            sum += product(character(bytes, index), self.powers[N - index]);
        }
        sum
    }

    #[inline(never)]
    fn hash_long(&self, bytes: &[u8]) -> u64 {
        self.hash_with(Kernel::best(), bytes)
    }

    /// Takes any length, without the short cuts of [`Self::hash_bytes`].
    #[inline]
    pub(crate) fn hash_with(&self, kernel: Kernel, bytes: &[u8]) -> u64 {
        let (whole, rest) = bytes.split_at(bytes.len() - bytes.len() % CHARACTER);
        self.conclude(self.absorb(kernel, 0, whole), rest, bytes.len() as u64)
    }

    /// Continues Horner's rule over whole characters. Takes and returns a folded value.
    #[inline]
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables, unused_mut))]
    fn absorb(&self, kernel: Kernel, mut value: u64, mut bytes: &[u8]) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if bytes.len() >= VECTOR_BYTES {
            (value, bytes) = self.absorb_rows(kernel, value, bytes);
        }
        let (blocks, rest) = bytes.as_chunks::<{ BLOCK * CHARACTER }>();
        let value = blocks
            .iter()
            .fold(value, |value, block| self.absorb_block(value, block));
        self.absorb_block(value, rest)
    }

    #[inline(always)]
    fn absorb_block(&self, value: u64, bytes: &[u8]) -> u64 {
        let count = bytes.len() / CHARACTER;
        let mut sum = 0;
        for index in 0..count {
            let character = if count == 1 {
                short_word(bytes)
            } else {
                character(bytes, index)
            };
            sum += product(character, self.powers[count - 1 - index]);
        }
        fold(fold_wide(sum + product(value, self.powers[count])))
    }

    /// Absorbs whole rows if the kernel has vectors, and returns the bytes that are left.
    #[cfg(target_arch = "x86_64")]
    fn absorb_rows<'a>(&self, kernel: Kernel, value: u64, bytes: &'a [u8]) -> (u64, &'a [u8]) {
        let (rows, rest) = bytes.as_chunks();
        let mut lanes = [0; ROW];
        lanes[ROW - 1] = value;
        match kernel.level() {
            // SAFETY: the kernel proves CPU support.
            crate::cpu::Level::Avx512 => unsafe {
                avx512::absorb(&self.row_powers, &mut lanes, rows)
            },
            // SAFETY: the kernel proves CPU support.
            crate::cpu::Level::Avx2 => unsafe { avx2::absorb(&self.row_powers, &mut lanes, rows) },
            _ => return (value, bytes),
        }
        // Two halves, because eight full products would not fold into 64 bits.
        let half = |range: std::ops::Range<usize>| {
            let terms = range.map(|lane| product(lanes[lane], self.powers[ROW - 1 - lane]));
            fold(fold_wide(terms.sum()))
        };
        (fold(half(0..4) + half(4..8)), rest)
    }

    /// Adds the last, partial character and the length.
    #[inline]
    fn conclude(&self, value: u64, rest: &[u8], length: u64) -> u64 {
        let sum = if rest.is_empty() {
            product(value, self.powers[1])
        } else {
            product(value, self.powers[2]) + product(short_word(rest), self.powers[1])
        };
        reduce(sum + u128::from(self.offset) + u128::from(length))
    }
}

#[inline(always)]
fn word_at(bytes: &[u8], start: usize) -> u64 {
    u64::from_le_bytes(*bytes[start..].first_chunk().expect("eight bytes remain"))
}

/// A whole character of a string of at least eight bytes, read without passing its end.
#[inline(always)]
fn character(bytes: &[u8], index: usize) -> u64 {
    match index {
        0 => word_at(bytes, 0) << 16 >> 16,
        _ => word_at(bytes, CHARACTER * index - 2) >> 16,
    }
}

/// Fewer than eight bytes as a little-endian number, from reads that may overlap.
#[inline(always)]
fn short_word(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u64::from(u32::from_le_bytes(first))
            | u64::from(u32::from_le_bytes(last)) << (8 * (len - 4))
    } else if len > 0 {
        let placed = |index: usize| u64::from(bytes[index]) << (8 * index);
        placed(0) | placed(len / 2) | placed(len - 1)
    } else {
        0
    }
}

#[cfg(test)]
mod tests;
