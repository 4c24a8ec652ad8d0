//! Iterators over a map's entries.

use std::iter::FusedIterator;

use super::buckets::{Cursor, Position};
use super::raw::RawCuckoo;
use super::table::Payload;
use crate::table::Key;
use crate::table::key::Stored;

type RawOf<K, V> = RawCuckoo<<K as Stored>::Fingerprint, Payload<K, V>>;

/// Counts entries down, so that the walk knows its length and stops after the last.
#[derive(Clone, Copy)]
struct Walk {
    cursor: Cursor,
    left: usize,
}

impl Walk {
    fn new<K: Key, V>(raw: Option<&RawOf<K, V>>) -> Self {
        Walk {
            cursor: Cursor::default(),
            left: raw.map_or(0, RawCuckoo::len),
        }
    }

    #[inline(always)]
    fn next<K: Key, V>(&mut self, raw: &RawOf<K, V>) -> Option<Position> {
        self.left = self.left.checked_sub(1)?;
        self.cursor.next(&raw.buckets)
    }
}

/// From [`CuckooMap::iter`](super::CuckooMap::iter).
pub struct Iter<'a, K: Key, V> {
    raw: Option<&'a RawOf<K, V>>,
    walk: Walk,
}

impl<'a, K: Key, V> Iter<'a, K, V> {
    pub(super) fn new(raw: Option<&'a RawOf<K, V>>) -> Self {
        Iter {
            raw,
            walk: Walk::new::<K, V>(raw),
        }
    }
}

impl<K: Key, V> Clone for Iter<'_, K, V> {
    fn clone(&self) -> Self {
        Iter {
            raw: self.raw,
            walk: self.walk,
        }
    }
}

impl<'a, K: Key, V> Iterator for Iter<'a, K, V> {
    type Item = (&'a K, &'a V);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let raw = self.raw?;
        let at = self.walk.next::<K, V>(raw)?;
        // SAFETY: the cursor gives occupied slots, and the borrow keeps them so.
        let (fingerprint, (rest, value)) = unsafe { raw.buckets.get_unchecked(at) };
        Some((K::view(raw.true_fingerprint(at, fingerprint), rest), value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.walk.left, Some(self.walk.left))
    }
}

/// From [`CuckooMap::iter_mut`](super::CuckooMap::iter_mut).
pub struct IterMut<'a, K: Key, V> {
    raw: Option<&'a mut RawOf<K, V>>,
    walk: Walk,
}

impl<'a, K: Key, V> IterMut<'a, K, V> {
    pub(super) fn new(raw: Option<&'a mut RawOf<K, V>>) -> Self {
        let walk = Walk::new::<K, V>(raw.as_deref());
        IterMut { raw, walk }
    }
}

impl<'a, K: Key, V> Iterator for IterMut<'a, K, V> {
    type Item = (&'a K, &'a mut V);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let raw = self.raw.as_deref()?;
        let at = self.walk.next::<K, V>(raw)?;
        let (fingerprint, mut payload) = raw.buckets.occupied(at);
        // SAFETY: the table is borrowed uniquely for 'a, and the cursor gives each slot once.
        let (fingerprint, (rest, value)) = unsafe { (fingerprint.as_ref(), payload.as_mut()) };
        Some((K::view(raw.true_fingerprint(at, fingerprint), rest), value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.walk.left, Some(self.walk.left))
    }
}

/// The entries of a [`CuckooMap`](super::CuckooMap), by value.
pub struct IntoIter<K: Key, V> {
    raw: Option<RawOf<K, V>>,
    walk: Walk,
}

impl<K: Key, V> IntoIter<K, V> {
    pub(super) fn new(raw: Option<RawOf<K, V>>) -> Self {
        let walk = Walk::new::<K, V>(raw.as_ref());
        IntoIter { raw, walk }
    }
}

impl<K: Key, V> Iterator for IntoIter<K, V> {
    type Item = (K, V);

    #[inline]
    fn next(&mut self) -> Option<(K, V)> {
        let raw = self.raw.as_mut()?;
        let (fingerprint, (rest, value)) = raw.remove(self.walk.next::<K, V>(raw)?);
        Some((K::from_parts(fingerprint, rest), value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.walk.left, Some(self.walk.left))
    }
}

impl<'a, K: Key, V> ExactSizeIterator for Iter<'a, K, V> {}
impl<'a, K: Key, V> ExactSizeIterator for IterMut<'a, K, V> {}
impl<K: Key, V> ExactSizeIterator for IntoIter<K, V> {}
impl<'a, K: Key, V> FusedIterator for Iter<'a, K, V> {}
impl<'a, K: Key, V> FusedIterator for IterMut<'a, K, V> {}
impl<K: Key, V> FusedIterator for IntoIter<K, V> {}
