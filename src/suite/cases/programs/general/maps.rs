//! The part of std's interface that the programs use, so that each is written once.
//!
//! Every method is always inlined, and calls the map's own method of the same name.

use std::borrow::Borrow;
use std::hash::Hash;

/// Ordered too, so that a B-tree can work out each program's answer.
pub(crate) trait Key: Hash + Ord {}

impl<K: Hash + Ord + ?Sized> Key for K {}

/// One library's map and set, with one hasher.
pub(crate) trait Maps: 'static {
    type Map<K: Key, V>: Map<K, V>;
    type Set<T: Key>: Set<T>;

    fn map<K: Key, V>(&self) -> Self::Map<K, V>;
    fn set<T: Key>(&self) -> Self::Set<T>;
}

pub(crate) trait Map<K, V>: Extend<(K, V)> + IntoIterator<Item = (K, V)> {
    fn len(&self) -> usize;
    fn clear(&mut self);
    fn insert(&mut self, key: K, value: V) -> Option<V>;
    fn entry(&mut self, key: K) -> impl Entry<'_, V>;

    fn get<Q: Key + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>;

    fn get_mut<Q: Key + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>;

    fn remove(&mut self, key: &K) -> Option<V>;

    fn iter<'a>(&'a self) -> impl Iterator<Item = (&'a K, &'a V)>
    where
        K: 'a,
        V: 'a;
}

pub(crate) trait Entry<'a, V> {
    fn or_insert(self, value: V) -> &'a mut V;
    fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V;

    fn or_default(self) -> &'a mut V
    where
        V: Default;

    /// `if let Vacant(entry) = self { entry.insert(value) }`, and whether it was.
    fn insert_if_vacant(self, value: V) -> bool;

    /// The same, but an occupied entry is removed.
    fn insert_or_remove(self, value: V) -> bool;
}

pub(crate) trait Set<T>: Extend<T> {
    fn len(&self) -> usize;
    fn insert(&mut self, item: T) -> bool;
    fn contains(&self, item: &T) -> bool;

    fn iter<'a>(&'a self) -> impl Iterator<Item = &'a T>
    where
        T: 'a;

    fn intersection<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a T>
    where
        T: 'a;

    fn union<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a T>
    where
        T: 'a;

    fn difference<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a T>
    where
        T: 'a;
}
