//! Taking measurements, and describing the machine that they were taken on.

pub(crate) mod build;
mod caches;
mod contest;
pub(crate) mod counters;
mod emulation;
pub(crate) mod environment;
pub(crate) mod machine;
mod memory;
pub(crate) mod memory_state;
pub(crate) mod pinning;
mod processor;
pub(crate) mod runner;
pub(crate) mod schedule;
pub(crate) mod session;
pub(crate) mod simulate;
pub(crate) mod simulated_run;
mod system_files;
pub(crate) mod topology;
