//! Key sets: generated, or read from a file.

pub(crate) mod file;
