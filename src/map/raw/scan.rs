//! Visiting the occupied slots in order.

use std::ptr::NonNull;

use super::entry_at;
use crate::map::window::{WIDTH, Window};

/// How many tags a scan reads at once. The end of each read's entries is a mispredicted branch,
/// so it reads four windows' worth.
pub(super) const STRETCH: usize = 4 * WIDTH;

/// The occupied slots of a table. It ends by counting them, so an empty table costs nothing.
#[derive(Clone)]
pub(in crate::map) struct Occupied {
    tags: NonNull<u8>,
    /// Bit `i` stands for slot `end - STRETCH + i`.
    pending: u64,
    /// The first slot whose tag is still unread.
    end: usize,
    left: usize,
}

// SAFETY: a scan only reads tags. Whoever turns its slots into entries answers for those.
unsafe impl Send for Occupied {}
// SAFETY: as above.
unsafe impl Sync for Occupied {}

impl Occupied {
    pub(in crate::map) const NONE: Occupied = Occupied {
        tags: NonNull::dangling(),
        pending: 0,
        end: 0,
        left: 0,
    };

    /// # Safety
    /// `tags` must be those of a table with at least `len` entries. While the scan is in use, the
    /// table must stay allocated and no slot that is still to come may be emptied.
    #[inline(always)]
    pub(super) unsafe fn new(tags: NonNull<u8>, len: usize) -> Occupied {
        // SAFETY: every table has one window of tags.
        let first = Window::new(unsafe { tags.cast().read() });
        Occupied {
            tags,
            pending: u64::from(first.occupied()) << (STRETCH - WIDTH),
            end: WIDTH,
            left: len,
        }
    }

    #[inline(always)]
    pub(in crate::map) fn len(&self) -> usize {
        self.left
    }

    /// # Safety
    /// `slot` must come from this scan, of a table of `T`.
    #[inline(always)]
    pub(in crate::map) unsafe fn entry<T>(&self, slot: usize) -> NonNull<T> {
        // SAFETY: the caller's promise.
        unsafe { entry_at(self.tags, slot) }
    }

    /// # Safety
    /// An entry must lie at or after `end`.
    #[inline(always)]
    unsafe fn read_stretch(&mut self) {
        // SAFETY: after the first window, the tags come in whole stretches.
        let windows: [[u8; WIDTH]; 4] = unsafe { self.tags.add(self.end).cast().read() };
        let bits = |i: usize| u64::from(Window::new(windows[i]).occupied()) << (i * WIDTH);
        self.pending = bits(0) | bits(1) | bits(2) | bits(3);
        self.end += STRETCH;
    }

    #[inline(always)]
    fn take_pending(&mut self) -> usize {
        let slot = self.end + self.pending.trailing_zeros() as usize - STRETCH;
        self.pending &= self.pending - 1;
        self.left -= 1;
        slot
    }
}

impl Iterator for Occupied {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.left == 0 {
            return None;
        }
        while self.pending == 0 {
            // SAFETY: an entry is left, and none is pending.
            unsafe { self.read_stretch() };
        }
        Some(self.take_pending())
    }

    /// Tests the count once a stretch, so the scan must be of all the table's entries.
    #[inline(always)]
    fn fold<B, F: FnMut(B, usize) -> B>(mut self, mut folded: B, mut f: F) -> B {
        loop {
            while self.pending != 0 {
                folded = f(folded, self.take_pending());
            }
            if self.left == 0 {
                return folded;
            }
            // SAFETY: an entry is left, and none is pending.
            unsafe { self.read_stretch() };
        }
    }
}
