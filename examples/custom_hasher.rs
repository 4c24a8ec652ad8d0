//! Measures a hasher of your own beside the standard contenders.
//!
//! ```sh
//! cargo run --release --example custom_hasher -- run --profile smoke
//! ```

use std::hash::{BuildHasherDefault, Hasher};
use std::process::ExitCode;

use hashlab::suite::Suite;

/// FNV-1a, a byte at a time.
struct Fnv(u64);

impl Default for Fnv {
    fn default() -> Self {
        Fnv(0xcbf2_9ce4_8422_2325)
    }
}

impl Hasher for Fnv {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

fn main() -> ExitCode {
    hashlab::cli::main(Suite::new().hasher("fnv", BuildHasherDefault::<Fnv>::default()))
}
