//! What the public interface reaches only in huge or crowded tables, or by a chance in 2^61.

use std::cell::Cell;
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::CuckooMap;
use super::lookup::{Batch, Design};
use crate::cpu::Kernel;
use crate::hash::draws::Draws;
use crate::hash::{HashFamily, MultiplyModPrime};
use crate::table::Key;
use crate::table::testing::keys_sharing_a_fingerprint;

/// Every way to look up a batch agrees with single lookups, which find `hits` of the keys.
fn check_batches<K: Key>(map: &CuckooMap<K, u32>, keys: &[K], hits: usize) {
    let expected: Vec<_> = keys.iter().map(|key| map.get(key.borrow())).collect();
    assert_eq!(expected.iter().flatten().count(), hits);
    let distances = [0, 1, 128].map(Design::BothAhead);
    for design in Design::ALL.into_iter().chain(distances) {
        for kernel in Kernel::available() {
            for len in [
                0,
                1,
                33,
                64,
                65,
                193,
                127,
                128,
                129,
                256,
                257,
                385,
                usize::MAX,
            ]
            .map(|len| len.min(keys.len()))
            {
                let answers: Vec<_> =
                    Batch::new(map.table.as_ref(), &keys[..len], design, kernel).collect();
                assert_eq!(answers, expected[..len], "{design:?}, {kernel:?}");
            }
        }
    }
}

/// The map is full and churns, so that many keys lie in their second bucket and marks go stale.
fn check_full_map<K: Key>(key: impl Fn(u32) -> K) {
    let mut map = CuckooMap::with_seed(1);
    map.reserve(300);
    let len = map.capacity() as u32;
    map.extend((0..len).map(|n| (key(n), n)));
    // Backwards, to keep the key zero and the other hits away from the start.
    let keys: Vec<K> = (0..3 * len).rev().map(&key).collect();
    for round in 0..4 {
        check_batches(&map, &keys, len as usize);
        for n in round * len..(round + 1) * len {
            assert!(map.remove(key(n % (3 * len)).borrow()).is_some());
            map.insert(key((n + len) % (3 * len)), n);
        }
    }
}

#[test]
fn every_design_and_kernel_agrees_with_single_lookups() {
    check_full_map(|n| n);
    check_full_map(|n| u64::from(n) << 31);
    check_full_map(|n| n.to_string());
}

/// Long runs of hits and of misses take the pipelines in and out of using the marks.
#[test]
fn every_design_follows_a_changing_hit_rate() {
    let mut map = CuckooMap::<u64, u32>::with_seed(1);
    map.extend((0..2000).map(|n| (u64::from(n), n)));
    let is_hit = |index: u64| index / 600 % 2 == 1 || index.is_multiple_of(5);
    let key = |index| if is_hit(index) { index % 2000 } else { !index };
    let keys: Vec<u64> = (0..2400).map(key).collect();
    check_batches(&map, &keys, 1440);
}

thread_local! {
    static HASHES_UNTIL_PANIC: Cell<usize> = const { Cell::new(usize::MAX) };
}

#[derive(Clone)]
struct Panicking(MultiplyModPrime);

impl HashFamily for Panicking {
    const BITS: u32 = 61;

    fn from_seed(seed: u64) -> Self {
        Panicking(MultiplyModPrime::from_seed(seed))
    }

    fn hash(&self, key: u64) -> u64 {
        if HASHES_UNTIL_PANIC.replace(HASHES_UNTIL_PANIC.get().wrapping_sub(1)) == 0 {
            resume_unwind(Box::new(()));
        }
        self.0.hash(key)
    }
}

#[test]
fn every_design_goes_on_after_a_panic_in_the_family() {
    let mut map = CuckooMap::<u64, u64, Panicking>::with_seed(1);
    map.extend((0..400).map(|n| (2 * n, 2 * n)));
    let keys: Vec<u64> = (0..600).collect();
    for design in Design::ALL {
        for hashes in [0, 70, 130, 200, 300, 590] {
            HASHES_UNTIL_PANIC.set(hashes);
            let mut batch = Batch::new(map.table.as_ref(), &keys, design, Kernel::best());
            let outcomes =
                (0..=keys.len()).map(|_| catch_unwind(AssertUnwindSafe(|| batch.next())));
            let expected = keys.iter().map(|key| Some((key % 2 == 0).then_some(key)));
            assert!(
                outcomes.flatten().eq(expected),
                "{design:?}, after {hashes} hashes"
            );
        }
    }
}

fn map_and_keys_sharing_a_fingerprint(count: i64) -> (CuckooMap<Vec<u8>, u32>, Vec<Vec<u8>>) {
    let mut map = CuckooMap::<Vec<u8>, u32>::with_seed(1);
    map.reserve(100);
    let functions = &map.table.as_ref().unwrap().functions;
    let keys = keys_sharing_a_fingerprint(|key| functions.fingerprint(key), count);
    (map, keys)
}

#[test]
fn text_keys_that_share_a_fingerprint_stay_apart() {
    let (mut map, keys) = map_and_keys_sharing_a_fingerprint(200);
    let seed = map.seed;
    map.extend(keys[100..107].iter().cloned().zip(0..));
    assert_eq!(map.seed, seed, "seven fit in two buckets without a redraw");
    check_batches(&map, &keys, 7);
    assert_eq!(map.remove(&keys[0]), None);
    assert_eq!(map.remove(&keys[102]), Some(2));
    assert_eq!(map.insert(keys[106].clone(), 9), Some(6));
    check_batches(&map, &keys, 6);
}

#[test]
fn too_many_with_one_fingerprint_bring_a_new_function() {
    let (mut map, keys) = map_and_keys_sharing_a_fingerprint(50);
    let capacity = map.capacity();
    map.extend(keys.iter().cloned().zip(0..));
    assert_eq!(map.capacity(), capacity);
    assert!(
        keys.iter()
            .zip(0..)
            .all(|(key, n)| map.get(key) == Some(&n))
    );
}

/// Near capacity, the copies of a key fall into different passes of one block. After removals, a
/// key can lie in its second bucket while its first has room.
#[test]
fn the_last_value_of_a_key_wins_in_a_crowded_table() {
    let mut draws = Draws::new(1);
    for seed in 0..4 {
        let (mut map, mut model) = (CuckooMap::<u64, u32>::with_seed(seed), HashMap::new());
        map.reserve(20_000);
        let keys = map.capacity() as u64 - 600;
        for round in 0..3 {
            // Each key comes about twice, and its copies are near each other.
            let entries: Vec<_> = (0..2 * keys)
                .map(|step| ((step / 2 + draws.bits() % 50) % keys, draws.bits() as u32))
                .collect();
            if (seed + round) % 2 == 0 {
                // The filter hides the length, which would make the map reserve more.
                map.extend(entries.iter().copied().filter(|_| true));
                model.extend(entries);
            } else {
                for (key, value) in entries {
                    assert_eq!(map.insert(key, value), model.insert(key, value));
                }
            }
            assert_eq!(map.len(), model.len());
            assert!(model.iter().all(|(key, value)| map.get(key) == Some(value)));
            for key in (0..keys).step_by(9) {
                assert_eq!(map.remove(&key), model.remove(&key));
            }
        }
    }
}
