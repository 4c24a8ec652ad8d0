//! The memory of the whole process, which also covers tables that cannot report their own.

/// Gives the heap's free pages back, so that no contender finds pages that another has paid for.
pub(crate) fn release_unused() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it touches only free memory, under the allocator's own lock.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// Takes the large holes that earlier cases left in the heap, without touching their pages. glibc
/// would put a table there, grow it by copying and keep what it frees, as it does in no new process.
fn fill_holes() -> Vec<Vec<u8>> {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: with an increment of zero it only reads the end of the heap.
    let heap_end = unsafe { libc::sbrk(0) }.addr();
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    let heap_end = 0;
    std::iter::repeat_with(|| Vec::<u8>::with_capacity(1 << 20))
        .take_while(|block| block.as_ptr().addr() < heap_end)
        .take(4096)
        .collect()
}

/// Watches the most memory that is resident. Only Linux can restart that record.
pub(crate) struct Peak {
    resident_at_start: u64,
    _holes: Vec<Vec<u8>>,
}

impl Peak {
    pub(crate) fn start() -> Option<Peak> {
        const RESET_PEAK: &str = "5";
        let _holes = fill_holes();
        std::fs::write("/proc/self/clear_refs", RESET_PEAK).ok()?;
        Some(Peak {
            resident_at_start: status_bytes("VmRSS:")?,
            _holes,
        })
    }

    /// How far above its start it has been.
    pub(crate) fn bytes(&self) -> Option<u64> {
        status_bytes("VmHWM:")?.checked_sub(self.resident_at_start)
    }
}

fn status_bytes(field: &str) -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let value = status.lines().find_map(|line| line.strip_prefix(field))?;
    let kibibytes: u64 = value.trim().strip_suffix(" kB")?.parse().ok()?;
    Some(kibibytes << 10)
}
