//! [`FksMap`] and the types that its methods return.

mod batch;
mod build;
mod index;
mod slots;
#[cfg(test)]
mod tests;

use std::fmt;

use self::batch::Batch;
pub use self::build::BuildError;
#[cfg(feature = "suite")]
pub(crate) use self::build::BuildStatistics;
use self::index::Index;
use self::slots::Slots;
use crate::hash::draws::random_seed;
use crate::table::Key;

/// Two-level perfect hashing (Fredman, Komlós and Szemerédi): a map that is built once.
///
/// A first function sends n keys to n buckets, and each bucket has a function of its own that
/// sends its keys to distinct slots. Both are [`MultiplyModPrime`](crate::hash::MultiplyModPrime).
///
/// **Guarantee:** a lookup reads one bucket header and one slot. A draw succeeds at least half the
/// time at either level, so building takes expected linear time. There are at most 3n slots: with
/// the headers, 56 bytes for a `u64` pair at worst and about 34 on average.
///
/// Two constants differ from the textbook's, to save memory while keeping that proof. A bucket of b
/// keys gets b(b - 1) + 1 slots, not 2b², and the first function is redrawn until the sum of b² is
/// at most 3n, not 4n. Buckets also share their functions, by trying one short list in order. It
/// takes 24 bytes for each of about log n functions, which shows only in tiny maps.
///
/// ```
/// use hashlab::table::FksMap;
///
/// let ports = FksMap::<String, u16>::build([("ssh".to_owned(), 22), ("https".to_owned(), 443)])?;
/// assert_eq!(ports.get("https"), Some(&443));
/// assert_eq!(ports.get("gopher"), None);
/// # Ok::<(), hashlab::table::fks::BuildError>(())
/// ```
pub struct FksMap<K: Key, V> {
    index: Index,
    slots: Slots<K::Fingerprint, (K::Rest, V)>,
    reducer: K::Reducer,
    len: usize,
}

impl<K: Key, V> FksMap<K, V> {
    /// Builds a map with a random seed. The keys must be distinct.
    pub fn build(entries: impl IntoIterator<Item = (K, V)>) -> Result<Self, BuildError> {
        Self::build_with_seed(entries, random_seed())
    }

    /// Builds a map whose functions, and so its order, follow from `seed` and the entries. The
    /// order may differ between releases.
    pub fn build_with_seed(
        entries: impl IntoIterator<Item = (K, V)>,
        seed: u64,
    ) -> Result<Self, BuildError> {
        Self::build_observed(entries, seed).map(|(map, _)| map)
    }

    /// The value of a key.
    #[inline]
    pub fn get(&self, key: &K::Borrowed) -> Option<&V> {
        let fingerprint = K::fingerprint(&self.reducer, key);
        let bucket = self.index.bucket(fingerprint.into());
        self.value(
            self.index.slot(bucket, fingerprint.into()),
            fingerprint,
            key,
        )
    }

    #[inline(always)]
    fn value(&self, slot: usize, fingerprint: K::Fingerprint, key: &K::Borrowed) -> Option<&V> {
        let found = self.slots.matching(slot, fingerprint);
        found
            .filter(|(rest, _)| K::confirm(rest, key))
            .map(|(_, value)| value)
    }

    /// Whether the map holds a key.
    #[inline]
    pub fn contains_key(&self, key: &K::Borrowed) -> bool {
        self.get(key).is_some()
    }

    /// The value of each key, in order, with headers and slots prefetched well ahead of their use.
    #[inline]
    pub fn get_batch<'a>(&'a self, keys: &[K]) -> impl Iterator<Item = Option<&'a V>> {
        Batch::new(self, keys)
    }

    /// [`get_batch`](Self::get_batch) for `&str` or `&[u8]` keys.
    #[inline]
    pub fn get_batch_borrowed<'a>(
        &'a self,
        keys: &[&K::Borrowed],
    ) -> impl Iterator<Item = Option<&'a V>> {
        Batch::new(self, keys)
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The entries, in no particular order.
    pub fn iter(&self) -> Iter<'_, K, V> {
        Iter {
            map: self,
            slot: 0,
            left: self.len,
        }
    }

    /// The bytes that the map has allocated. Memory that keys and values own is not counted.
    pub fn allocation_size(&self) -> usize {
        self.index.allocation_size() + self.slots.allocation_size()
    }
}

impl<K: Key, V: Clone> Clone for FksMap<K, V> {
    fn clone(&self) -> Self {
        FksMap {
            index: self.index.clone(),
            slots: self.slots.clone(),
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

impl<'a, K: Key, V> IntoIterator for &'a FksMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Iter<'a, K, V> {
        self.iter()
    }
}

/// From [`FksMap::iter`].
pub struct Iter<'a, K: Key, V> {
    map: &'a FksMap<K, V>,
    slot: usize,
    left: usize,
}

impl<'a, K: Key, V> Iterator for Iter<'a, K, V> {
    type Item = (&'a K, &'a V);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        loop {
            self.slot += 1;
            if let Some((fingerprint, (rest, value))) = self.map.slots.get(self.slot - 1) {
                return Some((K::view(fingerprint, rest), value));
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<K: Key, V> ExactSizeIterator for Iter<'_, K, V> {}
impl<K: Key, V> std::iter::FusedIterator for Iter<'_, K, V> {}
