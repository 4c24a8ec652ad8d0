//! Many keys in one call, so that their cache misses overlap.

use std::borrow::{Borrow, Cow};
use std::ffi::{CStr, CString, OsStr, OsString};
use std::hash::{BuildHasher, Hash};
use std::iter::FusedIterator;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::{HashMap, by_key};
use crate::map::table::{Ring, boxed_ring};
use crate::map::tuning::{TAG_LEAD, UPSERT_STRETCH};

/// Says that [`HashMap::get_batch`] can find keys of this type by a slice of `Q`.
///
/// Every key type is found by itself. One that owns its contents is also found by a reference to
/// them, as `String` is by `&str` and `Vec<u8>` by `&[u8]`. A `Q` must hash as the key it finds does.
#[diagnostic::on_unimplemented(
    message = "keys of type `{Self}` cannot be looked up by a batch of `{Q}`",
    note = "pass a slice of `{Self}`, or of its borrowed form, such as `&str` for `String`"
)]
pub trait FoundBy<Q> {
    /// Whether `query` stands for this key.
    fn is_found_by(&self, query: &Q) -> bool;
}

impl<K: Eq> FoundBy<K> for K {
    #[inline]
    fn is_found_by(&self, query: &K) -> bool {
        query == self
    }
}

macro_rules! borrowed_forms {
    ($([$($generics:tt)*] $owner:ty => $borrowed:ty;)*) => {$(
        impl<$($generics)*> FoundBy<&$borrowed> for $owner {
            #[inline]
            fn is_found_by(&self, query: &&$borrowed) -> bool {
                **query == *Borrow::<$borrowed>::borrow(self)
            }
        }
    )*};
}

borrowed_forms! {
    [] String => str;
    [] CString => CStr;
    [] OsString => OsStr;
    [] PathBuf => Path;
    [T: Eq] Vec<T> => [T];
    [T: Eq + ?Sized] Box<T> => T;
    [T: Eq + ?Sized] Rc<T> => T;
    [T: Eq + ?Sized] Arc<T> => T;
    ['a, T: Eq + ToOwned + ?Sized] Cow<'a, T> => T;
}

impl<K: Eq + Hash, V, S: BuildHasher> HashMap<K, V, S> {
    /// The value of each key, in order.
    ///
    /// In a map that the cache does not hold, it fetches the memory of later keys while it looks
    /// up earlier ones, and keeps their hashes in one small allocation. In a smaller map it is a loop
    /// over [`get`](Self::get).
    ///
    /// ```
    /// let ports = hashlab::HashMap::from([("ssh".to_string(), 22), ("dns".to_string(), 53)]);
    /// let found: Vec<Option<&u16>> = ports.get_batch(&["dns", "gopher"]).collect();
    /// assert_eq!(found, [Some(&53), None]);
    /// ```
    #[inline(always)]
    pub fn get_batch<'a, Q: Hash>(
        &'a self,
        keys: &[Q],
    ) -> impl ExactSizeIterator<Item = Option<&'a V>> + FusedIterator
    where
        K: FoundBy<Q>,
    {
        let pipelined = self.table.repays_pipeline::<false>(keys.len());
        let ring = if pipelined {
            self.start_lookups(keys)
        } else {
            None
        };
        GetBatch {
            map: self,
            keys: keys.iter(),
            ring,
        }
    }

    #[inline(never)]
    fn start_lookups<Q: Hash>(&self, keys: &[Q]) -> Option<Box<Ring>> {
        let mut ring = boxed_ring()?;
        self.table
            .start_pipeline::<false, Q>(&mut ring, keys, |key| self.hasher.hash_one(key));
        Some(ring)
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
        let (mut done, mut hashes) = (0, [0; UPSERT_STRETCH]);
        for stretch in keys.chunks(UPSERT_STRETCH) {
            if self.table.repays_pipeline::<true>(keys.len() - done) {
                return self.upsert_pipelined(keys, done, new, update);
            }
            // In a loop of their own, the hashes wait for no store and keep their state in registers.
            for (hash, key) in hashes.iter_mut().zip(stretch) {
                *hash = self.hasher.hash_one(key);
            }
            for (index, (&hash, key)) in (done..).zip(hashes.iter().zip(stretch)) {
                update(index, self.value_or_insert(hash, key, || new(index)));
            }
            done += stretch.len();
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
        let hash_key = |key: &K| self.hasher.hash_one(key);
        let mut ring = [0; TAG_LEAD];
        self.table
            .start_pipeline::<true, K>(&mut ring, &keys[done..], hash_key);
        for index in done..keys.len() {
            let hash_key = |key: &K| self.hasher.hash_one(key);
            let hash = self
                .table
                .step_pipeline::<true, K>(&mut ring, &keys[index + 1..], hash_key);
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
        let is_wanted = |entry: &(K, V)| *key == entry.0;
        let mut found = match self
            .table
            .find_or_vacancy(hash, is_wanted, by_key(&self.hasher))
        {
            Ok(found) => found,
            Err(vacancy) => {
                let entry = (key.clone(), new());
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
    fn value_by_hash<Q>(&self, hash: u64, key: &Q) -> Option<&V>
    where
        K: FoundBy<Q>,
    {
        let entry = self.table.get(hash, |entry| entry.0.is_found_by(key))?;
        Some(&entry.1)
    }
}

struct GetBatch<'a, 'k, K, V, S, Q> {
    map: &'a HashMap<K, V, S>,
    keys: std::slice::Iter<'k, Q>,
    /// `None` for a batch without a pipeline.
    ring: Option<Box<Ring>>,
}

impl<'a, K: Eq + Hash + FoundBy<Q>, V, S: BuildHasher, Q: Hash> Iterator
    for GetBatch<'a, '_, K, V, S, Q>
{
    type Item = Option<&'a V>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let map = self.map;
        let key = self.keys.next()?;
        let hash_key = |key: &Q| map.hasher.hash_one(key);
        let hash = match &mut self.ring {
            None => hash_key(key),
            Some(ring) => map
                .table
                .step_pipeline::<false, Q>(ring, self.keys.as_slice(), hash_key),
        };
        Some(map.value_by_hash(hash, key))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.keys.size_hint()
    }

    /// Asks once whether there is a pipeline.
    #[inline(always)]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, mut folded: B, mut f: F) -> B {
        let map = self.map;
        if self.ring.is_none() {
            for key in self.keys {
                folded = f(folded, map.value_by_hash(map.hasher.hash_one(key), key));
            }
        } else {
            for value in &mut self {
                folded = f(folded, value);
            }
        }
        folded
    }
}

impl<K: Eq + Hash + FoundBy<Q>, V, S: BuildHasher, Q: Hash> ExactSizeIterator
    for GetBatch<'_, '_, K, V, S, Q>
{
}

impl<K: Eq + Hash + FoundBy<Q>, V, S: BuildHasher, Q: Hash> FusedIterator
    for GetBatch<'_, '_, K, V, S, Q>
{
}
