//! The standard traits of a collection. `Extend` is in `extend`.

use std::borrow::Borrow;
use std::fmt;

use super::error::or_panic;
use super::hashed::{BucketsOf, HashedCuckoo};
use super::{CuckooMap, IntoIter, Iter, IterMut};
use crate::hash::HashFamily;
use crate::table::Key;
use crate::table::destructor::Destructor;

impl<K: Key, V, H: HashFamily> Default for CuckooMap<K, V, H> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Key, V: Clone, H: Clone> Clone for CuckooMap<K, V, H> {
    fn clone(&self) -> Self {
        let table = self.table.as_ref().map(|table| HashedCuckoo {
            raw: or_panic(table.raw.try_clone_with(Clone::clone)),
            functions: table.functions.clone(),
        });
        CuckooMap {
            table,
            seed: self.seed,
            destructor: Destructor::of::<BucketsOf<K, V>>(),
        }
    }
}

impl<K: Key + fmt::Debug, V: fmt::Debug, H> fmt::Debug for CuckooMap<K, V, H> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self).finish()
    }
}

impl<K: Key, V: PartialEq, H: HashFamily> PartialEq for CuckooMap<K, V, H> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len()
            && self
                .iter()
                .all(|(key, value)| other.get(key.borrow()) == Some(value))
    }
}

impl<K: Key, V: Eq, H: HashFamily> Eq for CuckooMap<K, V, H> {}

impl<K: Key, V, H: HashFamily, Q: Borrow<K::Borrowed> + ?Sized> std::ops::Index<&Q>
    for CuckooMap<K, V, H>
{
    type Output = V;

    #[track_caller]
    fn index(&self, key: &Q) -> &V {
        self.get(key.borrow()).expect("the map has no such key")
    }
}

impl<K: Key, V, H: HashFamily> FromIterator<(K, V)> for CuckooMap<K, V, H> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        map.extend(entries);
        map
    }
}

impl<K: Key, V, const N: usize> From<[(K, V); N]> for CuckooMap<K, V> {
    fn from(entries: [(K, V); N]) -> Self {
        entries.into_iter().collect()
    }
}

impl<'a, K: Key + Copy, V: Copy, H: HashFamily> Extend<(&'a K, &'a V)> for CuckooMap<K, V, H> {
    fn extend<I: IntoIterator<Item = (&'a K, &'a V)>>(&mut self, entries: I) {
        self.extend(entries.into_iter().map(|(&key, &value)| (key, value)));
    }
}

impl<K: Key, V, H> IntoIterator for CuckooMap<K, V, H> {
    type Item = (K, V);
    type IntoIter = IntoIter<K, V>;

    fn into_iter(self) -> IntoIter<K, V> {
        let (raw, functions) = self.table.map(|table| (table.raw, table.functions)).unzip();
        // Dropping a family runs the user's code, and a panic would leak a value being returned.
        drop(functions);
        IntoIter::new(raw)
    }
}

impl<'a, K: Key, V, H> IntoIterator for &'a CuckooMap<K, V, H> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Iter<'a, K, V> {
        self.iter()
    }
}

impl<'a, K: Key, V, H> IntoIterator for &'a mut CuckooMap<K, V, H> {
    type Item = (&'a K, &'a mut V);
    type IntoIter = IterMut<'a, K, V>;

    fn into_iter(self) -> IterMut<'a, K, V> {
        self.iter_mut()
    }
}
