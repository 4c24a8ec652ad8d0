//! A cheap hash for any key, with a proven collision bound. `docs/random-state.md` has the proof.
//!
//! ```text
//! pieces = the key's writes, cut into pieces of 128 bits     hasher.rs, bytes.rs
//! digest = the only piece, or a sum over all of them         pieces.rs
//! hash   = a 2-independent function of the digest            here
//! ```

mod bytes;
mod hasher;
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
    /// Two 128-bit numbers, in halves so that a map needs no 16-byte alignment.
    coefficients: [u64; 4],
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
        let coefficients = [
            coefficient(0),
            coefficient(1),
            coefficient(2),
            coefficient(3),
        ];
        RandomState {
            coefficients,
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
            coefficients: SplitMix::scrambled(seed).draws(),
            shared: &shared::FIXED,
        }
    }

    #[inline(always)]
    fn a_and_b(&self) -> (u128, u128) {
        let [a_low, a_high, b_low, b_high] = self.coefficients;
        (nh::join(a_low, a_high), nh::join(b_low, b_high))
    }

    /// Two multiplies.
    #[inline(always)]
    fn hash_64(&self, digest: u64) -> u64 {
        let (a, b) = self.a_and_b();
        fold(a.wrapping_mul(digest.into()).wrapping_add(b))
    }

    /// Three multiplies.
    #[inline(always)]
    fn hash_128(&self, digest: u128) -> u64 {
        let (a, b) = self.a_and_b();
        let [x, y] = nh::halves(digest).map(u128::from);
        let product = a.wrapping_add(x).wrapping_mul(b.wrapping_add(y));
        fold(product.wrapping_add(self.shared.offset))
    }
}

/// The high half alone is 2-independent, but linear, so under some draws it piles evenly spaced
/// keys into few places. The low half breaks the pattern; its best bits, the top ones, go to the
/// end from which tables take their index.
#[inline(always)]
fn fold(value: u128) -> u64 {
    let [low, high] = nh::halves(value);
    high ^ low.swap_bytes()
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
        RandomHasher(Writes::new(self.clone()))
    }

    // Not `inline(always)`: as the only caller of a large `Hash::hash`, this gets it inlined, and
    // only then can the hasher's tests be decided in advance.
    #[inline]
    fn hash_one<T: Hash>(&self, key: T) -> u64 {
        let mut hasher = Writes::new(self);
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
