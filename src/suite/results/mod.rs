//! The stored format and its statistics. Measuring and reporting meet only here.

mod format;

pub(crate) use format::*;
