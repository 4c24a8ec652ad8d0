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
pub(super) fn advise(start: NonNull<u8>, size: usize) {
    let Some(page) = huge_page_bytes() else {
        return;
    };
    let head = start.addr().get().wrapping_neg() % page;
    let whole = size.saturating_sub(head) / page * page;
    if whole > 0 {
        advise_whole(start.as_ptr().wrapping_add(head), whole);
    }
}

/// As [`advise`], for every small page that the range touches. Advice on a part of a mapping would
/// split it, and the system could then no longer move it as one.
#[cfg(all(target_os = "linux", not(miri)))]
pub(super) fn advise_whole(start: *mut u8, size: usize) {
    // SAFETY: `sysconf` only reads, and this advice changes no contents, whatever the range.
    unsafe {
        let head = start.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
        libc::madvise(
            start.wrapping_sub(head).cast(),
            size + head,
            libc::MADV_HUGEPAGE,
        );
    }
}

#[cfg(not(all(target_os = "linux", not(miri))))]
pub(super) fn advise_whole(_: *mut u8, _: usize) {}
