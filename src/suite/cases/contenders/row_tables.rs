//! The tables that run the programs on columns.

use hashbrown::hash_table::Entry as TheirEntry;

use super::adapters::prefetching::{Addresses, Watched, pipelined};
use super::entrant::about;
use crate::cpu::caches;
use crate::suite::cases::programs::columns::calls::{OurBatchCalls, OurSingleCalls, single_calls};
use crate::suite::cases::programs::columns::{ColumnProgram, Columns, RowTable, Slot};
use crate::suite::results::{Contender, Role, names};

pub(crate) struct RowTableEntrant {
    pub name: &'static str,
    pub about: Contender,
    pub run: fn(&ColumnProgram) -> u64,
}

pub(crate) fn row_tables() -> Vec<RowTableEntrant> {
    fn entrant<T: RowTable>(name: &'static str, about: Contender, batch: bool) -> RowTableEntrant {
        RowTableEntrant {
            name,
            about: Contender { batch, ..about },
            run: ColumnProgram::run::<T>,
        }
    }
    let plain = "hashbrown's HashTable, on the same pages as ours";
    let helped = format!(
        "{plain}; batch loops written by us, which prefetch its private control bytes and entries. hashbrown offers no such call"
    );
    let batch = "hashlab::HashTable; entry_batch and find_batch";
    vec![
        entrant::<OurSingleCalls>(names::TABLE, about(Role::Ours, "hashlab::HashTable"), false),
        entrant::<OurBatchCalls>(names::TABLE_BATCH, about(Role::Ours, batch), true),
        entrant::<Theirs>(names::HASHBROWN_TABLE, about(Role::Rival, plain), false),
        entrant::<Prefetched>(
            names::HASHBROWN_TABLE_PREFETCH,
            about(Role::Rival, &helped),
            true,
        ),
    ]
}

struct Theirs(hashbrown::HashTable<Slot, Watched>);

single_calls!(Theirs, TheirEntry, Watched::table);

struct Prefetched(Theirs);

impl Prefetched {
    /// `None` while the table is in the cache, where prefetching only costs.
    fn addresses(&self) -> Option<Addresses<Slot>> {
        let table = &self.0.0;
        (table.allocation_size() > caches().l2).then(|| Addresses::of(table))
    }
}

impl RowTable for Prefetched {
    fn with_capacity(capacity: usize) -> Self {
        Prefetched(Theirs::with_capacity(capacity))
    }

    #[inline]
    fn upsert(&mut self, hashes: &[u64], columns: &mut impl Columns) {
        let Some(addresses) = self.addresses() else {
            return self.0.upsert(hashes, columns);
        };
        let start = |&hash: &u64| {
            addresses.prefetch::<true>(hash);
            hash
        };
        pipelined(hashes, start, |index, _, hash| {
            self.0.upsert_one(index, hash, columns);
        });
    }

    #[inline]
    fn find(
        &self,
        hashes: &[u64],
        matches: impl Fn(usize, u32) -> bool,
        mut found: impl FnMut(usize, u32),
    ) {
        let Some(addresses) = self.addresses() else {
            return self.0.find(hashes, matches, found);
        };
        // Most probes miss, and read only the control bytes.
        let start = |&hash: &u64| {
            addresses.prefetch::<false>(hash);
            hash
        };
        pipelined(hashes, start, |index, _, hash| {
            if let Some(row) = self.0.find_one(hash, |row| matches(index, row)) {
                found(index, row);
            }
        });
    }
}
