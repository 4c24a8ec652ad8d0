//! Large values that are built where they will stay.

use std::mem::MaybeUninit;

/// Starts from zeros, and lets `fill` do the rest. One call writes the whole value, so the optimiser
/// can hand that call the final address, where a struct expression would be built on the stack.
///
/// # Safety
/// All zeros must be a valid `T`.
#[inline(always)]
pub(in crate::hash) unsafe fn build_in_place<T>(fill: impl FnOnce(&mut T)) -> T {
    #[inline(never)]
    unsafe fn build<T>(slot: &mut MaybeUninit<T>, fill: impl FnOnce(&mut T)) {
        // SAFETY: the slot has room for one `T`, and the caller vouches for zeros.
        fill(unsafe {
            slot.as_mut_ptr().write_bytes(0, 1);
            slot.assume_init_mut()
        });
    }
    let mut slot = MaybeUninit::uninit();
    // SAFETY: the caller vouches for zeros, and `build` leaves a valid value.
    unsafe {
        build(&mut slot, fill);
        slot.assume_init()
    }
}
