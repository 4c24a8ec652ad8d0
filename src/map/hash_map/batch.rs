//! Many keys in one call, so that their cache misses overlap.

use std::borrow::{Borrow, Cow};
use std::ffi::{CStr, CString, OsStr, OsString};
use std::hash::{BuildHasher, Hash};
use std::iter::FusedIterator;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::{EntryRef, HashMap};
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
    #[inline]
    pub fn get_batch<'a, Q: Hash>(
        &'a self,
        keys: &[Q],
    ) -> impl ExactSizeIterator<Item = Option<&'a V>> + FusedIterator
    where
        K: FoundBy<Q>,
    {
        let hash = |key: &Q| self.hasher.hash_one(key);
        let is_wanted = |_, key: &Q, entry: &(K, V)| entry.0.is_found_by(key);
        let entries = self.table.look_up_each(keys, hash, is_wanted);
        entries.map(|entry| Some(&entry?.1))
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
        new: impl FnMut(usize) -> V,
        update: impl FnMut(usize, &mut V),
    ) where
        K: Clone,
    {
        self.upsert_each(keys, |key| key, new, update);
    }

    /// As [`upsert_batch`](Self::upsert_batch), for borrowed keys. Only those that are new are copied.
    ///
    /// ```
    /// let mut counts = hashlab::HashMap::<String, u32>::new();
    /// counts.upsert_batch_ref(&["to", "be", "or", "not", "to"], |_| 0, |_, count| *count += 1);
    /// assert_eq!(counts["to"], 2);
    /// ```
    #[inline]
    pub fn upsert_batch_ref<Q: Hash + Eq + ToOwned<Owned = K> + ?Sized>(
        &mut self,
        keys: &[&Q],
        new: impl FnMut(usize) -> V,
        update: impl FnMut(usize, &mut V),
    ) where
        K: Borrow<Q>,
    {
        self.upsert_each(keys, |key| *key, new, update);
    }

    #[inline(always)]
    fn upsert_each<'k, I, Q: Hash + Eq + ToOwned<Owned = K> + ?Sized + 'k>(
        &mut self,
        keys: &'k [I],
        as_key: impl Fn(&'k I) -> &'k Q + Copy,
        mut new: impl FnMut(usize) -> V,
        mut update: impl FnMut(usize, &mut V),
    ) where
        K: Borrow<Q>,
    {
        let (mut done, mut hashes) = (0, [0; UPSERT_STRETCH]);
        for stretch in keys.chunks(UPSERT_STRETCH) {
            if self.table.repays_pipeline::<true>(keys.len() - done) {
                return self.upsert_pipelined(keys, as_key, done, new, update);
            }
            // In a loop of their own, the hashes wait for no store and keep their state in registers.
            for (hash, key) in hashes.iter_mut().zip(stretch) {
                *hash = self.hasher.hash_one(as_key(key));
            }
            for (index, (&hash, key)) in (done..).zip(hashes.iter().zip(stretch)) {
                update(
                    index,
                    self.value_or_insert(hash, as_key(key), || new(index)),
                );
            }
            done += stretch.len();
        }
    }

    #[inline(never)]
    fn upsert_pipelined<'k, I, Q: Hash + Eq + ToOwned<Owned = K> + ?Sized + 'k>(
        &mut self,
        keys: &'k [I],
        as_key: impl Fn(&'k I) -> &'k Q,
        done: usize,
        mut new: impl FnMut(usize) -> V,
        mut update: impl FnMut(usize, &mut V),
    ) where
        K: Borrow<Q>,
    {
        let hash_key = |key| self.hasher.hash_one(as_key(key));
        let mut ring = [0; TAG_LEAD];
        self.table
            .start_pipeline::<true, I>(&mut ring, &keys[done..], hash_key);
        for index in done..keys.len() {
            let hash_key = |key| self.hasher.hash_one(as_key(key));
            let later = &keys[index + 1..];
            let hash = self
                .table
                .step_pipeline::<true, I>(&mut ring, later, hash_key);
            update(
                index,
                self.value_or_insert(hash, as_key(&keys[index]), || new(index)),
            );
        }
    }

    #[inline(always)]
    fn value_or_insert<Q: Eq + ToOwned<Owned = K> + ?Sized>(
        &mut self,
        hash: u64,
        key: &Q,
        new: impl FnOnce() -> V,
    ) -> &mut V
    where
        K: Borrow<Q>,
    {
        match self.entry_ref_by_hash(hash, key) {
            EntryRef::Occupied(entry) => entry.into_mut(),
            EntryRef::Vacant(entry) => entry.insert(new()),
        }
    }
}
