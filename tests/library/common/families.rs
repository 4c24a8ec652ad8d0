//! Families that count, panic or break their contract.

use std::cell::Cell;

use hashlab::hash::{HashFamily, Polynomial};

use super::hazards::hazard;

thread_local! {
    pub static HASHES: Cell<usize> = const { Cell::new(0) };
    pub static DRAWS: Cell<usize> = const { Cell::new(0) };
}

type Sound = Polynomial<5>;

/// Counts this thread's draws and hashes.
#[derive(Clone)]
pub struct Counting<H>(H);

impl<H: HashFamily> HashFamily for Counting<H> {
    const BITS: u32 = H::BITS;

    fn from_seed(seed: u64) -> Self {
        DRAWS.set(DRAWS.get() + 1);
        Counting(H::from_seed(seed))
    }

    fn hash(&self, key: u64) -> u64 {
        HASHES.set(HASHES.get() + 1);
        self.0.hash(key)
    }
}

/// Has only `VALUES` distinct hashes, and claims to have `BITS` bits.
#[derive(Clone)]
pub struct Weak<const VALUES: u64, const BITS: u32 = 64>(Sound);

impl<const VALUES: u64, const BITS: u32> HashFamily for Weak<VALUES, BITS> {
    const BITS: u32 = BITS;

    fn from_seed(seed: u64) -> Self {
        Weak(Sound::from_seed(seed))
    }

    fn hash(&self, key: u64) -> u64 {
        self.0.hash(key) % VALUES
    }
}

/// Gives another hash on every call.
#[derive(Clone)]
pub struct Inconsistent(Cell<u64>);

impl HashFamily for Inconsistent {
    const BITS: u32 = 64;

    fn from_seed(seed: u64) -> Self {
        Inconsistent(Cell::new(seed))
    }

    fn hash(&self, _: u64) -> u64 {
        self.0.replace(self.0.get().wrapping_add(1))
    }
}

/// Its batches disagree with its single hashes.
#[derive(Clone)]
pub struct WrongBatch(Sound);

impl HashFamily for WrongBatch {
    const BITS: u32 = 61;

    fn from_seed(seed: u64) -> Self {
        WrongBatch(Sound::from_seed(seed))
    }

    fn hash(&self, key: u64) -> u64 {
        self.0.hash(key)
    }

    fn hash_batch(&self, keys: &[u64], out: &mut [u64]) {
        out.iter_mut()
            .zip(keys)
            .for_each(|(hash, key)| *hash = !key);
    }
}

/// Drawing, hashing and dropping are hazards. Every other function is constant, to force redraws.
#[derive(Clone)]
pub struct Hazardous(Option<Sound>);

impl HashFamily for Hazardous {
    const BITS: u32 = 61;

    fn from_seed(seed: u64) -> Self {
        hazard();
        DRAWS.set(DRAWS.get() + 1);
        Hazardous(
            DRAWS
                .get()
                .is_multiple_of(2)
                .then(|| Sound::from_seed(seed)),
        )
    }

    fn hash(&self, key: u64) -> u64 {
        hazard();
        self.0.as_ref().map_or(0, |function| function.hash(key))
    }
}

impl Drop for Hazardous {
    fn drop(&mut self) {
        hazard();
    }
}
