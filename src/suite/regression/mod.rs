//! Whether anything got slower.
