//! Makes the state of a contender's memory independent of who ran before it.

/// Call once, before anything is measured.
///
/// By default glibc moves its thresholds with every large `free`, so that one contender gets pages
/// that its predecessor has touched and another gets fresh ones. With the thresholds fixed, a
/// block of a mebibyte or more is always fresh, and smaller ones stay in the heap. That is also close
/// to what a program meets in a process of its own, where each doubling of a map is the largest
/// block so far, and so is fresh.
pub(crate) fn settle() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: `mallopt` only sets tuning values, under the allocator's own lock.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 1 << 30);
    }
}
