//! What the kernels need from the machine: its instruction sets, prefetch, and aligned memory.

mod kernel;

pub(crate) use kernel::{Kernel, Level};
