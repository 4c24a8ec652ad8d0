//! Hash families with proven guarantees.
//!
//! A value of one of these types is one function drawn from its family. Every guarantee is a
//! probability over that draw, for keys chosen without knowledge of it. None holds against an
//! adversary who sees hash values or timings. Below, p is the prime 2^61 - 1.
//!
//! | Family | Keys | Guarantee |
//! |---|---|---|
//! | [`Tabulation`] | `u64` | 3-independent; enough for cuckoo hashing and linear probing |
//! | [`NibbleTabulation`] | `u64` | 3-independent, from small tables that vector shuffles read |
//! | [`MixedTabulation`] | `u64` | 3-independent, and small sets are hashed fully at random |
//! | [`MultiplyModPrime`] | `u64` | 2-independent |
//! | [`Polynomial<K>`] | `u64` | K-independent |
//! | [`MultiplyShift`] | `u64` | 2-universal in its top bits |
//! | [`DotProduct<N>`] | `[u64; N]` | 1-universal |
//! | [`StringPolynomial`] | bytes | n bytes collide with probability at most ⌈n/6⌉/p |
//! | [`RollingPolynomial`] | windows and substrings | n bytes collide with probability at most n/p |
//!
//! [`RandomState`] is the fast hasher for any key, in any map. [`HashState`] puts one of the
//! families above into a map.

#[cfg(feature = "suite")]
mod choices;
mod dot_product;
pub(crate) mod draws;
mod family;
mod forward;
pub(crate) mod mersenne;
mod mixed_tabulation;
mod multiply_mod_prime;
mod multiply_shift;
mod nibble_tabulation;
mod polynomial;
mod random_state;
mod rolling;
mod state;
mod string;
mod tabulation;
#[cfg(test)]
mod testing;

#[cfg(feature = "suite")]
pub(crate) use choices::choices;
pub use dot_product::DotProduct;
pub use family::HashFamily;
pub(crate) use family::{Kernels, Shape, both_ends};
pub use mixed_tabulation::MixedTabulation;
pub use multiply_mod_prime::MultiplyModPrime;
pub use multiply_shift::MultiplyShift;
pub use nibble_tabulation::NibbleTabulation;
pub use polynomial::Polynomial;
pub use random_state::{RandomHasher, RandomState};
pub use rolling::{RollingPolynomial, Substrings};
pub use state::{FamilyHasher, HashState};
pub use string::{StringPolynomial, StringStream};
pub use tabulation::Tabulation;
