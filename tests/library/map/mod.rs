//! `HashMap` and `HashSet`, as a user sees them.

mod batches;
mod extreme_types;
mod guarantee;
mod hashers;
mod interface;
mod memory;
mod model;
mod panics;
mod properties;
#[cfg(feature = "serde")]
mod serialisation;
mod sets;
