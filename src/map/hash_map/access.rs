//! Reading, inserting and removing by key.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};
use std::ptr::NonNull;

use super::place::grow_by_need;
use super::{HashMap, has_key};
use crate::map::typed::{Found, Room, TypedTable};

impl<K: Eq + Hash, V, S: BuildHasher> HashMap<K, V, S> {
    /// The value of `key`, which may be a borrowed form of the key type, such as `str` for `String`.
    ///
    /// ```
    /// let ages = hashlab::HashMap::from([("oak".to_string(), 300)]);
    /// assert_eq!((ages.get("oak"), ages.get("elm")), (Some(&300), None));
    /// ```
    #[inline]
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        // SAFETY: the entry is borrowed for as long as the map.
        Some(unsafe { &self.find::<false, Q>(key)?.entry.as_ref().1 })
    }

    /// The stored key that equals `key`, and its value.
    ///
    /// ```
    /// let sizes = hashlab::HashMap::from([(std::path::PathBuf::from("a//b/"), 7)]);
    /// let (stored, _) = sizes.get_key_value(std::path::Path::new("a/b")).unwrap();
    /// assert_eq!(stored.to_str(), Some("a//b/"));
    /// ```
    #[inline]
    pub fn get_key_value<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        // SAFETY: the entry is borrowed for as long as the map.
        let entry = unsafe { self.find::<false, Q>(key)?.entry.as_ref() };
        Some((&entry.0, &entry.1))
    }

    /// Whether `key` has a value.
    #[inline]
    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find::<false, Q>(key).is_some()
    }

    /// The value of `key`, to change.
    ///
    /// ```
    /// let mut stock = hashlab::HashMap::from([("nails", 40)]);
    /// if let Some(count) = stock.get_mut("nails") {
    ///     *count -= 12;
    /// }
    /// assert_eq!(stock["nails"], 28);
    /// ```
    #[inline]
    pub fn get_mut<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        let mut found = self.find_mut(key)?;
        // SAFETY: the entry is borrowed uniquely for as long as the map.
        Some(unsafe { &mut found.entry.as_mut().1 })
    }

    /// The values of several keys, to change at once.
    ///
    /// ```
    /// let mut accounts = hashlab::HashMap::from([("current", 90), ("savings", 10)]);
    /// if let [Some(from), Some(to)] = accounts.get_disjoint_mut(["current", "savings"]) {
    ///     *to += std::mem::take(from);
    /// }
    /// assert_eq!(accounts["savings"], 100);
    /// ```
    ///
    /// # Panics
    /// If two of the keys name the same entry.
    #[track_caller]
    pub fn get_disjoint_mut<Q: Hash + Eq + ?Sized, const N: usize>(
        &mut self,
        keys: [&Q; N],
    ) -> [Option<&'_ mut V>; N]
    where
        K: Borrow<Q>,
    {
        let found = self.table.find_disjoint(|table, index| {
            table.find_mut(self.hasher.hash_one(keys[index]), has_key(keys[index]))
        });
        // SAFETY: the entries are distinct, and borrowed uniquely for as long as the map.
        found.map(|found| Some(unsafe { &mut found?.entry.as_mut().1 }))
    }

    /// As [`get_disjoint_mut`](Self::get_disjoint_mut), without its check.
    ///
    /// # Safety
    /// No two of the keys may name the same entry.
    pub unsafe fn get_disjoint_unchecked_mut<Q: Hash + Eq + ?Sized, const N: usize>(
        &mut self,
        keys: [&Q; N],
    ) -> [Option<&'_ mut V>; N]
    where
        K: Borrow<Q>,
    {
        // Every lookup comes first, since one may read an entry that another has found.
        let found = keys.map(|key| self.find_mut(key));
        // SAFETY: the caller's promise, and the map is borrowed uniquely.
        found.map(|found| Some(unsafe { &mut found?.entry.as_mut().1 }))
    }

    /// Sets the value of `key`, and returns the one it had. A stored key is kept.
    ///
    /// ```
    /// let mut ages = hashlab::HashMap::new();
    /// assert_eq!(ages.insert("oak", 300), None);
    /// assert_eq!(ages.insert("oak", 301), Some(300));
    /// ```
    #[inline]
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        self.insert_or(key, value, grow_by_need)
    }

    /// As [`insert`](Self::insert), with the caller's way of making room.
    #[inline]
    pub(super) fn insert_or(
        &mut self,
        key: K,
        value: V,
        make_room: impl FnOnce(&mut TypedTable<(K, V)>, u64, &S) -> Room,
    ) -> Option<V> {
        let (key, place) = self.place(key, make_room);
        match place {
            Ok(mut found) => {
                // First, so that a panic in its destructor cannot leak the old value.
                drop(key);
                // SAFETY: the entry is initialised, and the map is borrowed uniquely.
                Some(std::mem::replace(
                    unsafe { &mut found.entry.as_mut().1 },
                    value,
                ))
            }
            Err(vacancy) => {
                // SAFETY: the vacancy is fresh, and is filled at once.
                unsafe { self.table.occupy(vacancy).entry.write((key, value)) };
                None
            }
        }
    }

    /// Takes `key` out of the map, and returns its value.
    ///
    /// ```
    /// let mut ages = hashlab::HashMap::from([("oak".to_string(), 300)]);
    /// assert_eq!((ages.remove("oak"), ages.remove("oak")), (Some(300), None));
    /// ```
    #[inline]
    pub fn remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.take_value(key)
    }

    /// The body of `remove`, apart so that [`find`](Self::find) decides on inlining it too.
    #[inline(always)]
    fn take_value<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let found = self.find::<true, Q>(key)?;
        // SAFETY: the entry has just been found.
        let ((stored, value), _) = unsafe { self.table.take(found) };
        // While the value is still a local, which a panic here would drop.
        drop(stored);
        Some(value)
    }

    /// Takes `key` out of the map, and returns the stored key with its value.
    ///
    /// ```
    /// let mut ages = hashlab::HashMap::from([("oak".to_string(), 300)]);
    /// assert_eq!(ages.remove_entry("oak"), Some(("oak".to_string(), 300)));
    /// assert_eq!(ages.remove_entry("oak"), None);
    /// ```
    #[inline]
    pub fn remove_entry<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<(K, V)>
    where
        K: Borrow<Q>,
    {
        let found = self.find::<true, Q>(key)?;
        // SAFETY: the entry has just been found.
        Some(unsafe { self.table.take(found) }.0)
    }

    /// Stores `key` even if an equal one is there, and returns that one's entry.
    pub(in crate::map) fn replace_entry(&mut self, key: K, value: V) -> Option<(K, V)> {
        #[allow(
            clippy::redundant_closure,
            reason = "`insert` must not share this copy of `place`"
        )]
        let (key, place) = self.place(key, |table, hash, hasher| grow_by_need(table, hash, hasher));
        match place {
            // SAFETY: the entry is initialised, and the map is borrowed uniquely.
            Ok(found) => Some(unsafe { NonNull::replace(found.entry, (key, value)) }),
            Err(vacancy) => {
                // SAFETY: the vacancy is fresh, and is filled at once.
                unsafe { self.table.occupy(vacancy).entry.write((key, value)) };
                None
            }
        }
    }

    #[inline(always)]
    fn find_mut<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<Found<(K, V)>>
    where
        K: Borrow<Q>,
    {
        let found = self.find::<true, Q>(key)?;
        // SAFETY: the table has just given this entry.
        Some(unsafe { self.table.for_changing(found) })
    }

    /// The compiler counts the rare windows against inlining a lookup, though they cost its caller no
    /// time. A small key is spared that judgement, since a call would take it out of its registers.
    #[inline(always)]
    fn find<const WRITES: bool, Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<Found<(K, V)>>
    where
        K: Borrow<Q>,
    {
        if const { size_of::<K>() <= 16 && !std::mem::needs_drop::<K>() } {
            self.table
                .find::<WRITES>(self.hasher.hash_one(key), has_key(key))
        } else {
            self.find_large::<WRITES, Q>(key)
        }
    }

    #[inline]
    fn find_large<const WRITES: bool, Q: Hash + Eq + ?Sized>(
        &self,
        key: &Q,
    ) -> Option<Found<(K, V)>>
    where
        K: Borrow<Q>,
    {
        self.table
            .find::<WRITES>(self.hasher.hash_one(key), has_key(key))
    }
}
