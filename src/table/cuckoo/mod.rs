//! [`CuckooMap`] and the types that its methods return.

// From the bottom up: `compare` finds a fingerprint in buckets, `buckets` owns the memory,
// `locator` turns a hash into two buckets, `raw` places fingerprints in them, `table` adds the
// functions, and `map` is the public face. Many lookups at once are `batch` and `probes`; many
// inserts are `extend` and `block`.
mod batch;
mod buckets;
mod compare;
mod entry;
mod error;
mod eviction;
mod extend;
mod insert_probes;
mod iter;
mod locator;
mod map;
mod marks;
mod probes;
mod raw;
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
pub(crate) use raw::MAX_LOAD;
