//! Linux's transparent huge pages.

use std::ptr::NonNull;
use std::sync::OnceLock;

use crate::cpu::sysfs;

/// 2 MiB on x86_64, but 32 or 512 MiB on Arm kernels with 16 or 64 KiB pages. `None` where the
/// system has no transparent huge pages.
pub(crate) fn huge_page_bytes() -> Option<usize> {
    static BYTES: OnceLock<Option<usize>> = OnceLock::new();
    *BYTES.get_or_init(|| {
        sysfs::number("/sys/kernel/mm/transparent_hugepage/hpage_pmd_size")
            .filter(|bytes| bytes.is_power_of_two())
    })
}

/// Asks for the whole huge pages within a range. Where they are turned off, small pages serve.
#[cfg(all(target_os = "linux", not(miri)))]
pub(super) fn advise(start: NonNull<u8>, size: usize) {
    let Some(page) = huge_page_bytes() else {
        return;
    };
    let head = start.addr().get().wrapping_neg() % page;
    let whole = size.saturating_sub(head) / page * page;
    if whole > 0 {
        let first = start.as_ptr().wrapping_add(head);
        // SAFETY: this advice changes no contents and no mapping, whatever the range.
        unsafe { libc::madvise(first.cast(), whole, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(all(target_os = "linux", not(miri))))]
pub(super) fn advise(_: NonNull<u8>, _: usize) {}
