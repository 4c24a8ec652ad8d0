//! What contenders are asked to do, and how their answers are checked.

mod changes;
mod floor;
mod hashing;
mod lookups;
mod rolling;
mod scene;

pub(super) use changes::Filling;
pub(super) use hashing::{Style, Text, hash_strings, hash_words};
pub(super) use lookups::Lookup;
pub(super) use rolling::rolling;
pub(super) use scene::Scene;

use super::{Fault, Sampler};

/// A sampler whose work is the same each time. It does that work once untimed before each sample,
/// to warm the caches.
struct Repeating<F> {
    work: F,
    expected: u64,
}

impl<F: FnMut() -> u64> Sampler for Repeating<F> {
    fn prepare(&mut self) -> Result<(), Fault> {
        let answer = (self.work)();
        self.check(answer)
    }

    fn run(&mut self) -> Result<u64, Fault> {
        Ok((self.work)())
    }

    fn check(&mut self, answer: u64) -> Result<(), Fault> {
        Fault::unless_equal(answer, self.expected)
    }
}

fn wrapping_sum(values: impl IntoIterator<Item = u64>) -> u64 {
    values.into_iter().fold(0, u64::wrapping_add)
}
