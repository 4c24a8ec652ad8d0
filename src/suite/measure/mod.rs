//! Taking measurements.

pub(crate) mod case;
mod comparison;
pub(crate) mod counters;
pub(crate) mod memory_state;
pub(crate) mod schedule;
pub(crate) mod session;
pub(crate) mod simulate;
pub(crate) mod simulated_run;

pub(crate) use super::machine::{self, pinning};
pub(crate) mod runner {
    pub(crate) use super::case::SampledCase as Trial;
}
