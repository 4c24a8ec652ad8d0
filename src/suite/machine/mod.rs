//! Describing this machine and this build.
