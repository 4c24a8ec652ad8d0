//! The first pass of [`rounds`](super::rounds) with the hashing before the loop, where it can use
//! vector instructions.
//!
//! ```text
//! hash the round's keys
//! for each key: prefetch its first bucket; search that of the key 64 before
//! ```

use std::borrow::Borrow;

use super::rounds::{FirstPass, ROUND, Turn};
use crate::hash::HashFamily;
use crate::table::Key;
use crate::table::cuckoo::compare::Compare;

pub(super) struct Sieve;

impl FirstPass for Sieve {
    #[inline(always)]
    fn run<K: Key, V, H: HashFamily, Q: Borrow<K::Borrowed>>(
        turn: &mut Turn<'_, '_, K, V, H>,
        compare: impl Compare,
        keys: &[Q],
    ) {
        turn.locate_all(keys);
        for index in 0..keys.len().min(ROUND) {
            turn.prefetch(turn.first_offset(index));
            turn.search_first(compare, index);
        }
    }
}
