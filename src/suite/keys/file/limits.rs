//! The sizes beyond which a file is refused.

use anyhow::{Result, ensure};

/// After decompression. The largest SOSD sets, of 800 million `u64` keys, take 6 GiB.
pub(super) const MAX_BYTES: u64 = 8 << 30;
pub(super) const MAX_KEYS: usize = 1_000_000_000;
pub(super) const MAX_KEY_BYTES: usize = 1 << 20;
/// A row may hold large cells beside its key.
pub(super) const MAX_ROW_BYTES: usize = 16 << 20;
pub(super) const MAX_COLUMNS: usize = 1 << 16;

/// Real keys compress about 3 to 20 times, and a bomb 200 to 1,000 times.
const MAX_EXPANSION: u64 = 100;
/// Up to this size even a bomb is harmless.
const FREE_EXPANSION_BYTES: u64 = 256 << 20;

pub(super) fn check_size(bytes: u64) -> Result<()> {
    ensure!(
        bytes <= MAX_BYTES,
        "larger than the limit of {} GiB; use a part of the keys",
        MAX_BYTES >> 30
    );
    Ok(())
}

pub(super) fn check_expansion(stored: u64, expanded: u64) -> Result<()> {
    ensure!(
        expanded <= FREE_EXPANSION_BYTES.max(stored * MAX_EXPANSION),
        "expands more than {MAX_EXPANSION} times, the limit for gzip data over {} MiB; \
         if it really holds keys, decompress it first",
        FREE_EXPANSION_BYTES >> 20
    );
    Ok(())
}

pub(super) fn check_count(keys: usize) -> Result<()> {
    ensure!(
        keys <= MAX_KEYS,
        "more than the limit of {MAX_KEYS} keys; use a part of them"
    );
    Ok(())
}

pub(super) fn check_row(line: usize, bytes: usize) -> Result<()> {
    ensure!(
        bytes <= MAX_ROW_BYTES,
        "line {line}: longer than the limit of {} MiB for a row ({} MiB for a key)",
        MAX_ROW_BYTES >> 20,
        MAX_KEY_BYTES >> 20
    );
    Ok(())
}

/// Refuses text without line ends before the rest of it is loaded.
pub(super) fn check_first_line(head: &[u8]) -> Result<()> {
    // A JSON array is often written on one line. Its items are its rows.
    let start = head.strip_prefix("\u{feff}".as_bytes()).unwrap_or(head);
    if start.trim_ascii_start().starts_with(b"[") {
        return Ok(());
    }
    let end = head.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
    check_row(1, end.unwrap_or(head.len()))
}
