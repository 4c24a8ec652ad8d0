//! Iterators over a map's entries.

use std::iter::FusedIterator;

use super::buckets::{Cursor, Position};
use super::nests::Nests;
use super::table::Payload;
use crate::table::Key;
use crate::table::key::Stored;

type NestsOf<K, V> = Nests<<K as Stored>::Word, Payload<K, V>>;

/// Counts entries down, so that the walk knows its length and stops after the last.
#[derive(Clone, Copy)]
struct Walk {
    cursor: Cursor,
    left: usize,
}

impl Walk {
    fn new<K: Key, V>(nests: Option<&NestsOf<K, V>>) -> Self {
        Walk {
            cursor: Cursor::default(),
            left: nests.map_or(0, Nests::len),
        }
    }

    #[inline(always)]
    fn next<K: Key, V>(&mut self, nests: &NestsOf<K, V>) -> Option<Position> {
        self.left = self.left.checked_sub(1)?;
        self.cursor.next(&nests.buckets)
    }
}

/// From [`CuckooMap::iter`](super::CuckooMap::iter).
pub struct Iter<'a, K: Key, V> {
    nests: Option<&'a NestsOf<K, V>>,
    walk: Walk,
}

impl<'a, K: Key, V> Iter<'a, K, V> {
    pub(super) fn new(nests: Option<&'a NestsOf<K, V>>) -> Self {
        Iter {
            nests,
            walk: Walk::new::<K, V>(nests),
        }
    }
}

impl<K: Key, V> Clone for Iter<'_, K, V> {
    fn clone(&self) -> Self {
        Iter {
            nests: self.nests,
            walk: self.walk,
        }
    }
}

impl<'a, K: Key, V> Iterator for Iter<'a, K, V> {
    type Item = (&'a K, &'a V);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let nests = self.nests?;
        let at = self.walk.next::<K, V>(nests)?;
        // SAFETY: the cursor gives occupied slots, and the borrow keeps them so.
        let (word, (rest, value)) = unsafe { nests.buckets.get_unchecked(at) };
        Some((K::view(nests.true_word(at, word), rest), value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.walk.left, Some(self.walk.left))
    }
}

/// From [`CuckooMap::iter_mut`](super::CuckooMap::iter_mut).
pub struct IterMut<'a, K: Key, V> {
    nests: Option<&'a mut NestsOf<K, V>>,
    walk: Walk,
}

impl<'a, K: Key, V> IterMut<'a, K, V> {
    pub(super) fn new(nests: Option<&'a mut NestsOf<K, V>>) -> Self {
        let walk = Walk::new::<K, V>(nests.as_deref());
        IterMut { nests, walk }
    }
}

impl<'a, K: Key, V> Iterator for IterMut<'a, K, V> {
    type Item = (&'a K, &'a mut V);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let nests = self.nests.as_deref()?;
        let at = self.walk.next::<K, V>(nests)?;
        let (word, mut payload) = nests.buckets.occupied(at);
        // SAFETY: the table is borrowed uniquely for 'a, and the cursor gives each slot once.
        let (word, (rest, value)) = unsafe { (word.as_ref(), payload.as_mut()) };
        Some((K::view(nests.true_word(at, word), rest), value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.walk.left, Some(self.walk.left))
    }
}

/// The entries of a [`CuckooMap`](super::CuckooMap), by value.
pub struct IntoIter<K: Key, V> {
    nests: Option<NestsOf<K, V>>,
    walk: Walk,
}

impl<K: Key, V> IntoIter<K, V> {
    pub(super) fn new(nests: Option<NestsOf<K, V>>) -> Self {
        let walk = Walk::new::<K, V>(nests.as_ref());
        IntoIter { nests, walk }
    }
}

impl<K: Key, V> Iterator for IntoIter<K, V> {
    type Item = (K, V);

    #[inline]
    fn next(&mut self) -> Option<(K, V)> {
        let nests = self.nests.as_mut()?;
        let (word, (rest, value)) = nests.remove(self.walk.next::<K, V>(nests)?);
        Some((K::from_parts(word, rest), value))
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
