//! Runs a script of operations on a `CuckooMap` and on std's map, which must agree. The fuzzer
//! uses it too.

use std::collections::HashMap;
use std::hash::Hash;

use hashlab::hash::HashFamily;
use hashlab::table::cuckoo::Entry;
use hashlab::table::{CuckooMap, FksMap, Key};

use super::sample::Sample;

/// Any bytes are a script. Each four are an operation, a count and two bytes of key number.
pub fn run<K: Key + Sample + Hash, V: Sample, H: HashFamily>(seed: u64, keys: u32, script: &[u8]) {
    let mut map = CuckooMap::<K, V, H>::with_seed(seed);
    let mut model = HashMap::<K, V>::new();
    for (time, &[operation, count, low, high]) in (0..).zip(script.as_chunks().0) {
        let number = u32::from(u16::from_le_bytes([low, high])) % keys;
        let (key, value) = (K::nth(number), V::nth(time));
        let run = |len: u32| (number..number + len).map(|n| K::nth(n % keys));
        let borrowed: &K::Borrowed = key.borrow();
        match operation {
            0..90 => assert_eq!(
                map.insert(key.clone(), value.clone()),
                model.insert(key, value)
            ),
            90..150 => assert_eq!(map.remove_entry(borrowed), model.remove_entry::<K>(&key)),
            150..190 => {
                assert_eq!(map.get(borrowed), model.get::<K>(&key));
                assert_eq!(map.get_key_value(borrowed), model.get_key_value::<K>(&key));
                assert_eq!(map.contains_key(borrowed), model.contains_key::<K>(&key));
            }
            190..205 => {
                let replace = |old: &mut V| std::mem::replace(old, value.clone());
                let expected = model.get_mut::<K>(&key).map(replace);
                assert_eq!(map.get_mut(borrowed).map(replace), expected);
            }
            205..220 => {
                let reset = |old: &mut V| *old = V::nth(0);
                let expected = model.entry(key.clone()).and_modify(reset);
                let found = map.entry(key).and_modify(reset).or_insert(value.clone());
                assert_eq!(found, expected.or_insert(value));
            }
            220..240 => match map.entry(key.clone()) {
                Entry::Occupied(entry) => assert_eq!(Some(entry.remove()), model.remove::<K>(&key)),
                Entry::Vacant(entry) => assert!(!model.contains_key::<K>(&entry.into_key())),
            },
            240..244 => {
                let queries: Vec<K> = run(2 * u32::from(count)).collect();
                let expected = queries.iter().map(|key| model.get::<K>(key));
                assert!(map.get_batch(&queries).eq(expected));
            }
            244..247 => {
                let entries = || run(3 * u32::from(count)).zip((time..).map(V::nth));
                // The filter hides the length, so that the map grows in the middle of a block.
                match count % 2 {
                    0 => map.extend(entries()),
                    _ => map.extend(entries().filter(|_| true)),
                }
                model.extend(entries());
            }
            247 | 248 => {
                let doomed: HashMap<K, ()> = run(count.into()).map(|key| (key, ())).collect();
                map.retain(|key, _| !doomed.contains_key::<K>(key));
                model.retain(|key, _| !doomed.contains_key::<K>(key));
            }
            249 => {
                map.reserve(8 * usize::from(count));
                assert!(map.capacity() >= map.len() + 8 * usize::from(count));
            }
            250 | 251 => map.shrink_to_fit(),
            252 => map = map.clone(),
            253 => {
                map.values_mut().for_each(|old| *old = value.clone());
                model.values_mut().for_each(|old| *old = value.clone());
            }
            254 => check_contents(&map, &model),
            255 if count < 64 => {
                let mut drain = map.drain();
                assert_eq!(drain.len(), model.len());
                for (key, value) in drain.by_ref().take(count.into()) {
                    assert_eq!(model.remove::<K>(&key), Some(value));
                }
                model.clear();
            }
            255 if count < 128 => {
                map.clear();
                model.clear();
            }
            255 => {
                let frozen = FksMap::build_with_seed(map.clone(), seed).unwrap();
                let queries: Vec<K> = run(count.into()).collect();
                assert!(frozen.get_batch(&queries).eq(map.get_batch(&queries)));
                assert_eq!(
                    frozen.iter().collect::<HashMap<_, _>>(),
                    model.iter().collect()
                );
            }
        }
        assert_eq!(map.len(), model.len());
        assert!(map.len() <= map.capacity());
    }
    check_contents(&map, &model);
    for (key, value) in map {
        assert_eq!(model.remove::<K>(&key), Some(value));
    }
    assert!(model.is_empty());
}

fn check_contents<K: Key + Sample + Hash, V: Sample, H: HashFamily>(
    map: &CuckooMap<K, V, H>,
    model: &HashMap<K, V>,
) {
    assert_eq!(map.iter().count(), model.len());
    assert!(
        map.iter()
            .all(|(key, value)| model.get::<K>(key) == Some(value))
    );
    assert!(
        model
            .iter()
            .all(|(key, value)| map.get(key.borrow()) == Some(value))
    );
}
