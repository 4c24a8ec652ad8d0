//! A query engine's group-by and join. The keys stay in columns, the program hashes a batch of rows
//! at a time, and a `HashTable` holds row numbers under those hashes.

pub(crate) mod calls;
mod group_by;
mod join;

use std::hash::{BuildHasher, Hash};

pub(crate) use group_by::GroupBy;
pub(crate) use join::Join;

/// Rows that are hashed together.
const BATCH_ROWS: usize = 4096;

/// An entry of the table. With the hash in it, growing reads no column.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub hash: u64,
    pub row: u32,
}

/// What a batch of rows is added to. An index is a position in the batch.
pub(crate) trait Columns {
    /// Whether the stored row has the same key.
    fn matches(&self, index: usize, stored: u32) -> bool;
    /// Starts to fetch what `matches` and `update` will read of later rows. `peek` gives the stored
    /// row that is likely to match so many rows ahead.
    fn prefetch(&self, peek: impl Fn(usize) -> Option<u32>);
    /// Gives a new key the row number to store.
    fn add(&mut self, index: usize) -> u32;
    /// Called for every row, once its key is in the table.
    fn update(&mut self, index: usize, stored: &mut u32);
}

/// A table of [`Slot`]s, with one way of calling it.
pub(crate) trait RowTable {
    fn with_capacity(capacity: usize) -> Self;
    fn upsert(&mut self, hashes: &[u64], columns: &mut impl Columns);

    /// Calls `found` with the index and the stored row of each key that is present. It may call
    /// `prefetch` with a stored row first.
    fn find(
        &self,
        hashes: &[u64],
        matches: impl Fn(usize, u32) -> bool,
        prefetch: impl Fn(u32),
        found: impl FnMut(usize, u32),
    );
}

pub(crate) enum ColumnProgram {
    GroupBy(GroupBy),
    Join(Join),
}

impl ColumnProgram {
    pub(crate) fn run<T: RowTable>(&self) -> u64 {
        match self {
            ColumnProgram::GroupBy(program) => program.run::<T>(),
            ColumnProgram::Join(program) => program.run::<T>(),
        }
    }
}

/// Every table gets the same hashes, from hashbrown's own default.
#[inline]
fn hash_into(hashes: &mut Vec<u64>, keys: impl Iterator<Item = impl Hash>) {
    let state = foldhash::fast::FixedState::default();
    hashes.clear();
    hashes.extend(keys.map(|key| state.hash_one(key)));
}
