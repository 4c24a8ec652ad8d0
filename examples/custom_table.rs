//! Measures a table of your own beside the standard contenders.
//!
//! ```sh
//! cargo run --release --example custom_table -- run --profile smoke
//! ```

use std::process::ExitCode;

use hashlab::suite::{Suite, Table};

/// A vector of entries for each bucket.
#[derive(Clone)]
struct Lists {
    buckets: Vec<Vec<(u64, u64)>>,
    len: usize,
}

impl Lists {
    fn bucket(&self, key: u64) -> usize {
        let bits = self.buckets.len().trailing_zeros();
        (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits)) as usize
    }
}

impl Table for Lists {
    fn with_capacity(capacity: usize) -> Self {
        Lists {
            buckets: vec![Vec::new(); (capacity / 2).max(2).next_power_of_two()],
            len: 0,
        }
    }

    fn insert(&mut self, key: u64, value: u64) {
        if self.len > 2 * self.buckets.len() {
            let old = std::mem::replace(self, Lists::with_capacity(2 * self.len));
            old.buckets
                .into_iter()
                .flatten()
                .for_each(|(key, value)| self.insert(key, value));
        }
        let bucket = self.bucket(key);
        self.buckets[bucket].push((key, value));
        self.len += 1;
    }

    fn get(&self, key: &u64) -> Option<u64> {
        let entry = self.buckets[self.bucket(*key)]
            .iter()
            .find(|entry| entry.0 == *key)?;
        Some(entry.1)
    }

    fn remove(&mut self, key: &u64) -> Option<u64> {
        let bucket = self.bucket(*key);
        let index = self.buckets[bucket]
            .iter()
            .position(|entry| entry.0 == *key)?;
        self.len -= 1;
        Some(self.buckets[bucket].swap_remove(index).1)
    }

    fn increment_count(&mut self, key: &u64) {
        let bucket = self.bucket(*key);
        match self.buckets[bucket]
            .iter_mut()
            .find(|entry| entry.0 == *key)
        {
            Some(entry) => entry.1 += 1,
            None => self.insert(*key, 1),
        }
    }

    fn overwrite_value(&mut self, key: u64, value: u64) {
        let bucket = self.bucket(key);
        let mut entries = self.buckets[bucket].iter_mut();
        if let Some(entry) = entries.find(|entry| entry.0 == key) {
            entry.1 = value;
        }
    }

    fn cloned_table(&self) -> Option<Self> {
        Some(self.clone())
    }

    fn allocation_size(&self) -> Option<usize> {
        let entries: usize = self.buckets.iter().map(Vec::capacity).sum();
        Some(size_of_val(&*self.buckets) + entries * size_of::<(u64, u64)>())
    }

    fn values(&self) -> Option<impl Iterator<Item = u64>> {
        Some(self.buckets.iter().flatten().map(|entry| entry.1))
    }
}

fn main() -> ExitCode {
    hashlab::cli::main(Suite::new().table::<Lists>("lists"))
}
