fn count_hits(entries: Vec<(Key, u64)>, keys: &[Key]) -> usize {
    let map: Map = entries.into_iter().collect();
    map.get_batch(keys).flatten().count()
}
