fn count_hits(entries: Vec<(Key, u64)>, keys: &[Key]) -> usize {
    let map = Map::build(entries).expect("the keys are distinct");
    map.get_batch(keys).flatten().count()
}
