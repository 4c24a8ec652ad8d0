//! attractivechaos's udb3 benchmark: a stream of 32-bit keys from a range that widens at each of 11
//! checkpoints, and two tasks on it.

use super::input::GAMMA;
use super::{Entry, Map, Random};

/// The benchmark's own size.
pub(crate) const INPUTS: usize = 80_000_000;
const CHECKPOINTS: usize = 11;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Task {
    /// Adds 1 to the key's count, and the new count to the checksum.
    Count,
    /// Removes the key if it is present. Otherwise inserts it, and adds 1 to the checksum.
    Toggle,
}

/// Does a stretch on the map that it owns. Returns the map's entries, and what the stretch
/// adds to the checksum.
pub(crate) type Udb3Map = Box<dyn FnMut(Stretch) -> (usize, u64)>;

/// The inputs up to a checkpoint from the one before.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Stretch {
    pub start: u64,
    pub end: u64,
}

impl Stretch {
    /// After an eighth of the inputs, and then at even steps.
    pub(crate) fn all(inputs: usize) -> impl Iterator<Item = Stretch> {
        let first = inputs / 8;
        let end =
            move |checkpoint| (first + checkpoint * (inputs - first) / (CHECKPOINTS - 1)) as u64;
        (0..CHECKPOINTS).map(move |checkpoint| Stretch {
            start: checkpoint.checked_sub(1).map_or(0, end),
            end: end(checkpoint),
        })
    }

    #[inline]
    fn numbers(self) -> impl Iterator<Item = u32> {
        let mut random = Random(GAMMA.wrapping_mul(self.start).wrapping_add(1));
        (self.start..self.end).map(move |_| (random.bits() % (self.end >> 2)) as u32)
    }

    #[inline]
    pub(crate) fn keys(self) -> impl Iterator<Item = u32> {
        self.numbers().map(|number| number.wrapping_mul(0x45D_9F3B))
    }
}

/// Returns what the stretch adds to the checksum.
#[inline(never)]
pub(crate) fn count(map: &mut impl Map<u32, u32>, stretch: Stretch) -> u64 {
    let mut checksum = 0;
    for key in stretch.keys() {
        let count = map.entry(key).or_insert(0);
        *count += 1;
        checksum += u64::from(*count);
    }
    checksum
}

/// Returns what the stretch adds to the checksum.
#[inline(never)]
pub(crate) fn toggle(map: &mut impl Map<u32, u32>, stretch: Stretch) -> u64 {
    let mut checksum = 0;
    for (index, key) in (stretch.start as u32..).zip(stretch.keys()) {
        checksum += u64::from(map.entry(key).insert_or_remove(index));
    }
    checksum
}

impl Task {
    /// The final entries and checksum: the published ones at the benchmark's own size.
    pub(crate) fn answer(self, inputs: usize) -> (usize, u64) {
        match (self, inputs) {
            (Task::Count, INPUTS) => (16_649_205, 0x1522_a082),
            (Task::Toggle, INPUTS) => (9_227_728, 0x2a8_c0e8),
            _ => self.answer_from_array(inputs),
        }
    }

    /// Distinct numbers give distinct keys, so an array can stand in for the map.
    pub(crate) fn answer_from_array(self, inputs: usize) -> (usize, u64) {
        let (mut values, mut checksum) = (vec![0_u32; inputs / 4], 0);
        for number in Stretch::all(inputs).flat_map(Stretch::numbers) {
            let value = &mut values[number as usize];
            *value = match self {
                Task::Count => *value + 1,
                Task::Toggle => *value ^ 1,
            };
            checksum += u64::from(*value);
        }
        (values.iter().filter(|&&value| value > 0).count(), checksum)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_checkpoints_are_the_benchmarks_own() {
        let millions = Stretch::all(INPUTS).map(|stretch| stretch.end as f64 / 1e6);
        assert!(millions.eq((10..=80).step_by(7).map(f64::from)));
    }

    #[test]
    #[ignore = "160 million inputs, which is slow without optimisation"]
    fn the_keys_give_the_published_answers() {
        for task in [Task::Count, Task::Toggle] {
            assert_eq!(task.answer_from_array(INPUTS), task.answer(INPUTS));
        }
    }
}
