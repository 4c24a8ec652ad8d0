//! Adapters for hash functions.
//!
//! The loops are provided methods, so each is compiled for its own function, and only the call of
//! a whole loop is dynamic.

use std::hash::{BuildHasher, Hasher};

use crate::cpu::Kernel;
use crate::hash::{HashFamily, Kernels};

pub(crate) trait IntegerFunction {
    fn hash(&self, key: u64) -> u64;

    /// The value that `hash` must give, by another route if there is one.
    fn reference(&self, key: u64) -> u64 {
        self.hash(key)
    }

    fn table_bytes(&self) -> Option<u64> {
        None
    }

    fn batch(&self, keys: &[u64], out: &mut [u64]) {
        for (hash, &key) in out.iter_mut().zip(keys) {
            *hash = self.hash(key);
        }
    }

    /// Independent keys, one at a time.
    fn sum(&self, keys: &[u64]) -> u64 {
        keys.iter()
            .fold(0, |sum, key| sum.wrapping_add(self.hash(alone(key))))
    }

    /// Each key waits for the last hash.
    fn chain(&self, keys: &[u64], start: u64) -> u64 {
        keys.iter().fold(start, |last, &key| self.hash(key ^ last))
    }

    /// As `sum`, while also reading four lines of `other` data a key, round and round.
    fn sum_beside(&self, keys: &[u64], other: &[[u64; 32]]) -> u64 {
        let mut sum = 0_u64;
        for keys in keys.chunks(other.len()) {
            for (key, lines) in keys.iter().zip(other) {
                let read = lines[0] ^ lines[8] ^ lines[16] ^ lines[24];
                sum = sum.wrapping_add(self.hash(alone(key)) ^ read);
            }
        }
        sum
    }
}

/// Reads a key so that the compiler cannot merge its loop into vector code. Unlike `black_box`,
/// this costs nothing more than the load.
#[inline(always)]
fn alone(key: &u64) -> u64 {
    // SAFETY: a reference is valid for reads.
    unsafe { std::ptr::read_volatile(key) }
}

/// A function with no batch call of its own.
pub(super) struct Plain<F>(pub F);

impl<F: Fn(u64) -> u64> IntegerFunction for Plain<F> {
    #[inline(always)]
    fn hash(&self, key: u64) -> u64 {
        self.0(key)
    }
}

/// One of our families, on a chosen kernel, with a plain formula to check it against.
pub(super) struct Vectorised<H, R> {
    pub function: H,
    pub kernel: Kernel,
    pub reference: R,
}

impl<H: Kernels, R: Fn(&H, u64) -> u64> IntegerFunction for Vectorised<H, R> {
    #[inline(always)]
    fn hash(&self, key: u64) -> u64 {
        self.function.hash(key)
    }

    fn reference(&self, key: u64) -> u64 {
        (self.reference)(&self.function, key)
    }

    fn batch(&self, keys: &[u64], out: &mut [u64]) {
        self.function.hash_batch_with(self.kernel, keys, out);
    }
}

/// A family whose cost depends on the size of its tables.
pub(super) struct Tabled<H>(pub H, pub usize);

impl<H: HashFamily> IntegerFunction for Tabled<H> {
    #[inline(always)]
    fn hash(&self, key: u64) -> u64 {
        self.0.hash(key)
    }

    fn table_bytes(&self) -> Option<u64> {
        Some(self.1 as u64)
    }
}

pub(crate) trait BytesFunction {
    fn hash(&self, bytes: &[u8]) -> u64;

    /// The value that `hash` must give, by another route if there is one.
    fn reference(&self, bytes: &[u8]) -> u64 {
        self.hash(bytes)
    }

    /// The strings lie end to end in `text`.
    fn sum(&self, mut text: &[u8], lengths: &[u32]) -> u64 {
        lengths.iter().fold(0, |sum, &len| {
            let string;
            (string, text) = text.split_at(len as usize);
            sum.wrapping_add(self.hash(string))
        })
    }
}

impl<F: Fn(&[u8]) -> u64> BytesFunction for Plain<F> {
    #[inline(always)]
    fn hash(&self, bytes: &[u8]) -> u64 {
        self.0(bytes)
    }
}

/// A function and a second way to compute it.
pub(super) struct Checked<F, R>(pub F, pub R);

impl<F: Fn(&[u8]) -> u64, R: Fn(&[u8]) -> u64> BytesFunction for Checked<F, R> {
    #[inline(always)]
    fn hash(&self, bytes: &[u8]) -> u64 {
        self.0(bytes)
    }

    fn reference(&self, bytes: &[u8]) -> u64 {
        self.1(bytes)
    }
}

/// One `write` and no length prefix: the least that a `Hasher` can be asked to do.
pub(super) struct Writing<S>(pub S);

impl<S: BuildHasher> BytesFunction for Writing<S> {
    #[inline(always)]
    fn hash(&self, bytes: &[u8]) -> u64 {
        let mut hasher = self.0.build_hasher();
        hasher.write(bytes);
        hasher.finish()
    }
}

/// One drawn function, for the tests of quality and spread, which are not timed.
pub(crate) trait AnyHash {
    fn integers(&self, keys: &[u64], out: &mut [u64]);

    /// `None` for a function of integers only.
    fn bytes(&self, key: &[u8]) -> Option<u64>;

    /// What a map with `String` keys would get.
    fn text(&self, key: &str) -> Option<u64> {
        self.bytes(key.as_bytes())
    }
}

impl<S: BuildHasher> AnyHash for Writing<S> {
    fn integers(&self, keys: &[u64], out: &mut [u64]) {
        for (hash, key) in out.iter_mut().zip(keys) {
            *hash = self.0.hash_one(key);
        }
    }

    fn bytes(&self, key: &[u8]) -> Option<u64> {
        Some(self.hash(key))
    }

    fn text(&self, key: &str) -> Option<u64> {
        Some(self.0.hash_one(key))
    }
}

impl<F: Fn(&[u8]) -> u64> AnyHash for Plain<F> {
    fn integers(&self, keys: &[u64], out: &mut [u64]) {
        for (hash, key) in out.iter_mut().zip(keys) {
            *hash = self.0(&key.to_le_bytes());
        }
    }

    fn bytes(&self, key: &[u8]) -> Option<u64> {
        Some(self.0(key))
    }
}

#[inline(always)]
pub(super) fn as_id(bytes: &[u8]) -> u128 {
    u128::from_le_bytes(bytes.try_into().expect("an id has 16 bytes"))
}
