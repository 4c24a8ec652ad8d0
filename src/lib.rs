//! Hash families and tables that come with proofs, tuned with SIMD and prefetching, and the suite
//! that measures them against hashbrown and ahash.
//!
//! ```
//! use hashlab::HashMap;
//!
//! let squares: HashMap<u64, u64> = (0..1000).map(|n| (n, n * n)).collect();
//! assert_eq!(squares[&7], 49);
//! let found: Vec<Option<&u64>> = squares.get_batch(&[12, 5000]).collect();
//! assert_eq!(found, [Some(&144), None]);
//! ```
//!
//! - [`HashMap`] and [`HashSet`] take any key, and stand in for std's. Their default hasher,
//!   [`RandomState`], has a proven collision bound. The feature `serde` makes them serialisable.
//! - [`HashTable`] is the same table for those who bring their own hashes, and keep their keys
//!   elsewhere.
//! - [`hash`] has the families, each with its guarantee.
//! - [`table`] has the specialised maps, for dense or unchanging sets of keys.
//! - `suite` and `cli` measure your own hasher or table beside ours. They are behind the default
//!   feature `suite`; with `default-features = false` the crate is the library alone.
//!
//! Vector kernels are chosen at run time, so a default release build gets them. The environment
//! variable `HASHLAB_KERNEL` (`portable`, `avx2`, `avx512` or `neon`) caps the choice. Every kernel
//! gives the same values.

mod cpu;
pub mod hash;
mod map;
#[cfg(test)]
mod skip;
pub mod table;
mod type_id;

pub use std::collections::TryReserveError;

pub use hash::RandomState;
pub use map::hash_map::{self, HashMap};
pub use map::hash_set::{self, HashSet};
pub use map::hash_table::{self, HashTable};

#[cfg(feature = "suite")]
pub mod cli;
#[cfg(feature = "suite")]
pub mod suite;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;

#[cfg(doctest)]
#[doc = include_str!("../docs/maps.md")]
struct MapExamples;
