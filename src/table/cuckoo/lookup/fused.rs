//! One loop without a branch or a buffer, which spares a call on a few keys a quarter of its time.
//!
//! ```text
//! for each key: hash it; compare both its buckets; answer with the match
//! ```

use std::borrow::Borrow;

use super::pipeline::{Answers, BLOCK, Pipeline, keys_from};
use crate::hash::HashFamily;
use crate::table::Key;
use crate::table::cuckoo::compare::Compare;
use crate::table::cuckoo::hashed::HashedCuckoo;

pub(super) struct Fused<'t, K: Key, V, H>(&'t HashedCuckoo<K, V, H>);

impl<'t, K: Key, V, H> Fused<'t, K, V, H> {
    pub(super) fn new(table: &'t HashedCuckoo<K, V, H>) -> Self {
        Fused(table)
    }
}

impl<'t, K: Key, V, H: HashFamily> Pipeline<'t, K, V> for Fused<'t, K, V, H> {
    const STEP: usize = BLOCK;
    const COMPARES_BOTH_BUCKETS: bool = false;

    #[inline(always)]
    fn refill<Q: Borrow<K::Borrowed>>(
        &mut self,
        compare: impl Compare,
        keys: &[Q],
        start: usize,
        answers: &mut Answers<'t, K, V>,
    ) {
        let table = self.0;
        for (answer, key) in answers.iter_mut().zip(keys_from(keys, start, BLOCK)) {
            *answer = table.first_match(compare, key.borrow());
        }
    }
}
