//! Text keys that share a fingerprint, which users meet only by a chance in 2^61.

use super::{BuildError, FksMap};
use crate::table::Key;
use crate::table::testing::keys_sharing_a_fingerprint;

const SEED: u64 = 1;

/// Three keys that the first fingerprint drawn from `SEED` cannot tell apart.
fn clashing_keys() -> Vec<Vec<u8>> {
    let empty = FksMap::<Vec<u8>, ()>::build_with_seed([], SEED).unwrap();
    keys_sharing_a_fingerprint(|key| Vec::fingerprint(&empty.reducer, key), 3)
}

#[test]
fn an_absent_key_with_a_stored_fingerprint_is_not_found() {
    let keys = clashing_keys();
    let map = FksMap::build_with_seed([(keys[1].clone(), 1)], SEED).unwrap();
    assert_eq!(map.get(&keys[0]), None);
    assert!(map.get_batch(&keys).eq([None, Some(&1), None]));
}

#[test]
fn a_shared_fingerprint_is_redrawn_and_is_no_duplicate() {
    let keys = clashing_keys();
    let (map, statistics) = FksMap::build_observed(keys.iter().cloned().zip(0..), SEED).unwrap();
    assert!(statistics.sums_of_squares.len() > 1);
    assert!(map.get_batch(&keys).eq([Some(&0), Some(&1), Some(&2)]));
}

#[test]
fn a_duplicate_behind_a_shared_fingerprint_is_named() {
    let keys = clashing_keys();
    let entries = [0, 1, 2, 1].map(|index| (keys[index].clone(), ()));
    let error = FksMap::build_with_seed(entries, SEED).err();
    assert_eq!(
        error,
        Some(BuildError::DuplicateKey {
            first: 1,
            second: 3
        })
    );
}
