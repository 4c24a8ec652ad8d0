//! How a test says that it cannot run here. The programs under `tests/` include this file too.

use std::fmt::Display;
use std::io::Write;
use std::panic::Location;

/// Prints `SKIPPED`, the caller's place and the reason. Use it as `return skip("why")`.
///
/// It writes to standard error itself, since the harness hides a passing test's `eprintln!`.
#[track_caller]
pub(crate) fn skip(reason: impl Display) {
    let place = Location::caller();
    // One write, starting on a fresh line, because other tests are printing too.
    let line = format!("\nSKIPPED {}:{}: {reason}\n", place.file(), place.line());
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}
