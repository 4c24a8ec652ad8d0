use std::hash::BuildHasher;

use crate::hash::HashFamily;
use crate::hash::draws::Draws;

pub(crate) type Ahash = Heuristic<ahash::RandomState>;
pub(crate) type Foldhash = Heuristic<foldhash::fast::FixedState>;
pub(crate) type RustcHash = Heuristic<rustc_hash::FxSeededState>;
pub(crate) type Rapidhash = Heuristic<SeededRapidhash>;

/// A popular hasher in the role of a family. Nothing is proven about any of them.
///
/// A seed gives the same function in every run of one build. The crates do not promise the same
/// values across their versions or across machines.
#[derive(Clone)]
pub(crate) struct Heuristic<S>(S);

/// A hasher that can be made without the process's own randomness.
pub(crate) trait Seeded: BuildHasher + Clone {
    fn draw(draws: &mut Draws) -> Self;
}

impl<S: Seeded> HashFamily for Heuristic<S> {
    const BITS: u32 = 64;

    fn from_seed(seed: u64) -> Self {
        Heuristic(S::draw(&mut Draws::new(seed)))
    }

    #[inline]
    fn hash(&self, key: u64) -> u64 {
        self.0.hash_one(key)
    }
}

impl Seeded for ahash::RandomState {
    fn draw(draws: &mut Draws) -> Self {
        Self::with_seeds(draws.word(), draws.word(), draws.word(), draws.word())
    }
}

impl Seeded for foldhash::fast::FixedState {
    fn draw(draws: &mut Draws) -> Self {
        Self::with_seed(draws.word())
    }
}

impl Seeded for rustc_hash::FxSeededState {
    fn draw(draws: &mut Draws) -> Self {
        Self::with_seed(draws.word() as usize)
    }
}

/// rapidhash with its default secrets. Its own seedable state draws them anew in each process.
#[derive(Clone)]
pub(crate) struct SeededRapidhash(rapidhash::fast::RapidHasher<'static>);

impl BuildHasher for SeededRapidhash {
    type Hasher = rapidhash::fast::RapidHasher<'static>;

    #[inline]
    fn build_hasher(&self) -> Self::Hasher {
        self.0
    }
}

impl Seeded for SeededRapidhash {
    fn draw(draws: &mut Draws) -> Self {
        SeededRapidhash(rapidhash::fast::RapidHasher::new(draws.word()))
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
