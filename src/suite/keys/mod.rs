//! Key sets: generated, or read from a file.
