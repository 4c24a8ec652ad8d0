fn count_keys(map: &mut Map, keys: &[Key]) {
    map.upsert_batch(keys, |_| 0, |_, count| *count += 1);
}
