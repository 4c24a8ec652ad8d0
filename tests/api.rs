//! The maps, written as their users write them.

use hashlab::hash::{HashState, MultiplyModPrime, StringPolynomial, Tabulation};
use hashlab::table::cuckoo::{IntoIter, Iter, IterMut};
use hashlab::table::{CuckooMap, FksMap};

const _: () = {
    const fn shareable<T: Send + Sync + Unpin>() {}
    shareable::<(
        CuckooMap<u64, u64>,
        CuckooMap<String, Vec<u8>, MultiplyModPrime>,
    )>();
    shareable::<(Iter<u32, u8>, IterMut<u32, u8>, IntoIter<String, u8>)>();
    shareable::<(
        FksMap<Vec<u8>, String>,
        HashState,
        Tabulation,
        StringPolynomial,
    )>();
};

#[test]
fn text_is_looked_up_owned_or_borrowed() {
    let mut words = CuckooMap::<String, u32>::new();
    words.insert("one".into(), 1);
    let owned = String::from("one");
    assert_eq!((words.get("one"), words.get(&owned)), (Some(&1), Some(&1)));
    assert_eq!((words["one"], words[&owned]), (1, 1));
    assert!(
        words
            .get_batch_borrowed(&["two", "one"])
            .eq([None, Some(&1)])
    );

    let bytes = FksMap::build([(b"one".to_vec(), 1)]).unwrap();
    assert_eq!((bytes.get(b"one"), bytes.get(&[0])), (Some(&1), None));
}

#[test]
fn answers_outlive_the_keys_and_cross_threads() {
    let cuckoo = CuckooMap::from([(1_u64, 'a')]);
    let fks = FksMap::build([(2_u64, 'b')]).unwrap();
    let answers: Vec<Option<&char>> = {
        let keys = Vec::from([1, 2]);
        let batch = cuckoo.get_batch(&keys).chain(fks.get_batch(&keys));
        std::thread::scope(|scope| scope.spawn(|| batch.collect()).join().unwrap())
    };
    assert_eq!(answers, [Some(&'a'), None, None, Some(&'b')]);
}

#[test]
fn the_standard_traits_behave_as_on_std_maps() {
    let mut map: CuckooMap<_, _> = [(7_u32, 1), (7, 2)].into_iter().collect();
    for (_, value) in &mut map {
        *value += 1;
    }
    assert_eq!(format!("{map:?}"), "{7: 3}");
    assert_eq!(
        format!("{:?}", FksMap::build(map.clone()).unwrap()),
        "{7: 3}"
    );
    let mut copy = CuckooMap::default();
    assert_ne!(map, copy);
    copy.extend(&map);
    assert_eq!(map, copy);
}

#[test]
fn a_map_works_on_a_small_stack() {
    let work = || {
        let mut map: CuckooMap<String, u64> = (0..2000).map(|n| (n.to_string(), n)).collect();
        map.shrink_to_fit();
        map.clone()
            .get_batch_borrowed(&["5", "x"])
            .flatten()
            .sum::<u64>()
    };
    // The default of musl's threads.
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    assert_eq!(thread.spawn(work).unwrap().join().unwrap(), 5);
}
