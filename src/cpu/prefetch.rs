/// Starts loading the cache line at `address`. Any address will do: a prefetch never faults.
///
/// The line goes to L2, not L1, because L2 can wait on far more lines at once. On Zen 4 that made
/// random reads from memory 1.6 times as fast.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    hint::<false>(address.cast());
}

/// As [`prefetch`], into L1: for a few lines that will soon be read in a burst.
#[inline(always)]
pub(crate) fn prefetch_near<T>(address: *const T) {
    hint::<true>(address.cast());
}

#[inline(always)]
fn hint<const TO_L1: bool>(address: *const i8) {
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    // SAFETY: SSE is part of x86_64, and the instruction does not access memory architecturally.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _MM_HINT_T1, _mm_prefetch};
        if TO_L1 {
            _mm_prefetch::<_MM_HINT_T0>(address);
        } else {
            _mm_prefetch::<_MM_HINT_T1>(address);
        }
    }
    #[cfg(all(target_arch = "aarch64", not(miri)))]
    // SAFETY: `prfm` is a hint with no architectural effect. Its intrinsic is not stable.
    unsafe {
        use std::arch::asm;
        if TO_L1 {
            asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
        } else {
            asm!("prfm pldl2keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
        }
    }
    #[cfg(any(miri, not(any(target_arch = "x86_64", target_arch = "aarch64"))))]
    let _ = address;
}
