//! The first pass of [`rounds`](super::rounds) with the hashing inside the loop. Prefetches leave
//! at an even pace, and the time to hash is hidden behind the wait for memory.
//!
//! ```text
//! for each key: hash it; prefetch its first bucket; search that of the key 64 before
//! ```

use std::borrow::Borrow;

use super::rounds::{FirstPass, ROUND, Turn};
use crate::hash::HashFamily;
use crate::table::Key;
use crate::table::cuckoo::compare::Compare;

pub(super) struct Ring;

impl FirstPass for Ring {
    #[inline(always)]
    fn run<K: Key, V, H: HashFamily, Q: Borrow<K::Borrowed>>(
        turn: &mut Turn<'_, '_, K, V, H>,
        compare: impl Compare,
        keys: &[Q],
    ) {
        let keys = &keys[..keys.len().min(ROUND)];
        for (index, key) in keys.iter().enumerate() {
            let first = turn.locate(index, key.borrow());
            turn.prefetch(first);
            turn.search_first(compare, index);
        }
    }
}
