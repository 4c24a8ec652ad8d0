//! Cuts a key's writes into pieces. For most types the optimiser knows every test here in advance,
//! and leaves only the arithmetic.

use std::borrow::Borrow;
use std::hash::Hasher;

use super::bytes;
use super::last_step::LastStep;
use super::pieces::{Piece, Pieces};
use super::shared::{FULL, Shared};
use crate::hash::forward::forward_hasher;

/// The [`Hasher`] of a [`RandomState`](crate::RandomState).
#[derive(Clone)]
pub struct RandomHasher(pub(super) Writes<LastStep>);

/// Borrows the last step where it can, since a copy would fill registers until the last step.
#[derive(Clone)]
pub(super) struct Writes<S> {
    last_step: S,
    shared: &'static Shared,
    earlier: Pieces,
    /// Held back, since the next write may join it, and a key of one piece needs no sum.
    last: Piece,
}

impl<S: Borrow<LastStep>> Writes<S> {
    #[inline(always)]
    pub(super) fn new(last_step: S, shared: &'static Shared) -> Self {
        Writes {
            last_step,
            shared,
            earlier: Pieces::NONE,
            last: Piece::EMPTY,
        }
    }

    #[inline(always)]
    fn write_integer(&mut self, value: u128, len: u8) {
        if self.last.kind > FULL - len {
            self.earlier.push(self.last, self.shared);
            self.last = Piece::EMPTY;
        }
        self.last.value |= value << (8 * self.last.kind);
        self.last.kind += len;
    }
}

macro_rules! write_integers {
    ($($name:ident($integer:ty)),*) => {$(
        #[inline(always)]
        fn $name(&mut self, value: $integer) {
            self.write_integer(value as u128, size_of::<$integer>() as u8);
        }
    )*};
}

impl<S: Borrow<LastStep>> Hasher for Writes<S> {
    // Keep this and `write_u8` small. std's `write_str` calls both, and is close to the size at which
    // the compiler stops inlining it, which would leave every test here to run time.
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        let mut flags = Piece::BYTES;
        if usize::from(self.last.kind) == size_of::<usize>()
            && self.last.value as usize == bytes.len()
        {
            flags |= Piece::PREFIXED;
        } else if self.last.kind != 0 {
            self.earlier.push(self.last, self.shared);
        }
        let (value, len) = bytes::condense(bytes, self.shared);
        // The remainder changes nothing, but shows the compiler which flags are set.
        self.last = Piece {
            value,
            kind: (len % Piece::BYTES) | flags,
        };
    }

    #[inline(always)]
    fn write_u8(&mut self, value: u8) {
        if self.last.kind & (Piece::BYTES | Piece::TERMINATED) == Piece::BYTES && value == 0xff {
            self.last.kind |= Piece::TERMINATED;
        } else {
            self.write_integer(value.into(), 1);
        }
    }

    // The signed methods forward to these.
    write_integers! {
        write_u16(u16), write_u32(u32), write_u64(u64), write_u128(u128), write_usize(usize)
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        let (last, last_step) = (self.last, self.last_step.borrow());
        if self.earlier.is_empty() && last.kind <= 8 {
            // One kind can do without a mark here too, and a `u64` then reads nothing shared.
            let digest = if last.kind == 8 {
                last.value
            } else {
                last.marked(self.shared)
            };
            return last_step.hash_64(digest as u64);
        }
        last_step.hash_128(self.earlier.digest(last, self.shared), self.shared)
    }
}

impl Hasher for RandomHasher {
    forward_hasher!();
}

impl std::fmt::Debug for RandomHasher {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("RandomHasher")
            .finish_non_exhaustive()
    }
}
