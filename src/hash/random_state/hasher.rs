//! Cuts a key's writes into pieces. For most types the optimiser knows every test here in advance,
//! and leaves only the arithmetic.

use std::hash::Hasher;

use super::pieces::{Form, KINDS, Piece, Pieces};
use super::{RandomState, bytes};

/// The [`Hasher`] of a [`RandomState`].
#[derive(Clone)]
pub struct RandomHasher {
    state: RandomState,
    earlier: Pieces,
    /// Held back, since the next write may join it, and a key of one piece needs no sum.
    last: Piece,
}

impl RandomHasher {
    #[inline(always)]
    pub(super) fn new(state: RandomState) -> Self {
        RandomHasher {
            state,
            earlier: Pieces::NONE,
            last: Piece::EMPTY,
        }
    }

    #[inline(always)]
    fn write_integer(&mut self, value: u128, len: usize) {
        if self.last.form == Form::Integers && self.last.len + len <= size_of::<u128>() {
            self.last.value |= value << (8 * self.last.len);
            self.last.len += len;
        } else {
            self.earlier.push(self.last, self.state.shared);
            let form = Form::Integers;
            self.last = Piece { value, form, len };
        }
    }

    /// Keeps equal digests of different kinds apart.
    #[inline(always)]
    fn mark(&self, kind: usize) -> u64 {
        // One kind can do without, and a `u64` then reads nothing shared.
        if kind == Form::Integers as usize + size_of::<u64>() {
            0
        } else {
            self.state.shared.marks[kind % KINDS]
        }
    }
}

macro_rules! write_integers {
    ($($name:ident($integer:ty)),*) => {$(
        #[inline(always)]
        fn $name(&mut self, value: $integer) {
            self.write_integer(value as u128, size_of::<$integer>());
        }
    )*};
}

impl Hasher for RandomHasher {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        let mut form = Form::Bytes;
        if self.last.kind() == size_of::<usize>() && self.last.value == bytes.len() as u128 {
            form = Form::Prefixed;
        } else if self.last.kind() != 0 {
            self.earlier.push(self.last, self.state.shared);
        }
        let (value, len) = bytes::condense(bytes, self.state.shared);
        self.last = Piece { value, form, len };
    }

    #[inline(always)]
    fn write_u8(&mut self, value: u8) {
        if self.last.form == Form::Bytes && value == 0xff {
            self.last.form = Form::Terminated;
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
        let (last, shared) = (self.last, self.state.shared);
        let (digest, kind) = if !self.earlier.is_empty() {
            let mut pieces = self.earlier;
            pieces.push(last, shared);
            pieces.digest(shared)
        } else if last.form == Form::Integers && last.len <= size_of::<u64>() {
            let digest = last.value as u64 ^ self.mark(last.kind());
            return self.state.hash_64(digest);
        } else {
            (last.value, last.kind())
        };
        self.state.hash_128(digest ^ u128::from(self.mark(kind)))
    }
}

impl std::fmt::Debug for RandomHasher {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("RandomHasher")
            .finish_non_exhaustive()
    }
}
