//! What the iterators of both maps have in common.
//!
//! The macros expect a map's `Iter`, `IterMut` and `IntoIter` to be in scope, each with a method
//! `rest` that gives the entries still to come by reference.

use std::fmt;

/// A batch shows only its length, since finding its answers would use them up.
pub(super) fn debug_batch(formatter: &mut fmt::Formatter<'_>, remaining: usize) -> fmt::Result {
    let mut batch = formatter.debug_struct("Batch");
    batch.field("remaining", &remaining).finish_non_exhaustive()
}

/// The traits that every iterator over whole entries has, beside `Iterator`.
macro_rules! entry_iterators {
    ($($iterator:ty),*) => {$(
        impl<K: Key, V> ExactSizeIterator for $iterator {}
        impl<K: Key, V> std::iter::FusedIterator for $iterator {}

        impl<K: Key + std::fmt::Debug, V: std::fmt::Debug> std::fmt::Debug for $iterator {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.debug_list().entries(self.rest()).finish()
            }
        }
    )*};
}

/// Defines the iterators over one half of each entry.
macro_rules! keys_and_values {
    () => {
        keys_and_values! {
            /// The keys of a map.
            Keys<'a> from Iter gives &'a K, half 0 of type K;
            /// The values of a map.
            Values<'a> from Iter gives &'a V, half 1 of type V;
            /// The values of a map, to change.
            ValuesMut<'a> from IterMut gives &'a mut V, half 1 of type V;
            /// The keys of a map, by value.
            IntoKeys from IntoIter gives K, half 0 of type K;
            /// The values of a map, by value.
            IntoValues from IntoIter gives V, half 1 of type V;
        }

        impl<K: Key, V> Clone for Keys<'_, K, V> {
            fn clone(&self) -> Self {
                Keys(self.0.clone())
            }
        }

        impl<K: Key, V> Clone for Values<'_, K, V> {
            fn clone(&self) -> Self {
                Values(self.0.clone())
            }
        }
    };
    ($(
        #[$doc:meta]
        $name:ident $(<$a:lifetime>)? from $entries:ident gives $item:ty,
        half $half:tt of type $shown:ident;
    )+) => {$(
        #[$doc]
        pub struct $name<$($a,)? K: Key, V>(pub(super) $entries<$($a,)? K, V>);

        impl<$($a,)? K: Key, V> Iterator for $name<$($a,)? K, V> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.0.next().map(|entry| entry.$half)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }

            #[inline]
            fn fold<B, F: FnMut(B, $item) -> B>(self, state: B, mut step: F) -> B {
                self.0.fold(state, |state, entry| step(state, entry.$half))
            }
        }

        impl<$($a,)? K: Key, V> ExactSizeIterator for $name<$($a,)? K, V> {}
        impl<$($a,)? K: Key, V> std::iter::FusedIterator for $name<$($a,)? K, V> {}

        impl<$($a,)? K: Key, V> std::fmt::Debug for $name<$($a,)? K, V>
        where
            $shown: std::fmt::Debug,
        {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let halves = self.0.rest().map(|entry| entry.$half);
                formatter.debug_list().entries(halves).finish()
            }
        }
    )+};
}

pub(super) use {entry_iterators, keys_and_values};
