//! [`CuckooMap`] and the types that its methods return.

// From the bottom up: `compare` finds a word in buckets, `buckets` owns the memory, `locator` turns
// a hash into two buckets, `nests` places words in them, `table` adds the functions, and `map` is the
// public face. Many lookups at once are `batch` and `probes`; many inserts are `bulk` and `block`.
mod batch;
mod block;
mod buckets;
mod bulk;
mod compare;
mod entry;
mod error;
mod eviction;
mod iter;
mod locator;
mod map;
mod marks;
mod nests;
mod probes;
mod rebuild;
mod table;
#[cfg(test)]
mod tests;
mod traits;

#[cfg(feature = "suite")]
pub(crate) use batch::{Prefetch, choices};
pub use entry::{Entry, OccupiedEntry, VacantEntry};
pub use error::TryReserveError;
pub use iter::{IntoIter, Iter, IterMut};
pub use map::CuckooMap;
#[cfg(feature = "suite")]
pub(crate) use nests::MAX_LOAD;
