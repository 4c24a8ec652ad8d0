//! Good and poor hashers behind one type, so that each test is compiled once.

use std::cell::Cell;
use std::hash::{BuildHasher, Hasher};

#[derive(Clone, Copy, Debug)]
pub enum Hashing {
    Good(u64),
    Constant(u64),
    /// The key's last word, shifted left: dense ids, or strided ones.
    Identity(u32),
    /// The bits of a good hash that this mask keeps.
    Masked(u64),
    /// Breaks the contract: one call in this many gives a fresh value.
    Fickle(u64),
}

pub const LEGAL: [Hashing; 10] = [
    Hashing::Good(1),
    Hashing::Good(2),
    Hashing::Constant(0),
    Hashing::Constant(u64::MAX),
    Hashing::Identity(0),
    Hashing::Identity(12),
    Hashing::Identity(44),
    Hashing::Masked(u32::MAX as u64),
    Hashing::Masked(0xf << 60),
    Hashing::Masked(0x1c),
];

thread_local! {
    static HASHES: Cell<u64> = const { Cell::new(0) };
}

/// How many hashes this thread has computed.
pub fn hashes() -> u64 {
    HASHES.get()
}

pub fn scrambled(word: u64) -> u64 {
    let word = (word ^ word >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ word >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    word ^ word >> 32
}

pub struct State {
    hashing: Hashing,
    last: u64,
    mixed: u64,
}

impl BuildHasher for Hashing {
    type Hasher = State;

    fn build_hasher(&self) -> State {
        State {
            hashing: *self,
            last: 0,
            mixed: 1,
        }
    }
}

impl Hasher for State {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, word: u64) {
        (self.last, self.mixed) = (word, scrambled(self.mixed.rotate_left(7) ^ word));
    }

    fn finish(&self) -> u64 {
        let call = scrambled(HASHES.replace(hashes() + 1));
        match self.hashing {
            Hashing::Good(seed) => scrambled(self.mixed ^ seed),
            Hashing::Constant(hash) => hash,
            Hashing::Identity(shift) => self.last << shift,
            Hashing::Masked(mask) => self.mixed & mask,
            Hashing::Fickle(period) if call.is_multiple_of(period) => scrambled(call),
            Hashing::Fickle(_) => self.mixed & 0x13,
        }
    }
}
