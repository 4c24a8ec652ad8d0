//! From a seed to coefficients. What a seed hashes to is permanent, so nothing here may change.

use std::hash::BuildHasher;

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::mersenne::P;

/// Uses only the generator's raw stream, which is all that stays the same across its releases.
#[derive(Clone)]
pub(crate) struct Draws(Xoshiro256PlusPlus);

impl Draws {
    pub(crate) fn new(seed: u64) -> Self {
        Draws(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    #[inline]
    pub(crate) fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Uniform on 0 to p - 1.
    pub(crate) fn residue(&mut self) -> u64 {
        loop {
            let candidate = self.bits() >> 3;
            if candidate < P {
                return candidate;
            }
        }
    }
}

/// A new seed on each call, from the system's randomness by way of std.
pub(crate) fn random_seed() -> u64 {
    std::hash::RandomState::new().hash_one(())
}
