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
        give(
            Advice::UseHugePages,
            start.as_ptr().wrapping_add(head),
            whole,
        );
    }
}

/// As [`advise`], for a block that the allocator has just mapped as whole huge pages, less a header.
/// Advice on a part of that mapping would split it, and the system could then no longer move it as one.
pub(super) fn advise_mapping(block: NonNull<u8>, size: usize) {
    let header = block.addr().get() % huge_page_bytes().unwrap_or(1);
    give(Advice::UseHugePages, block.as_ptr(), size);
    // The allocator wrote its header before the advice, which put the first huge page's worth on small
    // ones. Faulting those in would double the time to clone a table of 8 MiB.
    if let Some(page) = huge_page_bytes().filter(|_| header < SMALLEST_PAGE && awaits_advice()) {
        give(Advice::JoinNow, block.as_ptr().wrapping_sub(header), page);
    }
}

const SMALLEST_PAGE: usize = 4096;

/// Whether the system gives huge pages on advice alone, and not always or never.
fn awaits_advice() -> bool {
    static AWAITS: OnceLock<bool> = OnceLock::new();
    *AWAITS.get_or_init(|| {
        let path = "/sys/kernel/mm/transparent_hugepage/enabled";
        sysfs::read(path, |modes| modes.find("[madvise]")).is_some()
    })
}

/// Linux's numbers.
enum Advice {
    /// `MADV_HUGEPAGE`.
    UseHugePages = 14,
    /// `MADV_COLLAPSE`, which kernels before 6.1 refuse.
    JoinNow = 25,
}

/// For every small page that the range touches.
#[cfg(all(target_os = "linux", not(miri)))]
fn give(advice: Advice, start: *mut u8, size: usize) {
    // SAFETY: `sysconf` only reads, and neither advice changes any contents, whatever the range.
    unsafe {
        let head = start.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
        libc::madvise(start.wrapping_sub(head).cast(), size + head, advice as i32);
    }
}

#[cfg(not(all(target_os = "linux", not(miri))))]
fn give(_: Advice, _: *mut u8, _: usize) {}
