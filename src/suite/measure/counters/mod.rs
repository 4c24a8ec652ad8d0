//! Hardware and software event counts around a timed region.

#[cfg(target_os = "linux")]
mod events;
#[cfg(target_os = "linux")]
mod group;
#[cfg(target_os = "linux")]
mod linux;
mod tally;
#[cfg(not(target_os = "linux"))]
mod unsupported;

#[cfg(target_os = "linux")]
pub(crate) use linux::Counters;
pub(crate) use tally::{Reading, Tally};
#[cfg(not(target_os = "linux"))]
pub(crate) use unsupported::Counters;

const CYCLES: &str = "cycles";
const INSTRUCTIONS: &str = "instructions";
const IPC: &str = "ipc";
