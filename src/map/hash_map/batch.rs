//! Many keys in one call, so that their cache misses overlap.

use std::borrow::{Borrow, Cow};
use std::ffi::{CStr, CString, OsStr, OsString};
use std::hash::{BuildHasher, Hash};
use std::iter::FusedIterator;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::{HashMap, by_key};
use crate::map::table::Pipeline;
use crate::map::tuning::UPSERT_STRETCH;

/// What [`HashMap::get_batch`] can look up among keys of type `K`: a `K`, or a reference to what
/// an owning `K` holds, such as `&str` for `String` and `&[u8]` for `Vec<u8>`.
///
/// A batch key must hash as the `K` that it matches does.
#[diagnostic::on_unimplemented(
    message = "a batch of `{Self}` cannot be looked up among keys of type `{K}`",
    note = "pass a slice of `{K}`, or of its borrowed form, such as `&str` for `String`"
)]
pub trait BatchKey<K>: Hash {
    /// Whether this stands for the stored key.
    fn matches(&self, stored: &K) -> bool;
}

impl<K: Hash + Eq> BatchKey<K> for K {
    #[inline]
    fn matches(&self, stored: &K) -> bool {
        self == stored
    }
}

macro_rules! borrowed_forms {
    ($([$($generics:tt)*] $owner:ty => $borrowed:ty;)*) => {$(
        impl<$($generics)*> BatchKey<$owner> for &$borrowed {
            #[inline]
            fn matches(&self, stored: &$owner) -> bool {
                **self == *Borrow::<$borrowed>::borrow(stored)
            }
        }
    )*};
}

borrowed_forms! {
    [] String => str;
    [] CString => CStr;
    [] OsString => OsStr;
    [] PathBuf => Path;
    [T: Hash + Eq] Vec<T> => [T];
    [T: Hash + Eq + ?Sized] Box<T> => T;
    [T: Hash + Eq + ?Sized] Rc<T> => T;
    [T: Hash + Eq + ?Sized] Arc<T> => T;
    ['a, T: Hash + Eq + ToOwned + ?Sized] Cow<'a, T> => T;
}

impl<K: Eq + Hash, V, S: BuildHasher> HashMap<K, V, S> {
    /// The value of each key, in order.
    ///
    /// In a map that the cache does not hold, it fetches the memory of later keys while it looks
    /// up earlier ones. In a smaller map it is a loop over [`get`](Self::get). It allocates nothing.
    ///
    /// ```
    /// let ports = hashlab::HashMap::from([("ssh".to_string(), 22), ("dns".to_string(), 53)]);
    /// let found: Vec<Option<&u16>> = ports.get_batch(&["dns", "gopher"]).collect();
    /// assert_eq!(found, [Some(&53), None]);
    /// ```
    #[inline(always)]
    pub fn get_batch<'a, Q: BatchKey<K>>(
        &'a self,
        keys: &[Q],
    ) -> impl ExactSizeIterator<Item = Option<&'a V>> + FusedIterator {
        let mut batch = GetBatch {
            map: self,
            keys: keys.iter(),
            pipeline: None,
        };
        if self.table.repays_pipeline(keys.len()) {
            batch.pipeline = Some(Pipeline::start(&self.table, keys, |key| {
                self.hasher.hash_one(key)
            }));
        }
        batch
    }

    /// For each key in order: if it is absent, stores a clone of it with the value `new(i)`; then
    /// calls `update(i, value)`. Here `i` is the key's index in `keys`.
    ///
    /// It prefetches as [`get_batch`](Self::get_batch) does, and grows the map only for the keys
    /// that turn out to be new. If a closure panics, the keys before that one stay done.
    ///
    /// ```
    /// use hashlab::HashMap;
    ///
    /// let cities = ["Oslo", "Lima", "Oslo"];
    /// let mut counts = HashMap::new();
    /// counts.upsert_batch(&cities, |_| 0, |_, count| *count += 1);
    /// assert_eq!(counts["Oslo"], 2);
    ///
    /// // Dense group ids, numbered in order of first appearance.
    /// let (mut groups, mut ids) = (0, [0; 3]);
    /// let next_group = |_| { groups += 1; groups - 1 };
    /// HashMap::new().upsert_batch(&cities, next_group, |row, id| ids[row] = *id);
    /// assert_eq!(ids, [0, 1, 0]);
    /// ```
    #[inline]
    pub fn upsert_batch(
        &mut self,
        keys: &[K],
        mut new: impl FnMut(usize) -> V,
        mut update: impl FnMut(usize, &mut V),
    ) where
        K: Clone,
    {
        let mut done = 0;
        while done < keys.len() {
            if self.table.repays_pipeline(keys.len() - done) {
                return self.upsert_pipelined(keys, done, new, update);
            }
            let end = keys.len().min(done + UPSERT_STRETCH);
            for (index, key) in (done..).zip(&keys[done..end]) {
                let hash = self.hasher.hash_one(key);
                update(index, self.value_or_insert(hash, key, || new(index)));
            }
            done = end;
        }
    }

    #[inline(never)]
    fn upsert_pipelined(
        &mut self,
        keys: &[K],
        done: usize,
        mut new: impl FnMut(usize) -> V,
        mut update: impl FnMut(usize, &mut V),
    ) where
        K: Clone,
    {
        let mut pipeline =
            Pipeline::<true>::start(&self.table, &keys[done..], |key| self.hasher.hash_one(key));
        for index in done..keys.len() {
            let hash = pipeline.step(&self.table, &keys[index + 1..], |key| {
                self.hasher.hash_one(key)
            });
            update(
                index,
                self.value_or_insert(hash, &keys[index], || new(index)),
            );
        }
    }

    #[inline(always)]
    fn value_or_insert(&mut self, hash: u64, key: &K, new: impl FnOnce() -> V) -> &mut V
    where
        K: Clone,
    {
        // A batch's entries are in the cache, by the table's size or by the pipeline.
        let mut found = match self.table.find_mut::<false>(hash, |entry| *key == entry.0) {
            Some(found) => found,
            None => {
                let entry = (key.clone(), new());
                let vacancy = self.table.vacancy(hash, by_key(&self.hasher));
                // SAFETY: the vacancy is fresh, and is filled at once.
                unsafe {
                    let found = self.table.occupy(vacancy);
                    found.entry.write(entry);
                    found
                }
            }
        };
        // SAFETY: the entry is initialised, and borrowed uniquely for as long as the map.
        unsafe { &mut found.entry.as_mut().1 }
    }

    #[inline(always)]
    fn cached_value<Q: BatchKey<K>>(&self, hash: u64, key: &Q) -> Option<&V> {
        let entry = self
            .table
            .get::<false>(hash, |entry| key.matches(&entry.0))?;
        Some(&entry.1)
    }
}

struct GetBatch<'a, 'k, K, V, S, Q> {
    map: &'a HashMap<K, V, S>,
    keys: std::slice::Iter<'k, Q>,
    pipeline: Option<Pipeline<false>>,
}

impl<'a, K: Eq + Hash, V, S: BuildHasher, Q: BatchKey<K>> Iterator
    for GetBatch<'a, '_, K, V, S, Q>
{
    type Item = Option<&'a V>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let map = self.map;
        let key = self.keys.next()?;
        let hash = match &mut self.pipeline {
            None => map.hasher.hash_one(key),
            Some(pipeline) => pipeline.step(&map.table, self.keys.as_slice(), |key| {
                map.hasher.hash_one(key)
            }),
        };
        Some(map.cached_value(hash, key))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.keys.size_hint()
    }

    /// Asks once whether there is a pipeline.
    #[inline(always)]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, mut folded: B, mut f: F) -> B {
        let map = self.map;
        if self.pipeline.is_none() {
            for key in self.keys {
                folded = f(folded, map.cached_value(map.hasher.hash_one(key), key));
            }
        } else {
            for value in &mut self {
                folded = f(folded, value);
            }
        }
        folded
    }
}

impl<K: Eq + Hash, V, S: BuildHasher, Q: BatchKey<K>> ExactSizeIterator
    for GetBatch<'_, '_, K, V, S, Q>
{
}

impl<K: Eq + Hash, V, S: BuildHasher, Q: BatchKey<K>> FusedIterator
    for GetBatch<'_, '_, K, V, S, Q>
{
}
