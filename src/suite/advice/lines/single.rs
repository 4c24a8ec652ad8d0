fn count_hits(entries: Vec<(Key, u64)>, keys: &[Key]) -> usize {
    let map: Map = entries.into_iter().collect();
    keys.iter().filter_map(|key| map.get(key)).count()
}
