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
                _: impl Fn(u32),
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

impl OurBatchCalls {
    /// Whether the columns are likely to have left the cache, as the table has.
    fn is_large(&self) -> bool {
        self.0.allocation_size() > 1 << 20
    }
}

impl RowTable for OurBatchCalls {
    fn with_capacity(capacity: usize) -> Self {
        OurBatchCalls(HashTable::with_capacity(capacity))
    }

    #[inline]
    fn upsert(&mut self, hashes: &[u64], columns: &mut impl Columns) {
        let is_large = self.is_large();
        let mut batch = self.0.entry_batch(hashes);
        for (index, &hash) in hashes.iter().enumerate() {
            if is_large {
                columns.prefetch(|ahead| Some(batch.peek(index + ahead)?.row));
            }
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
        prefetch: impl Fn(u32),
        mut found: impl FnMut(usize, u32),
    ) {
        let is_wanted =
            |index: usize, slot: &Slot| slot.hash == hashes[index] && matches(index, slot.row);
        if !self.is_large() {
            let slots = self.0.find_batch(hashes, is_wanted).enumerate();
            return slots.for_each(|(index, slot)| {
                slot.into_iter().for_each(|slot| found(index, slot.row))
            });
        }
        // Hashes alone say which rows to fetch. The keys are compared once those have arrived.
        let mut likely = Vec::new();
        let slots = self
            .0
            .find_batch(hashes, |index, slot| slot.hash == hashes[index]);
        slots.enumerate().for_each(|(index, slot)| {
            if let Some(slot) = slot {
                prefetch(slot.row);
                likely.push(index);
            }
        });
        for index in likely {
            if let Some(slot) = self.0.find(hashes[index], |slot| is_wanted(index, slot)) {
                found(index, slot.row);
            }
        }
    }
}
