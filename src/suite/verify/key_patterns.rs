//! Keys with and without the structure that defeats weak families.

use super::lab::Lab;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum KeyPattern {
    Random,
    Consecutive,
    /// A random half of 0 to 2n - 1.
    DenseHalf,
    /// Three bytes that each take the same few values.
    Cube,
}

impl KeyPattern {
    pub(super) const ALL: [KeyPattern; 4] =
        [Self::Random, Self::Consecutive, Self::DenseHalf, Self::Cube];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Random => "random keys",
            Self::Consecutive => "keys 0 to n - 1",
            Self::DenseHalf => "a random half of 0 to 2n - 1",
            Self::Cube => "a cube of three bytes",
        }
    }

    /// Distinct keys, at most 2^24 of them.
    pub(super) fn keys(self, count: usize, lab: &mut Lab) -> Vec<u64> {
        let n = count as u64;
        match self {
            Self::Random => {
                let mut keys = Vec::new();
                while keys.len() < count {
                    keys.extend(lab.draws(count - keys.len()));
                    keys.sort_unstable();
                    keys.dedup();
                }
                keys
            }
            Self::Consecutive => (0..n).collect(),
            Self::DenseHalf => {
                let mut wanted = n;
                let chosen = |&key: &u64| {
                    let take = lab.draw() % (2 * n - key) < wanted;
                    wanted -= u64::from(take);
                    take
                };
                (0..2 * n).filter(chosen).collect()
            }
            Self::Cube => {
                let side = (1..=256u64)
                    .find(|side| side.pow(3) >= n)
                    .expect("three bytes suffice");
                let key =
                    |i: u64| (i % side) | ((i / side % side) << 8) | ((i / side / side) << 16);
                (0..n).map(key).collect()
            }
        }
    }
}
