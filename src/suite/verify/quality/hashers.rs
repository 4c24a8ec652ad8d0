//! Who is tested.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hasher as _};
use std::rc::Rc;

use crate::hash::{
    HashState, MixedTabulation, MultiplyModPrime, MultiplyShift, Polynomial, Tabulation,
};
use crate::suite::cases::contenders::Roster;

pub(crate) trait AnyHash {
    fn integers(&self, keys: &[u64], out: &mut [u64]);
    fn bytes(&self, key: &[u8]) -> Option<u64>;
}

#[derive(Clone)]
pub(crate) struct TestedHasher {
    pub name: String,
    pub seeded: bool,
    pub make: Rc<dyn Fn(u64) -> Box<dyn AnyHash>>,
}

struct Built<S>(S);

impl<S: BuildHasher> AnyHash for Built<S> {
    fn integers(&self, keys: &[u64], out: &mut [u64]) {
        for (hash, key) in out.iter_mut().zip(keys) {
            *hash = self.0.hash_one(key);
        }
    }

    fn bytes(&self, key: &[u8]) -> Option<u64> {
        let mut hasher = self.0.build_hasher();
        hasher.write(key);
        Some(hasher.finish())
    }
}

fn built<S: BuildHasher + 'static>(name: &str, seeded: bool, make: fn(u64) -> S) -> TestedHasher {
    TestedHasher {
        name: name.to_owned(),
        seeded,
        make: Rc::new(move |seed| Box::new(Built(make(seed)))),
    }
}

pub(crate) fn every_hasher(_roster: &Roster) -> Vec<TestedHasher> {
    vec![
        built("tabulation", true, HashState::<Tabulation>::from_seed),
        built(
            "mixed-tabulation",
            true,
            HashState::<MixedTabulation>::from_seed,
        ),
        built(
            "multiply-mod-prime",
            true,
            HashState::<MultiplyModPrime>::from_seed,
        ),
        built(
            "multiply-shift",
            true,
            HashState::<MultiplyShift>::from_seed,
        ),
        built("polynomial-5", true, HashState::<Polynomial<5>>::from_seed),
        built("ahash", true, |seed| {
            let mut draws = crate::hash::draws::Draws::new(seed);
            ahash::RandomState::with_seeds(draws.word(), draws.word(), draws.word(), draws.word())
        }),
        built("foldhash", true, foldhash::fast::FixedState::with_seed),
        built(
            "foldhash-quality",
            true,
            foldhash::quality::FixedState::with_seed,
        ),
        built("rapidhash", true, rapidhash::fast::SeedableState::new),
        built(
            "rapidhash-quality",
            true,
            rapidhash::quality::SeedableState::new,
        ),
        built("rustc-hash", false, |_| rustc_hash::FxBuildHasher),
        built("siphash", false, |_| {
            BuildHasherDefault::<DefaultHasher>::default()
        }),
        built("fnv", false, |_| fnv::FnvBuildHasher::default()),
    ]
}

/// For a function that has been seen to take strings.
pub(super) fn hash_string(function: &dyn AnyHash, key: &[u8]) -> u64 {
    function.bytes(key).expect("a hash of strings")
}
