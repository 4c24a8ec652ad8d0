//! Finishing a job although the user's code panics on the way.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// The first panic of the actions run through it.
#[derive(Default)]
#[must_use]
pub(super) struct HeldPanic(Option<Box<dyn Any + Send>>);

impl HeldPanic {
    /// `None` if the action panicked. This call itself never does.
    #[inline]
    pub(super) fn during<T>(&mut self, action: impl FnOnce() -> T) -> Option<T> {
        let outcome = catch_unwind(AssertUnwindSafe(action));
        outcome.map_err(|panic| self.hold(panic)).ok()
    }

    #[cold]
    fn hold(&mut self, panic: Box<dyn Any + Send>) {
        if self.0.is_none() {
            self.0 = Some(panic);
        } else if let Err(another) = catch_unwind(AssertUnwindSafe(|| drop(panic))) {
            // Dropping a panic runs the user's code too, and there may be no end to such panics.
            std::mem::forget(another);
        }
    }

    /// Lets the panic go on, if there was one.
    #[inline]
    pub(super) fn resume(&mut self) {
        if let Some(panic) = self.0.take() {
            resume_unwind(panic);
        }
    }
}

/// Calls `drop_rest` until it returns without a panic. It must give up each entry before it drops
/// that entry.
pub(super) fn drop_all(mut drop_rest: impl FnMut()) -> HeldPanic {
    let mut held = HeldPanic::default();
    // Not through `during`, whose frame each level of nested maps would pay for.
    while let Err(panic) = catch_unwind(AssertUnwindSafe(&mut drop_rest)) {
        held.hold(panic);
    }
    held
}
