//! The benchmark suite.

pub(crate) mod keys;
pub(crate) mod measure;
pub(crate) mod results;

#[cfg(fuzzing)]
pub use keys::file::fuzz_key_file;
