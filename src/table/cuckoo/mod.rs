//! [`CuckooMap`] and the types that its methods return.

// From the bottom up: `compare` finds a fingerprint in buckets, `buckets` owns the memory, `cursor`
// walks it, `locator` turns a hash into two buckets, `raw` places fingerprints in them, `hashed`
// adds the functions, and `map` is the public face. Many lookups at once are in `lookup`, many
// inserts in `extend`, and moving to a new table in `rebuild`.
mod buckets;
mod compare;
mod cursor;
mod entry;
mod error;
mod eviction;
mod extend;
mod hashed;
mod insert_probes;
mod iter;
mod loader;
mod locator;
mod lookup;
mod map;
mod marks;
mod raw;
mod rebuild;
#[cfg(test)]
mod tests;
mod traits;

pub use entry::{Entry, OccupiedEntry, VacantEntry};
pub use error::TryReserveError;
pub use iter::{Drain, IntoIter, IntoKeys, IntoValues, Iter, IterMut, Keys, Values, ValuesMut};
#[cfg(feature = "suite")]
pub(crate) use lookup::{Prefetch, choices};
pub use map::CuckooMap;
#[cfg(feature = "suite")]
pub(crate) use raw::MAX_LOAD;
