//! Hash families and tables that come with proofs.

mod cpu;

#[cfg(feature = "suite")]
pub mod cli;
#[cfg(feature = "suite")]
pub mod suite;
