//! Visiting the occupied slots in order.

use std::ptr::NonNull;

use super::RawTable;
use crate::map::window::{WIDTH, Window};

/// How many tags a scan reads at once. The end of each read's entries is a mispredicted branch,
/// so it reads four windows' worth.
pub(super) const STRETCH: usize = 4 * WIDTH;

/// The occupied slots of a table. It ends by counting them, so an empty table costs nothing.
#[derive(Clone)]
pub(in crate::map) struct Occupied {
    tags: NonNull<u8>,
    /// Bit `i` stands for slot `first + i`.
    pending: u64,
    first: usize,
    /// The first slot whose tag is still unread.
    end: usize,
    left: usize,
}

// SAFETY: a scan only reads tags. Whoever turns its slots into entries answers for those.
unsafe impl Send for Occupied {}
// SAFETY: as above.
unsafe impl Sync for Occupied {}

impl Occupied {
    /// # Safety
    /// While the scan is in use, the table must stay allocated and no slot that is still to come
    /// may be emptied.
    #[inline(always)]
    pub(in crate::map) unsafe fn of(table: &RawTable) -> Occupied {
        Occupied {
            tags: table.tags,
            pending: table.window(table.home(0)).occupied().into(),
            first: 0,
            end: WIDTH,
            left: table.len,
        }
    }

    #[inline(always)]
    pub(in crate::map) fn len(&self) -> usize {
        self.left
    }

    /// Reads on to a stretch with an entry, if one is left. None may be pending.
    #[inline(always)]
    fn refill(&mut self) -> Option<()> {
        if self.left == 0 {
            return None;
        }
        while self.pending == 0 {
            // SAFETY: an entry is left, and after the first window the tags come in whole stretches.
            let windows: [[u8; WIDTH]; 4] = unsafe { self.tags.add(self.end).cast().read() };
            let bits = |i: usize| u64::from(Window::new(windows[i]).occupied()) << (i * WIDTH);
            self.pending = bits(0) | bits(1) | bits(2) | bits(3);
            (self.first, self.end) = (self.end, self.end + STRETCH);
        }
        Some(())
    }

    /// How far after `first` the next pending slot lies.
    #[inline(always)]
    fn take_pending(&mut self) -> usize {
        let offset = self.pending.trailing_zeros() as usize;
        self.pending &= self.pending - 1;
        self.left -= 1;
        offset
    }
}

impl Iterator for Occupied {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.pending == 0 {
            self.refill()?;
        }
        Some(self.first + self.take_pending())
    }
}

/// A scan that yields the addresses of the entries.
#[derive(Clone)]
pub(in crate::map) struct Cursor {
    slots: Occupied,
    entries: NonNull<u8>,
    /// The address of the entry in `slots.first`.
    stretch: NonNull<u8>,
}

// SAFETY: whoever reads the entries answers for them.
unsafe impl Send for Cursor {}
// SAFETY: as above.
unsafe impl Sync for Cursor {}

impl Cursor {
    /// # Safety
    /// As for [`Occupied::of`].
    #[inline]
    pub(in crate::map) unsafe fn of(table: &RawTable) -> Cursor {
        // SAFETY: the caller's promise.
        let slots = unsafe { Occupied::of(table) };
        Cursor {
            slots,
            entries: table.entries,
            stretch: table.entries,
        }
    }

    #[inline(always)]
    pub(in crate::map) fn len(&self) -> usize {
        self.slots.left
    }

    /// The address of the entry in slot 0.
    #[inline(always)]
    pub(super) fn entries(&self) -> NonNull<u8> {
        self.entries
    }

    /// # Safety
    /// The table must be one of `T`.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::map) unsafe fn next<T>(&mut self) -> Option<NonNull<T>> {
        // SAFETY: an occupied slot exists, and so does the first of its stretch.
        unsafe {
            if self.slots.pending == 0 {
                self.slots.refill()?;
                self.stretch = self.entries.cast::<T>().add(self.slots.first).cast();
            }
            let entry = self.stretch.cast::<T>().add(self.slots.take_pending());
            // The optimiser loses sight of this, and would test for `None`.
            std::hint::assert_unchecked(entry.as_ptr().addr() != 0);
            Some(entry)
        }
    }
}
