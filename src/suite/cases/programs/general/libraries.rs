//! [`Maps`] for each library. The field of each is the call that makes a new map's hasher.

use std::borrow::Borrow;
use std::collections::{self, BTreeMap, BTreeSet, btree_map};
use std::hash::BuildHasher;

use allocator_api2::alloc::Allocator;

use super::maps::{Entry, Key, Map, Maps, Set};

macro_rules! forward {
    ($(fn $name:ident$([$($generics:tt)*])?($($parameter:ident: $type:ty),*) on $receiver:ty => $output:ty $(where [$($bounds:tt)*])?;)*) => {$(
        #[inline(always)]
        fn $name$(<$($generics)*>)?(self: $receiver, $($parameter: $type),*) -> $output
        $(where $($bounds)*)?
        {
            Self::$name(self, $($parameter),*)
        }
    )*};
}

macro_rules! map_methods {
    () => {
        forward! {
            fn len() on &Self => usize;
            fn clear() on &mut Self => ();
            fn insert(key: K, value: V) on &mut Self => Option<V>;
            fn entry(key: K) on &mut Self => impl Entry<'_, V>;
            fn get[Q: Key + ?Sized](key: &Q) on &Self => Option<&V> where [K: Borrow<Q>];
            fn get_mut[Q: Key + ?Sized](key: &Q) on &mut Self => Option<&mut V> where [K: Borrow<Q>];
            fn remove(key: &K) on &mut Self => Option<V>;
            fn iter['a]() on &'a Self => impl Iterator<Item = (&'a K, &'a V)> where [K: 'a, V: 'a];
        }
    };
}

macro_rules! set_methods {
    () => {
        forward! {
            fn len() on &Self => usize;
            fn insert(item: T) on &mut Self => bool;
            fn contains(item: &T) on &Self => bool;
            fn iter['a]() on &'a Self => impl Iterator<Item = &'a T> where [T: 'a];
            fn intersection['a](other: &'a Self) on &'a Self => impl Iterator<Item = &'a T> where [T: 'a];
            fn union['a](other: &'a Self) on &'a Self => impl Iterator<Item = &'a T> where [T: 'a];
            fn difference['a](other: &'a Self) on &'a Self => impl Iterator<Item = &'a T> where [T: 'a];
        }
    };
}

macro_rules! entry_methods {
    () => {
        forward! {
            fn or_insert(value: V) on Self => &'a mut V;
            fn or_insert_with(make: impl FnOnce() -> V) on Self => &'a mut V;
            fn or_default() on Self => &'a mut V where [V: Default];
        }

        #[inline(always)]
        fn insert_if_vacant(self, value: V) -> bool {
            let Self::Vacant(entry) = self else {
                return false;
            };
            entry.insert(value);
            true
        }

        #[inline(always)]
        fn insert_or_remove(self, value: V) -> bool {
            match self {
                Self::Vacant(entry) => {
                    entry.insert(value);
                    true
                }
                Self::Occupied(entry) => {
                    entry.remove();
                    false
                }
            }
        }
    };
}

/// A library with exactly std's signatures.
macro_rules! like_std {
    ($library:ident, $module:ident) => {
        pub(crate) struct $library<F>(pub F);

        impl<S: BuildHasher, F: Fn() -> S + 'static> Maps for $library<F> {
            type Map<K: Key, V> = $module::HashMap<K, V, S>;
            type Set<T: Key> = $module::HashSet<T, S>;

            #[inline(always)]
            fn map<K: Key, V>(&self) -> Self::Map<K, V> {
                $module::HashMap::with_hasher(self.0())
            }

            #[inline(always)]
            fn set<T: Key>(&self) -> Self::Set<T> {
                $module::HashSet::with_hasher(self.0())
            }
        }

        impl<K: Key, V, S: BuildHasher> Map<K, V> for $module::HashMap<K, V, S> {
            map_methods!();
        }

        impl<T: Key, S: BuildHasher> Set<T> for $module::HashSet<T, S> {
            set_methods!();
        }

        impl<'a, K: Key, V> Entry<'a, V> for $module::hash_map::Entry<'a, K, V> {
            entry_methods!();
        }
    };
}

like_std!(Hashlab, crate);
like_std!(Std, collections);

pub(crate) struct Hashbrown<F, A>(pub F, pub A);

impl<S: BuildHasher, F: Fn() -> S + 'static, A: Allocator + Copy + 'static> Maps
    for Hashbrown<F, A>
{
    type Map<K: Key, V> = hashbrown::HashMap<K, V, S, A>;
    type Set<T: Key> = hashbrown::HashSet<T, S, A>;

    #[inline(always)]
    fn map<K: Key, V>(&self) -> Self::Map<K, V> {
        hashbrown::HashMap::with_hasher_in(self.0(), self.1)
    }

    #[inline(always)]
    fn set<T: Key>(&self) -> Self::Set<T> {
        hashbrown::HashSet::with_hasher_in(self.0(), self.1)
    }
}

impl<K: Key, V, S: BuildHasher, A: Allocator> Map<K, V> for hashbrown::HashMap<K, V, S, A> {
    map_methods!();
}

impl<T: Key, S: BuildHasher, A: Allocator> Set<T> for hashbrown::HashSet<T, S, A> {
    set_methods!();
}

impl<'a, K: Key, V, S: BuildHasher, A: Allocator> Entry<'a, V>
    for hashbrown::hash_map::Entry<'a, K, V, S, A>
{
    entry_methods!();
}

/// Works out the answers, since it shares neither a hash nor a table with any contender.
pub(crate) struct BTrees;

impl Maps for BTrees {
    type Map<K: Key, V> = BTreeMap<K, V>;
    type Set<T: Key> = BTreeSet<T>;

    fn map<K: Key, V>(&self) -> Self::Map<K, V> {
        BTreeMap::new()
    }

    fn set<T: Key>(&self) -> Self::Set<T> {
        BTreeSet::new()
    }
}

impl<K: Key, V> Map<K, V> for BTreeMap<K, V> {
    map_methods!();
}

impl<T: Key> Set<T> for BTreeSet<T> {
    set_methods!();
}

impl<'a, K: Key, V> Entry<'a, V> for btree_map::Entry<'a, K, V> {
    entry_methods!();
}
