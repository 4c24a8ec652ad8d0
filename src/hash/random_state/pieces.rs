//! From a key's pieces to one digest.

use super::nh;
use super::shared::Shared;

pub(super) const PER_GROUP: usize = 8;
/// Every kind is below this.
pub(super) const KINDS: usize = 128;

/// What a piece was made from. The discriminant leaves room to add a length.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// Consecutive integers, packed from the low end.
    Integers = 0,
    /// One write of bytes.
    Bytes = 40,
    /// Bytes and then 0xff, as a `str` writes.
    Terminated = 80,
}

/// Up to 16 bytes of a key, or the digest of more.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub value: u128,
    pub form: Form,
    /// In bytes, or [`Piece::DIGESTED`]; plus [`Piece::PREFIXED`] where that applies.
    pub len: usize,
}

impl Piece {
    pub(super) const EMPTY: Piece = Piece {
        value: 0,
        form: Form::Integers,
        len: 0,
    };
    /// Stands for every length over 16.
    pub(super) const DIGESTED: usize = 17;
    /// For bytes whose length was written just before them, as a `[u8]` does.
    pub(super) const PREFIXED: usize = 20;

    /// Zero only for the empty piece.
    #[inline(always)]
    pub(super) fn kind(self) -> usize {
        self.form as usize + self.len
    }

    /// The value with its kind's mark, which keeps equal values of different kinds apart. One kind
    /// can do without, and then reads nothing shared.
    #[inline(always)]
    pub(super) fn marked(self, unmarked_kind: usize, shared: &Shared) -> u128 {
        if self.form == Form::Integers && self.len == unmarked_kind {
            return self.value;
        }
        self.value ^ u128::from(shared.marks[self.kind() % KINDS])
    }
}

/// The kind of 16 bytes of integers.
const FULL: usize = size_of::<u128>();

/// A running digest of pieces: NH within a group, and a polynomial over the groups.
#[derive(Clone, Copy)]
pub(super) struct Pieces {
    count: u64,
    sum: u128,
    /// Starts at 1, which makes the number of groups count.
    chain: u128,
}

impl Pieces {
    pub(super) const NONE: Pieces = Pieces {
        count: 0,
        sum: 0,
        chain: 1,
    };

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline(always)]
    pub(super) fn push(&mut self, piece: Piece, shared: &Shared) {
        let place = self.count as usize % PER_GROUP;
        let term = nh::term(
            nh::halves(piece.marked(FULL, shared)),
            &shared.piece_pads[place],
        );
        self.sum = self.sum.wrapping_add(term);
        self.count += 1;
        if place == PER_GROUP - 1 {
            self.chain = close_group(self.chain, self.sum, shared);
            self.sum = 0;
        }
    }

    /// The last piece needs no multiply, since NH makes every difference unlikely, and not only zero.
    #[inline(always)]
    pub(super) fn digest(self, last: Piece, shared: &Shared) -> u128 {
        let last = last.marked(FULL, shared);
        if self.count < PER_GROUP as u64 {
            return self.sum.wrapping_add(last);
        }
        // A chain drops the top two bits of a sum, so here it does need one.
        let pads = &shared.piece_pads[self.count as usize % PER_GROUP];
        close_group(
            self.chain,
            self.sum.wrapping_add(nh::term(nh::halves(last), pads)),
            shared,
        )
    }
}

/// Takes values, since a pointer to the hasher would keep all of it out of registers.
#[cold]
#[inline(never)]
fn close_group(chain: u128, sum: u128, shared: &Shared) -> u128 {
    nh::extend_chain(chain, shared.piece_point, sum)
}
