//! The peak memory of the whole process, which also covers tables that cannot report their own.

/// Watches the most memory that is resident. Only Linux can restart that record.
pub(crate) struct Peak {
    resident_at_start: u64,
}

impl Peak {
    pub(crate) fn start() -> Option<Peak> {
        const RESET_PEAK: &str = "5";
        std::fs::write("/proc/self/clear_refs", RESET_PEAK).ok()?;
        Some(Peak {
            resident_at_start: status_bytes("VmRSS:")?,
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
