//! Maps whose lookups read two places at worst, and that look up batches faster than single keys.
//!
//! [`CuckooMap`] can change; [`FksMap`] is built once. Both take any [`Key`] and any value type.

pub mod cuckoo;
mod fingerprint;
pub mod fks;
mod key;
#[cfg(test)]
mod testing;
mod unwind;
mod views;

pub use cuckoo::CuckooMap;
/// What the tables have chosen for this CPU: each pair is a subject and the choice.
#[cfg(feature = "suite")]
pub(crate) use cuckoo::choices;
pub use fks::FksMap;
pub use key::Key;
