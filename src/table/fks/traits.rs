//! The standard traits of a collection.

use std::borrow::Borrow;
use std::fmt;

use super::{FksMap, IntoIter, Iter, IterMut};
use crate::table::Key;

/// Panics if the memory cannot be had.
impl<K: Key, V: Clone> Clone for FksMap<K, V> {
    fn clone(&self) -> Self {
        let parts =
            (self.index.try_clone()).and_then(|index| Some((index, self.slots.try_clone()?)));
        let (index, slots) =
            parts.expect("allocation failed: the system refused memory for the FKS table");
        FksMap {
            index,
            slots,
            reducer: self.reducer.clone(),
            len: self.len,
        }
    }
}

impl<K: Key + fmt::Debug, V: fmt::Debug> fmt::Debug for FksMap<K, V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self).finish()
    }
}

impl<K: Key, V: PartialEq> PartialEq for FksMap<K, V> {
    fn eq(&self, other: &Self) -> bool {
        let is_in_other = |(key, value): (&K, &V)| other.get(key.borrow()) == Some(value);
        self.len == other.len && self.iter().all(is_in_other)
    }
}

impl<K: Key, V: Eq> Eq for FksMap<K, V> {}

impl<K: Key, V, Q: Borrow<K::Borrowed> + ?Sized> std::ops::Index<&Q> for FksMap<K, V> {
    type Output = V;

    #[track_caller]
    fn index(&self, key: &Q) -> &V {
        self.get(key.borrow()).expect("the map has no such key")
    }
}

impl<K: Key, V> IntoIterator for FksMap<K, V> {
    type Item = (K, V);
    type IntoIter = IntoIter<K, V>;

    fn into_iter(self) -> IntoIter<K, V> {
        IntoIter {
            slots: self.slots,
            next_slot: 0,
            left: self.len,
        }
    }
}

impl<'a, K: Key, V> IntoIterator for &'a FksMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Iter<'a, K, V> {
        self.iter()
    }
}

impl<'a, K: Key, V> IntoIterator for &'a mut FksMap<K, V> {
    type Item = (&'a K, &'a mut V);
    type IntoIter = IterMut<'a, K, V>;

    fn into_iter(self) -> IterMut<'a, K, V> {
        self.iter_mut()
    }
}
