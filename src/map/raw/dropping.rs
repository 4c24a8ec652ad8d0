//! Dropping a table's entries, each once, whatever their destructors do.
//!
//! The calls on the way to a destructor are few and small, since nested maps recurse through them.

use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Cursor, DropRest, RawTable};

/// Finishes the work when it goes out of scope, also if a destructor has panicked.
struct Dropping<'a> {
    table: &'a mut RawTable,
    rest: &'a mut Cursor,
    keeps_memory: bool,
}

impl Drop for Dropping<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.rest.len() > 0
            && let Some(drop_rest) = self.table.header().drop_rest
        {
            // SAFETY: `RawTable::discard` has its caller's promise.
            unsafe { drop_while_unwinding(drop_rest, self.rest) };
        }
        if self.keeps_memory {
            self.table.forget_entries();
        } else {
            std::mem::replace(self.table, RawTable::unallocated()).free_without_entries();
        }
    }
}

/// The first panic is the one that the caller gets. A later one must not leave here, or the process
/// aborts, and nor may a panic in dropping its payload.
///
/// # Safety
/// The remaining entries must be valid for `drop_rest`, and never used again.
#[cold]
unsafe fn drop_while_unwinding(drop_rest: DropRest, rest: &mut Cursor) {
    while rest.len() > 0 {
        // SAFETY: the caller's promise. The scan moves past an entry before it is dropped.
        let outcome = catch_unwind(AssertUnwindSafe(|| unsafe { drop_rest(rest) }));
        std::mem::forget(catch_unwind(AssertUnwindSafe(|| drop(outcome))));
    }
}

impl RawTable {
    /// Drops the entries that `rest` has yet to yield, forgets the others, and empties the table.
    ///
    /// # Safety
    /// `rest` must be a scan of this table, whose remaining entries are still initialised.
    #[inline]
    pub(in crate::map) unsafe fn discard(&mut self, rest: &mut Cursor, keeps_memory: bool) {
        if !self.is_allocated() {
            return;
        }
        let dropping = Dropping {
            table: self,
            rest,
            keeps_memory,
        };
        if dropping.rest.len() > 0
            && let Some(drop_rest) = dropping.table.header().drop_rest
        {
            // SAFETY: the caller's promise.
            unsafe { drop_rest(dropping.rest) };
        }
    }

    /// # Safety
    /// The table must be allocated, and never used again.
    #[inline(never)]
    unsafe fn destroy(&mut self) {
        // SAFETY: the caller's promise. The scan is of this table, and ends before it is freed.
        unsafe {
            match self.header().drop_rest {
                Some(_) => self.discard(&mut Cursor::of(self), false),
                None => self.release(),
            }
        }
    }
}

impl Drop for RawTable {
    #[inline]
    fn drop(&mut self) {
        if self.is_allocated() {
            // By way of a copy, so that no pointer into a map reaches a call. See `detached.rs`.
            // SAFETY: this is the table's last use.
            unsafe { ManuallyDrop::new(std::ptr::read(self)).destroy() };
        }
    }
}
