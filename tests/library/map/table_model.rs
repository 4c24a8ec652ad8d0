//! Runs a script of bytes on `HashTable` and on std's map, and compares them. The fuzzer uses it too.

use std::cell::Cell;
use std::collections::HashMap as StdMap;

use hashlab::HashTable;
use hashlab::hash_table::Entry;

/// The value is boxed, so that a sanitiser sees each one that is lost or dropped twice.
type Row = (u64, Box<u64>);

/// Each three bytes are an operation, and a key below `distinct_keys`. Unless `hash` is
/// `consistent`, answers may be wrong, and only the entries' number and memory are checked.
pub fn run(hash: &dyn Fn(u64) -> u64, consistent: bool, distinct_keys: u64, script: &[u8]) {
    let (mut table, mut model) = (HashTable::<Row>::new(), StdMap::new());
    let hasher_calls = Cell::new(0);
    let hasher = |row: &Row| {
        hasher_calls.set(hasher_calls.get() + 1);
        hash(row.0)
    };
    let check = |agrees: bool| assert!(agrees || !consistent);
    for (step, &[operation, low, high]) in (0..).zip(script.as_chunks().0) {
        let key = u64::from(u16::from_le_bytes([low, high])) % distinct_keys;
        let is_key = |row: &Row| row.0 == key;
        let had_room = table.len() < table.capacity();
        hasher_calls.set(0);
        match operation {
            0..64 => {
                table
                    .entry(hash(key), is_key, hasher)
                    .insert((key, step.into()));
                model.insert(key, step);
                assert!(!had_room || hasher_calls.get() == 0);
            }
            64..112 if !model.contains_key(&key) => {
                let index = table
                    .insert_unique(hash(key), (key, step.into()), hasher)
                    .bucket_index();
                assert_eq!(table.get_bucket(index).map(|row| row.0), Some(key));
                model.insert(key, step);
                assert!(!had_room || hasher_calls.get() == 0);
            }
            64..160 => {
                let room = table.capacity() - table.len();
                let removed = table
                    .find_entry(hash(key), is_key)
                    .ok()
                    .map(|entry| entry.remove().0);
                check(removed.map(|row| *row.1) == model.remove(&key));
                assert!(table.capacity() - table.len() >= room);
            }
            160..176 => {
                let index = key as usize % (table.num_buckets() + 2);
                if let Ok(entry) = table.get_bucket_entry(index) {
                    let stored = entry.get().0;
                    let entry = entry.replace_entry_with(|row| (step % 2 == 0).then_some(row));
                    if let Entry::Vacant(_) = entry {
                        check(model.remove(&stored).is_some());
                    }
                }
            }
            176..208 => {
                let mut buckets: Vec<usize> = table.iter_hash_buckets(hash(key)).collect();
                buckets.sort_unstable();
                assert!(buckets.windows(2).all(|pair| pair[0] < pair[1]));
                let rows: Vec<&mut Row> = table.iter_hash_mut(hash(key)).collect();
                let found = rows.into_iter().find(|row| is_key(row));
                check(found.map(|row| &*row.1) == model.get(&key));
            }
            208..240 => {
                let keys: Vec<u64> = (0..key % 50)
                    .map(|i| (key + i % 40) % distinct_keys)
                    .collect();
                let hashes: Vec<u64> = keys.iter().map(|&key| hash(key)).collect();
                let found = table.find_batch(&hashes, |index, row| row.0 == keys[index]);
                check(
                    found
                        .map(|row| Some(&*row?.1))
                        .eq(keys.iter().map(|key| model.get(key))),
                );
                let mut batch = table.entry_batch(&hashes);
                for (index, &key) in keys.iter().enumerate().filter(|_| operation < 216) {
                    let entry = batch.entry(index, |row| row.0 == key, hasher);
                    *entry.or_insert((key, 0.into())).get_mut().1 += 1;
                    *model.entry(key).or_default() += 1;
                }
            }
            240..244 => {
                let additional = key as usize % 100;
                table.reserve(additional, hasher);
                assert!(table.capacity() - table.len() >= additional);
            }
            244..246 => table.shrink_to(key as usize % 32, hasher),
            246..248 => {
                let source = table.clone();
                table.clone_from(&source);
                assert!(table.iter_buckets().eq(source.iter_buckets()));
            }
            248..252 => {
                table.retain(|row| !(row.0 + key).is_multiple_of(8));
                model.retain(|stored, _| !(stored + key).is_multiple_of(8));
            }
            252 if key.is_multiple_of(16) => {
                table
                    .drain()
                    .take(3)
                    .for_each(|row| check(model.remove(&row.0).is_some()));
                model.clear();
            }
            252.. => assert_eq!(table.iter().count(), table.iter_buckets().len()),
        }
        check(table.len() == model.len());
    }
    for (key, value) in &model {
        check(
            table
                .find(hash(*key), |row| row.0 == *key)
                .map(|row| &*row.1)
                == Some(value),
        );
    }
    check(
        table
            .into_iter()
            .map(|row| (row.0, *row.1))
            .collect::<StdMap<_, _>>()
            == model,
    );
}
