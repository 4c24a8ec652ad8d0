//! A table that can be slowed down by a known amount, for trying out a regression gate.
//! `scripts/gate-rates` uses it.
//!
//! ```sh
//! cargo run --release --example adjustable_work -- run /adjustable/ --out before
//! EXTRA_WORK=30 cargo run --release --example adjustable_work -- run /adjustable/ --out after
//! ```

use std::hint::black_box;
use std::process::ExitCode;
use std::sync::LazyLock;

use hashlab::suite::{Suite, Table};

/// Enough that the repeated work is nearly all of a lookup's time.
const USUAL_REPEATS: u32 = 20;

/// `EXTRA_WORK` is a percentage, in steps of 5.
static REPEATS: LazyLock<u32> = LazyLock::new(|| {
    let extra = std::env::var("EXTRA_WORK").map_or(Ok(0), |text| text.parse());
    USUAL_REPEATS * (100 + extra.expect("EXTRA_WORK is a whole percentage")) / 100
});

/// Does each lookup many times.
struct Adjustable {
    map: hashbrown::HashMap<u64, u64>,
    repeats: u32,
}

impl Table for Adjustable {
    fn with_capacity(capacity: usize) -> Self {
        Adjustable {
            map: hashbrown::HashMap::with_capacity(capacity),
            repeats: *REPEATS,
        }
    }

    fn insert(&mut self, key: u64, value: u64) {
        self.map.insert(key, value);
    }

    fn get(&self, key: &u64) -> Option<u64> {
        let look_up = |_, _| black_box(self.map.get(black_box(key)).copied());
        (0..self.repeats).fold(None, look_up)
    }

    fn remove(&mut self, key: &u64) -> Option<u64> {
        self.map.remove(key)
    }
}

fn main() -> ExitCode {
    // So that a bad value stops the program, and does not count as the table's panic.
    LazyLock::force(&REPEATS);
    hashlab::cli::main(Suite::new().table::<Adjustable>("adjustable"))
}
