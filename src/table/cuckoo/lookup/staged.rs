//! For a table in the cache: a short loop for each stage, most of which become vector code.
//!
//! ```text
//! for each block of keys:
//!     hash them all; turn each hash into two buckets
//!     compare both buckets of each key, which gives a mask of slots
//!     turn each mask into the address of a value
//! ```

use std::borrow::Borrow;

use super::pipeline::{Answers, BLOCK, Pipeline, keys_from};
use super::probes::LookupProbes;
use crate::hash::HashFamily;
use crate::table::Key;
use crate::table::cuckoo::compare::Compare;
use crate::table::cuckoo::hashed::HashedCuckoo;

pub(super) struct Staged<'t, K: Key, V, H>(LookupProbes<'t, K, V, H>);

impl<'t, K: Key, V, H: HashFamily> Staged<'t, K, V, H> {
    #[inline]
    pub(super) fn new(table: &'t HashedCuckoo<K, V, H>) -> Self {
        Staged(LookupProbes::new(table))
    }
}

impl<'t, K: Key, V, H: HashFamily> Pipeline<'t, K, V> for Staged<'t, K, V, H> {
    const STEP: usize = BLOCK;
    const COMPARES_BOTH_BUCKETS: bool = true;

    #[inline(always)]
    fn refill<Q: Borrow<K::Borrowed>>(
        &mut self,
        compare: impl Compare,
        keys: &[Q],
        start: usize,
        answers: &mut Answers<'t, K, V>,
    ) {
        self.0.locate(keys_from(keys, start, BLOCK));
        let later_keys = keys_from(keys, start + BLOCK, BLOCK);
        self.0.answer_from_both(compare, &[], later_keys, answers);
    }
}
