//! Key sets: generated, or read from a file.

pub(crate) mod file;
mod generated;
mod set;
mod stream;

pub(crate) use generated::{
    Pattern, Record, addresses, ids, random_bytes, random_u32, records, scrambled, words,
};
pub(crate) use set::{KeySet, value_of};
pub(crate) use stream::{Queries, Stream};
