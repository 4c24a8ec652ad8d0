//! What a table's buckets own, without the type of their entries.

use crate::cpu::memory::{Block, Integers};
use crate::table::destructor::Destructor;

pub(in crate::table::cuckoo) struct BucketMemory {
    pub block: Block,
    pub count: usize,
    /// The entries, as counted by whoever fills and empties the slots.
    pub len: usize,
    /// A bit for each group that may hold an entry. Walks skip the others, so that a sparse table
    /// is cheap to clear or drop, and its untouched pages stay untouched.
    pub used_groups: Integers<u64>,
    /// The uses still to be noted before every group is taken to be used, which spares the inserts
    /// into a dense table the work.
    pub uses_to_note: usize,
    /// None while the payloads are copies that other buckets will drop.
    pub destructor: Destructor<Self>,
}

impl Drop for BucketMemory {
    fn drop(&mut self) {
        if self.len > 0 {
            // SAFETY: `Buckets` keeps the destructor true to the payloads.
            unsafe { self.destructor.run(self) }
        }
    }
}
