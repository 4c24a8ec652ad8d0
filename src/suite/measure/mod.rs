//! Taking measurements, and describing the machine that they were taken on.
