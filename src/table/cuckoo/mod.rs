//! [`CuckooMap`] and the types that its methods return.

// From the bottom up: `compare` finds a word in buckets, `buckets` owns the memory, `nests` places
// words given their hashes, `table` adds the functions, and `map` is the public face.
mod batch;
mod buckets;
mod bulk;
mod compare;
mod entry;
mod error;
mod eviction;
mod iter;
mod map;
mod nests;
mod rebuild;
mod table;
#[cfg(test)]
mod tests;
mod traits;

#[cfg(feature = "suite")]
pub(crate) use batch::Prefetch;
pub use entry::{Entry, OccupiedEntry, VacantEntry};
pub use error::TryReserveError;
pub use iter::{IntoIter, Iter, IterMut};
pub use map::CuckooMap;
#[cfg(feature = "suite")]
pub(crate) use nests::MAX_LOAD;
