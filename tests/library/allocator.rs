//! A global allocator that counts each thread's bytes, and refuses on cue.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static LIVE_BYTES: Cell<isize> = const { Cell::new(0) };
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static LIMIT: Cell<usize> = const { Cell::new(usize::MAX) };
    /// Allocations to grant before refusing one.
    static GRANTS: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Decides on a request, and counts it if it is granted.
fn grant(layout: Layout) -> bool {
    let is_due = GRANTS.replace(GRANTS.get().and_then(|left| left.checked_sub(1))) == Some(0);
    if (is_due || layout.size() > LIMIT.get()) && !std::thread::panicking() {
        return false;
    }
    ALLOCATIONS.set(ALLOCATIONS.get() + 1);
    LIVE_BYTES.set(LIVE_BYTES.get().wrapping_add_unsigned(layout.size()));
    true
}

struct Watched;

// SAFETY: it passes calls to the system's allocator, or reports failure.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !grant(layout) {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc(layout) }
    }

    // The default would touch every page, which the tests of resident memory would see.
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if !grant(layout) {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        LIVE_BYTES.set(LIVE_BYTES.get().wrapping_sub_unsigned(layout.size()));
        // SAFETY: the memory came from `System`.
        unsafe { System.dealloc(start, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watched = Watched;

pub fn live_bytes() -> isize {
    LIVE_BYTES.get()
}

pub fn allocations_in(action: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    action();
    ALLOCATIONS.get() - before
}

/// Runs `action` while every allocation of more than `bytes` is refused.
pub fn with_limit<T>(bytes: usize, action: impl FnOnce() -> T) -> T {
    LIMIT.set(bytes);
    let outcome = action();
    LIMIT.set(usize::MAX);
    outcome
}

/// What `action` gives when its allocation number `refused` fails, or `None` if it makes fewer.
pub fn with_refusal<T>(refused: usize, action: impl FnOnce() -> T) -> Option<T> {
    GRANTS.set(Some(refused));
    let outcome = action();
    GRANTS.take().is_none().then_some(outcome)
}
