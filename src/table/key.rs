//! The key types, and how each is stored as a fingerprint and a remainder.

use std::borrow::Borrow;

use super::fingerprint::Fingerprint;
use crate::hash::StringPolynomial;

/// A type that the maps take as a key: `u32`, `u64`, `String` or `Vec<u8>`.
///
/// Text keys are reduced to a fingerprint by a [`StringPolynomial`], and compared in full on a
/// match. For other key types, use [`HashMap`](crate::HashMap).
pub trait Key: Stored + Borrow<<Self as Key>::Borrowed> {
    /// What a lookup takes a reference to: the integer itself, `str` or `[u8]`.
    type Borrowed: ?Sized + Eq;

    #[doc(hidden)]
    fn fingerprint(reducer: &Self::Reducer, key: &Self::Borrowed) -> Self::Fingerprint;

    /// Whether a stored key with the same fingerprint is this key.
    #[doc(hidden)]
    fn confirm(rest: &Self::Rest, key: &Self::Borrowed) -> bool;
}

/// How a key lies in a table. Not nameable outside the crate, which seals [`Key`].
pub trait Stored: Sized + 'static {
    type Fingerprint: Fingerprint;
    /// What the fingerprint leaves out: nothing for an integer, the whole key for text.
    type Rest: Clone + Send + Sync;
    /// The function from keys to fingerprints.
    type Reducer: Clone + Send + Sync;
    /// Whether equal fingerprints mean equal keys.
    const IS_EXACT: bool;

    fn draw_reducer(seed: u64) -> Self::Reducer;
    fn into_rest(self) -> Self::Rest;
    fn from_parts(fingerprint: Self::Fingerprint, rest: Self::Rest) -> Self;
    fn view<'a>(fingerprint: &'a Self::Fingerprint, rest: &'a Self::Rest) -> &'a Self;
    /// Starts loading whatever `confirm` will read outside the table.
    fn prefetch_rest(_: &Self::Rest) {}
}

macro_rules! integer_key {
    ($integer:ty) => {
        impl Key for $integer {
            type Borrowed = $integer;

            #[inline(always)]
            fn fingerprint(_: &(), key: &$integer) -> $integer {
                *key
            }

            #[inline(always)]
            fn confirm(_: &(), _: &$integer) -> bool {
                true
            }
        }

        impl Stored for $integer {
            type Fingerprint = $integer;
            type Rest = ();
            type Reducer = ();
            const IS_EXACT: bool = true;

            fn draw_reducer(_: u64) {}

            #[inline(always)]
            fn into_rest(self) {}

            #[inline(always)]
            fn from_parts(fingerprint: $integer, _: ()) -> $integer {
                fingerprint
            }

            #[inline(always)]
            fn view<'a>(fingerprint: &'a $integer, _: &'a ()) -> &'a $integer {
                fingerprint
            }
        }
    };
}

macro_rules! text_key {
    ($owned:ty, $borrowed:ty) => {
        impl Key for $owned {
            type Borrowed = $borrowed;

            #[inline]
            fn fingerprint(reducer: &StringPolynomial, key: &$borrowed) -> u64 {
                // Never zero, so that no text key needs the tables' special place for that
                // fingerprint.
                reducer.hash_bytes(key.as_ref()) + 1
            }

            #[inline]
            fn confirm(rest: &$owned, key: &$borrowed) -> bool {
                rest == key
            }
        }

        impl Stored for $owned {
            type Fingerprint = u64;
            type Rest = $owned;
            type Reducer = StringPolynomial;
            const IS_EXACT: bool = false;

            fn draw_reducer(seed: u64) -> StringPolynomial {
                StringPolynomial::from_seed(seed)
            }

            #[inline(always)]
            fn into_rest(self) -> $owned {
                self
            }

            #[inline(always)]
            fn from_parts(_: u64, rest: $owned) -> $owned {
                rest
            }

            #[inline(always)]
            fn view<'a>(_: &'a u64, rest: &'a $owned) -> &'a $owned {
                rest
            }

            #[inline(always)]
            fn prefetch_rest(rest: &$owned) {
                crate::cpu::prefetch(rest.as_ptr());
            }
        }
    };
}

integer_key!(u32);
integer_key!(u64);
text_key!(String, str);
text_key!(Vec<u8>, [u8]);
