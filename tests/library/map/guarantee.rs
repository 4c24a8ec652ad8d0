//! Bounds on work and growth, counted in calls of `Hash` and `Eq`.

use std::cell::Cell;

use hashlab::{HashMap, RandomState};

use super::hashers::{Hashing, LEGAL, hashes};
use crate::common::structured_keys;

thread_local! {
    static COMPARISONS: Cell<usize> = const { Cell::new(0) };
}

struct Counted(u64);

impl std::hash::Hash for Counted {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(self.0);
    }
}

impl PartialEq for Counted {
    fn eq(&self, other: &Self) -> bool {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0 == other.0
    }
}

impl Eq for Counted {}

fn comparisons_in(action: impl FnOnce()) -> usize {
    COMPARISONS.set(0);
    action();
    COMPARISONS.get()
}

/// Every key has the same tag, so a lookup compares with each entry of each window that it reads.
const ONE_TAG: Hashing = Hashing::Masked((1 << 24) - 1);

#[test]
fn a_lookup_or_removal_reads_at_most_two_windows() {
    for hashing in [ONE_TAG, Hashing::Identity(0), Hashing::Identity(3)] {
        let mut map = HashMap::with_hasher(hashing);
        map.extend((0..1792).map(|key| (Counted(key), ())));
        assert_eq!(map.capacity(), map.len());
        for key in 0..4000 {
            let lookup = || assert_eq!(map.contains_key(&Counted(key)), key < 1792);
            assert!(comparisons_in(lookup) <= 32);
        }
        for key in 0..1792 {
            assert!(comparisons_in(|| map.remove(&Counted(key)).unwrap()) <= 32);
        }
    }
}

#[test]
fn churn_neither_grows_a_full_map_nor_wears_out_its_misses() {
    const LEN: u64 = 896;
    let mut map = HashMap::with_hasher(ONE_TAG);
    map.extend((0..LEN).map(|key| (Counted(key), ())));
    let misses = |map: &HashMap<_, _, _>| {
        comparisons_in(|| (0..1000).for_each(|key| assert!(!map.contains_key(&Counted(!key)))))
    };
    let (size, fresh) = (map.allocation_size(), misses(&map));
    for key in 0..30 * LEN {
        map.remove(&Counted(key)).unwrap();
        map.insert(Counted(key + LEN), ());
        if key.is_multiple_of(5 * LEN) {
            assert!(misses(&map) < fresh + fresh / 4);
        }
    }
    assert_eq!((map.allocation_size(), map.capacity()), (size, map.len()));
}

#[test]
fn poor_hashers_grow_the_map_no_more_than_good_ones() {
    for hashing in LEGAL {
        let mut map = HashMap::with_hasher(hashing);
        for key in 0..448u64 {
            map.insert(key, key);
        }
        for key in 0..900 {
            assert_eq!(map.remove(&key), Some(key), "{hashing:?}");
            assert_eq!(map.insert(key + 448, key + 448), None);
        }
        assert_eq!(map.capacity(), 448, "{hashing:?}");
    }
}

#[test]
fn no_seed_makes_a_reserved_map_grow() {
    for (capacity, seeds) in [(3, 2), (14, 2), (28, 100), (112, 20), (1792, 2)] {
        for (name, keys) in structured_keys(capacity as u64) {
            for seed in 0..seeds {
                let mut map =
                    HashMap::with_capacity_and_hasher(capacity, RandomState::from_seed(seed));
                for &key in &keys {
                    map.insert(key, key);
                }
                // Nor does a key that is there already.
                map.insert(keys[0], keys[0]);
                assert_eq!(
                    (map.len(), map.capacity()),
                    (capacity, capacity),
                    "{name}, seed {seed}"
                );
            }
        }
    }
}

/// With one hasher, the source's order crowds the smaller tables that the copy passes through.
#[test]
fn copying_in_iteration_order_is_linear() {
    for len in [1792, 14_336, 18_000] {
        let mut source = HashMap::with_hasher(ONE_TAG);
        source.extend((0..len).map(|key| (Counted(key), ())));
        let mut copy = HashMap::with_hasher(ONE_TAG);
        let before = hashes();
        let comparisons = comparisons_in(|| {
            source
                .keys()
                .for_each(|key| assert!(copy.insert(Counted(key.0), ()).is_none()));
        });
        assert!(comparisons <= 32 * source.len());
        let hashed = hashes() - before;
        assert!(hashed < 12 * len, "{hashed} hashes for {len} keys");
        assert_eq!(copy.capacity(), source.capacity());
    }
}
