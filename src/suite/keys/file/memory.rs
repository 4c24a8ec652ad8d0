//! The memory that reading may take.
//!
//! A failed allocation is no guard: in a container it succeeds, and the process is killed when it
//! touches the pages. So whatever grows with the file is counted here first.

use std::cell::Cell;
use std::collections::TryReserveError;

use anyhow::{Context, Result};

pub(super) struct Budget {
    available: Option<u64>,
    spent: Cell<u64>,
}

impl Budget {
    /// Without a figure, only a failed allocation refuses a file.
    pub(super) fn new(available: Option<u64>) -> Self {
        Budget {
            available,
            spent: Cell::new(0),
        }
    }

    /// Counts `bytes`, and then has `allocate` take them.
    pub(super) fn spend<E>(
        &self,
        bytes: usize,
        allocate: impl FnOnce() -> Result<(), E>,
    ) -> Result<()> {
        self.spent
            .set(self.spent.get().saturating_add(bytes as u64));
        // Leaves an eighth, for all that is not counted.
        let fits = (self.available).is_none_or(|room| self.spent.get() <= room - room / 8);
        fits.then(allocate).and_then(Result::ok).with_context(|| {
            let room = self
                .available
                .map(|room| format!(" ({} MiB are left)", room >> 20));
            format!(
                "too large for the memory that this process may use{}; use a part of the keys",
                room.unwrap_or_default()
            )
        })
    }

    pub(super) fn refund(&self, bytes: usize) {
        self.spent
            .set(self.spent.get().saturating_sub(bytes as u64));
    }

    /// Makes room for `more` items.
    #[inline]
    pub(super) fn reserve<T>(&self, items: &mut Vec<T>, more: usize) -> Result<()> {
        let size = (items.len(), items.capacity(), size_of::<T>());
        self.grow(size, more, |extra| items.try_reserve_exact(extra))
    }

    #[inline]
    pub(super) fn reserve_text(&self, text: &mut String, more: usize) -> Result<()> {
        let size = (text.len(), text.capacity(), 1);
        self.grow(size, more, |extra| text.try_reserve_exact(extra))
    }

    #[inline]
    fn grow(
        &self,
        (len, capacity, item_bytes): (usize, usize, usize),
        more: usize,
        reserve: impl FnOnce(usize) -> Result<(), TryReserveError>,
    ) -> Result<()> {
        if more <= capacity - len {
            return Ok(());
        }
        // Spare room counts too, so doubling would refuse files that fit.
        let extra = more.max(len / 4);
        self.spend((len + extra - capacity) * item_bytes, || reserve(extra))
    }
}
