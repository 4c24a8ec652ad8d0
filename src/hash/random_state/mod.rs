//! A cheap hash for any key, with a proven collision bound. `docs/random-state.md` has the proof.
//!
//! ```text
//! pieces = the key's writes, cut into pieces of 128 bits     hasher.rs, bytes.rs
//! digest = the only piece, or a sum over all of them         pieces.rs
//! hash   = a 2-independent function of the digest            last_step.rs
//! ```

mod bytes;
mod hasher;
mod last_step;
mod nh;
mod pieces;
mod shared;
mod stripes;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::hash::{BuildHasher, Hash, Hasher};

use super::draws::random_seed;
use super::mersenne::product;
pub use hasher::RandomHasher;
use hasher::Writes;
use last_step::LastStep;
use shared::{Shared, SplitMix};

/// A fast [`BuildHasher`] for any [`Hash`] key, with a proven collision bound.
///
/// **Guarantee:** take two keys, chosen without knowledge of the state, whose writes laid end to
/// end are different bytes. Their hashes agree in any k chosen bits, such as a table's index or its
/// tag, with probability at most 2^-k + ε. For keys of at most w writes and L bytes in any one
/// write, ε is (136 + w/8 + L/1024)/2^64. For two integers of one type it is 0.
/// `docs/random-state.md` has the proof and its conditions.
///
/// It is no defence against an adversary who sees hash values, timings or a map's order. The values
/// may change between releases, so do not store them.
///
/// ```
/// use std::collections::HashMap;
///
/// let mut ages: HashMap<&str, u32, hashlab::RandomState> = HashMap::default();
/// ages.insert("oak", 300);
/// assert_eq!(ages["oak"], 300);
/// ```
#[derive(Clone)]
pub struct RandomState {
    last_step: LastStep,
    shared: &'static Shared,
}

/// Tells a thread's states apart.
struct Counter {
    count: Cell<u64>,
    /// Absent until the thread makes its first state.
    shared: Cell<Option<&'static Shared>>,
}

thread_local! {
    static COUNTER: Counter = const {
        Counter {
            count: Cell::new(0),
            shared: Cell::new(None),
        }
    };
}

impl Counter {
    /// A number that looks independent of the thread's earlier ones.
    #[inline]
    fn advance(&self) -> (u64, &'static Shared) {
        let shared = self.shared.get().unwrap_or_else(|| self.start());
        let mut source = SplitMix(self.count.get());
        let [number] = source.draws();
        self.count.set(source.0);
        (number, shared)
    }

    #[cold]
    fn start(&self) -> &'static Shared {
        let shared = Shared::of_process();
        self.count.set(random_seed());
        self.shared.set(Some(shared));
        shared
    }
}

impl RandomState {
    /// Draws a new function, in a few instructions and with no allocation.
    #[inline]
    #[must_use]
    pub fn new() -> Self {
        let (number, shared) = COUNTER.with(Counter::advance);
        // A uniform base stays uniform whatever is XORed into it.
        let coefficient = |index: usize| {
            let [base, factor] = shared.coefficient_sources[index];
            let [low, high] = nh::halves(product(number, factor));
            base ^ low ^ high
        };
        RandomState {
            last_step: LastStep([
                coefficient(0),
                coefficient(1),
                coefficient(2),
                coefficient(3),
            ]),
            shared,
        }
    }

    /// The same function in every run of a program, for tests and experiments.
    ///
    /// The seed picks the function's last step. The earlier ones use fixed, public numbers, so
    /// someone who reads them can build keys that collide under every seed.
    ///
    /// ```
    /// use std::hash::BuildHasher;
    /// use hashlab::RandomState;
    ///
    /// let hash = |seed| RandomState::from_seed(seed).hash_one("oak");
    /// assert_eq!(hash(1), hash(1));
    /// assert_ne!(hash(1), hash(2));
    /// ```
    #[inline]
    #[must_use]
    pub const fn from_seed(seed: u64) -> Self {
        RandomState {
            last_step: LastStep(SplitMix::scrambled(seed).draws()),
            shared: &shared::FIXED,
        }
    }
}

impl Default for RandomState {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl BuildHasher for RandomState {
    type Hasher = RandomHasher;

    #[inline(always)]
    fn build_hasher(&self) -> RandomHasher {
        RandomHasher(Writes::new(self.last_step.clone(), self.shared))
    }

    // Not `inline(always)`: as the only caller of a large `Hash::hash`, this gets it inlined, and
    // only then can the hasher's tests be decided in advance.
    #[inline]
    fn hash_one<T: Hash>(&self, key: T) -> u64 {
        let mut hasher = Writes::new(&self.last_step, self.shared);
        key.hash(&mut hasher);
        hasher.finish()
    }
}

impl std::fmt::Debug for RandomState {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("RandomState")
            .finish_non_exhaustive()
    }
}
