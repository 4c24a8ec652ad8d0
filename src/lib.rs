//! Hash families and tables that come with proofs, tuned with SIMD and prefetching, and the suite
//! that measures them against hashbrown and ahash.
//!
//! ```
//! use hashlab::table::CuckooMap;
//!
//! let squares: CuckooMap<u64, u64> = (0..1000).map(|n| (n, n * n)).collect();
//! let found: Vec<Option<&u64>> = squares.get_batch(&[12, 5000]).collect();
//! assert_eq!(found, [Some(&144), None]);
//! ```
//!
//! - [`hash`] has the families, each with its guarantee.
//! - [`table`] has the maps.
//! - `suite` and `cli` measure your own hasher or table beside ours. They are behind the default
//!   feature `suite`; with `default-features = false` the crate is the library alone.
//!
//! Vector kernels are chosen at run time, so a default release build gets them. The environment
//! variable `HASHLAB_KERNEL` (`portable`, `avx2`, `avx512` or `neon`) caps the choice. Every kernel
//! gives the same values.

mod cpu;
pub mod hash;
#[cfg(test)]
mod skip;
pub mod table;

pub use hash::RandomState;

#[cfg(feature = "suite")]
pub mod cli;
#[cfg(feature = "suite")]
pub mod suite;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;
