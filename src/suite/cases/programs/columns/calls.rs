//! The ways of calling a `HashTable`: one row at a time, and our batch calls.

use super::{Columns, RowTable, Slot};
use crate::HashTable;
use crate::hash_table::Entry;

/// One row at a time, which is the same code on either library's table.
macro_rules! single_calls {
    ($table:ident, $entry:ident, $new:expr) => {
        impl $table {
            #[inline(always)]
            fn upsert_one(&mut self, index: usize, hash: u64, columns: &mut impl Columns) {
                let matches = |slot: &Slot| slot.hash == hash && columns.matches(index, slot.row);
                let slot = match self.0.entry(hash, matches, |slot| slot.hash) {
                    $entry::Occupied(entry) => entry.into_mut(),
                    $entry::Vacant(entry) => {
                        let row = columns.add(index);
                        entry.insert(Slot { hash, row }).into_mut()
                    }
                };
                columns.update(index, &mut slot.row);
            }

            #[inline(always)]
            fn find_one(&self, hash: u64, matches: impl Fn(u32) -> bool) -> Option<u32> {
                let slot = self
                    .0
                    .find(hash, |slot| slot.hash == hash && matches(slot.row));
                slot.map(|slot| slot.row)
            }
        }

        impl RowTable for $table {
            fn with_capacity(capacity: usize) -> Self {
                $table($new(capacity))
            }

            #[inline]
            fn upsert(&mut self, hashes: &[u64], columns: &mut impl Columns) {
                for (index, &hash) in hashes.iter().enumerate() {
                    self.upsert_one(index, hash, columns);
                }
            }

            #[inline]
            fn find(
                &self,
                hashes: &[u64],
                matches: impl Fn(usize, u32) -> bool,
                mut found: impl FnMut(usize, u32),
            ) {
                for (index, &hash) in hashes.iter().enumerate() {
                    if let Some(row) = self.find_one(hash, |row| matches(index, row)) {
                        found(index, row);
                    }
                }
            }
        }
    };
}

pub(crate) use single_calls;

pub(crate) struct OurSingleCalls(HashTable<Slot>);

single_calls!(OurSingleCalls, Entry, HashTable::with_capacity);

pub(crate) struct OurBatchCalls(HashTable<Slot>);

impl RowTable for OurBatchCalls {
    fn with_capacity(capacity: usize) -> Self {
        OurBatchCalls(HashTable::with_capacity(capacity))
    }

    #[inline]
    fn upsert(&mut self, hashes: &[u64], columns: &mut impl Columns) {
        let mut batch = self.0.entry_batch(hashes);
        for (index, &hash) in hashes.iter().enumerate() {
            let matches = |slot: &Slot| slot.hash == hash && columns.matches(index, slot.row);
            let slot = match batch.entry(index, matches, |slot| slot.hash) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => {
                    let row = columns.add(index);
                    entry.insert(Slot { hash, row }).into_mut()
                }
            };
            columns.update(index, &mut slot.row);
        }
    }

    #[inline]
    fn find(
        &self,
        hashes: &[u64],
        matches: impl Fn(usize, u32) -> bool,
        mut found: impl FnMut(usize, u32),
    ) {
        let matches = |index, slot: &Slot| slot.hash == hashes[index] && matches(index, slot.row);
        let slots = self.0.find_batch(hashes, matches);
        slots.enumerate().for_each(|(index, slot)| {
            if let Some(slot) = slot {
                found(index, slot.row);
            }
        });
    }
}
