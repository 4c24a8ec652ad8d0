//! A panic in the user's code, at each point in turn, loses no entry and drops none twice.

use std::hash::{Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind};

use hashlab::HashMap;

use super::hashers::Hashing;
use crate::common::hazards::{Tracked, hazard, panics_after};

/// Its `Hash`, `Eq`, `Clone` and `Drop` are all hazards.
#[derive(Clone)]
struct Key(Tracked);

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        hazard();
        state.write_u64(self.0.number);
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        hazard();
        self.0.number == other.0.number
    }
}

impl Eq for Key {}

type Map = HashMap<Key, Tracked, Hashing>;

fn key(number: u64) -> Key {
    Key(Tracked::new(number))
}

fn insert(map: &mut Map, number: u64) {
    map.insert(key(number), Tracked::new(number));
}

/// The map starts full with the keys `0..len`. Those that are `kept` must survive `action`.
fn check(hashing: Hashing, len: u64, kept: fn(u64) -> bool, action: fn(&mut Map)) {
    let mut original = Map::with_hasher(hashing);
    (0..len).for_each(|number| insert(&mut original, number));
    let mut passed = 0;
    loop {
        let mut map = original.clone();
        let panicked = panics_after(passed, || action(&mut map));
        assert_eq!(
            Tracked::alive(),
            2 * (original.len() + map.len()),
            "after {passed}"
        );
        for number in (0..len).filter(|&number| kept(number)) {
            assert_eq!(map[&key(number)].number, number);
        }
        assert_eq!(
            map.keys().filter(|key| map.contains_key(key)).count(),
            map.len()
        );
        insert(&mut map, 1 << 20);
        if !panicked {
            return assert!(passed > 0);
        }
        // Every early point, and a sample of the many later ones.
        passed += 1 + passed / 16;
    }
}

fn check_each_shape(kept: fn(u64) -> bool, action: fn(&mut Map)) {
    check(Hashing::Good(1), 7, kept, action);
    check(Hashing::Good(1), 28, kept, action);
}

#[test]
fn growing_and_shrinking() {
    let grow = |map: &mut Map| (100..110).for_each(|number| insert(map, number));
    check_each_shape(|_| true, grow);
    check(Hashing::Constant(5), 56, |_| true, grow);
    check_each_shape(
        |_| true,
        |map| {
            map.reserve(100);
            map.shrink_to_fit();
        },
    );
}

#[test]
fn evicting_and_sweeping() {
    for hashing in [
        Hashing::Good(4),
        Hashing::Identity(12),
        Hashing::Masked(0x30),
    ] {
        check(
            hashing,
            56,
            |number| number < 20,
            |map| {
                for number in 20..200 {
                    map.remove(&key(number));
                    insert(map, number + 36);
                }
            },
        );
    }
}

#[test]
fn replacing_and_removing() {
    check_each_shape(
        |number| number > 1,
        |map| {
            insert(map, 2);
            map.remove(&key(0));
            if let hashlab::hash_map::Entry::Occupied(entry) = map.entry(key(1)) {
                entry.remove();
            }
        },
    );
}

#[test]
fn closures() {
    fn hazardous(number: u64) -> Tracked {
        hazard();
        Tracked::new(number)
    }
    check_each_shape(
        |_| true,
        |map| {
            map.entry(key(100)).or_insert_with(|| hazardous(100));
            map.entry(key(1)).and_modify(|_| hazard());
            let keys = [2, 101, 101, 102].map(key);
            map.upsert_batch(&keys, |i| hazardous(keys[i].0.number), |_, _| hazard());
        },
    );
    check_each_shape(
        |number| number % 3 == 0,
        |map| {
            map.retain(|_, value| hazardous(value.number).number % 3 != 1);
            map.extract_if(|_, value| hazardous(value.number).number % 3 == 2)
                .for_each(drop);
        },
    );
}

#[test]
fn cloning() {
    check_each_shape(|_| true, |map| drop(map.clone()));
    check_each_shape(|_| true, |map| map.clone().clone_from(map));
    check_each_shape(
        |_| false,
        |map| {
            let mut source = Map::with_hasher(Hashing::Good(9));
            (0..6).for_each(|number| insert(&mut source, number));
            map.clone_from(&source);
        },
    );
}

#[test]
fn dropping() {
    fn take(map: &mut Map) -> Map {
        std::mem::replace(map, Map::with_hasher(Hashing::Good(1)))
    }
    check_each_shape(|_| false, Map::clear);
    check_each_shape(|_| false, |map| map.drain().take(2).for_each(drop));
    check_each_shape(|_| false, |map| drop(take(map)));
    check_each_shape(
        |_| false,
        |map| take(map).into_keys().take(2).for_each(drop),
    );
    check_each_shape(
        |_| false,
        |map| take(map).into_values().take(2).for_each(drop),
    );
}

#[test]
fn destructors_and_their_payloads_may_all_panic() {
    struct Payload;

    impl Drop for Payload {
        fn drop(&mut self) {
            std::panic::resume_unwind(Box::new(()));
        }
    }

    struct Value(Tracked);

    impl Drop for Value {
        fn drop(&mut self) {
            if self.0.number.is_multiple_of(3) {
                std::panic::resume_unwind(Box::new(Payload));
            }
        }
    }

    let actions: [fn(&mut HashMap<u64, Value>); 4] = [
        HashMap::clear,
        |map| drop(map.drain()),
        |map| drop(std::mem::take(map).into_iter()),
        |map| drop(std::mem::take(map)),
    ];
    for action in actions {
        let mut map: HashMap<_, _> = (0..20).map(|n| (n, Value(Tracked::new(n)))).collect();
        let payload = catch_unwind(AssertUnwindSafe(|| action(&mut map))).unwrap_err();
        assert!(catch_unwind(AssertUnwindSafe(|| drop(payload))).is_err());
        assert_eq!((map.len(), map.iter().count(), Tracked::alive()), (0, 0, 0));
    }
}
