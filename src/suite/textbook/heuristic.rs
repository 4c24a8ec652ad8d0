use std::hash::{BuildHasher, Hasher};

use foldhash::SharedSeed;
use rapidhash::v3::RapidSecrets;

use crate::hash::HashFamily;
use crate::hash::draws::Draws;

pub(crate) type Ahash = Heuristic<ahash::RandomState>;
pub(crate) type Foldhash = Heuristic<(u64, SharedSeed)>;
pub(crate) type RustcHash = Heuristic<rustc_hash::FxSeededState>;
pub(crate) type Rapidhash = Heuristic<RapidSecrets>;

/// A popular hasher in the role of a family. Nothing is proven about any of them.
///
/// A seed gives the same function in every run of one build. The crates do not promise the same
/// values across their versions or across machines.
#[derive(Clone)]
pub(crate) struct Heuristic<S>(S);

/// All that a hasher draws at random, even what it would draw only once in a process. With fixed
/// secrets, an experiment would judge one multiplier instead of the hasher.
pub(crate) trait Secrets: Clone {
    fn draw(draws: &mut Draws) -> Self;
    fn hash(&self, key: u64) -> u64;
}

impl<S: Secrets> HashFamily for Heuristic<S> {
    const BITS: u32 = 64;

    fn from_seed(seed: u64) -> Self {
        Heuristic(S::draw(&mut Draws::new(seed)))
    }

    #[inline]
    fn hash(&self, key: u64) -> u64 {
        self.0.hash(key)
    }
}

impl Secrets for ahash::RandomState {
    fn draw(draws: &mut Draws) -> Self {
        Self::with_seeds(draws.bits(), draws.bits(), draws.bits(), draws.bits())
    }

    #[inline]
    fn hash(&self, key: u64) -> u64 {
        self.hash_one(key)
    }
}

impl Secrets for (u64, SharedSeed) {
    fn draw(draws: &mut Draws) -> Self {
        (draws.bits(), SharedSeed::from_u64(draws.bits()))
    }

    #[inline]
    fn hash(&self, key: u64) -> u64 {
        let mut hasher = foldhash::fast::FoldHasher::with_seed(self.0, &self.1);
        hasher.write_u64(key);
        hasher.finish()
    }
}

impl Secrets for rustc_hash::FxSeededState {
    fn draw(draws: &mut Draws) -> Self {
        Self::with_seed(draws.bits() as usize)
    }

    #[inline]
    fn hash(&self, key: u64) -> u64 {
        self.hash_one(key)
    }
}

impl Secrets for RapidSecrets {
    fn draw(draws: &mut Draws) -> Self {
        RapidSecrets {
            seed: draws.bits(),
            ..Self::seed(draws.bits())
        }
    }

    #[inline]
    fn hash(&self, key: u64) -> u64 {
        rapidhash::fast::SeedableState::custom(self.seed, &self.secrets).hash_one(key)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn follows_its_seed<H: HashFamily>() {
        assert_eq!(H::from_seed(1).hash(5), H::from_seed(1).hash(5));
        assert_ne!(H::from_seed(1).hash(5), H::from_seed(2).hash(5));
        assert_ne!(H::from_seed(1).hash(5), H::from_seed(1).hash(6));
    }

    #[test]
    fn each_follows_its_seed() {
        follows_its_seed::<Ahash>();
        follows_its_seed::<Foldhash>();
        follows_its_seed::<RustcHash>();
        follows_its_seed::<Rapidhash>();
    }
}
