//! Taking measurements.

pub(crate) mod case;
mod comparison;
pub(crate) mod counters;
pub(crate) mod memory_state;
pub(crate) mod schedule;
pub(crate) mod session;
pub(crate) mod simulate;
pub(crate) mod simulated_run;
