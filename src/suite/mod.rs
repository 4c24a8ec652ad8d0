//! The benchmark suite.

pub(crate) mod keys;
pub(crate) mod measure;
pub(crate) mod results;
pub(crate) mod textbook;
pub(crate) mod verify;
