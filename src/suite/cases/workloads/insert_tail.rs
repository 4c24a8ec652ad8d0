//! The slowest inserts into a growing table, and the most memory that it holds on the way.

use std::rc::Rc;

use super::peak::Peak;
use super::scene::{AnyTable, Scene, Supply};
use crate::suite::cases::contenders::{Access, BenchKey, Changes, TableContender};
use crate::suite::cases::{Case, Comparison, Fault, Sampler, Tail};
use crate::suite::keys::KeySet;
use crate::suite::results::Workload;

struct Grower<K> {
    source: Supply<K>,
    keys: Rc<KeySet<K>>,
    contender: TableContender<K>,
    seed: u64,
    table: Option<AnyTable<K>>,
    times: Vec<u32>,
    peak: Option<Peak>,
    tail: Option<Tail>,
    bytes_per_entry: Option<f64>,
}

impl<K: BenchKey> Sampler for Grower<K> {
    fn needs_fresh_heap(&self) -> bool {
        true
    }

    fn prepare(&mut self) -> Result<(), Fault> {
        self.source.ensure_room()?;
        // Not zeros, whose pages would be touched first inside the clock.
        self.times = vec![u32::MAX; self.source.n];
        self.seed = self.seed.wrapping_add(1);
        self.peak = Peak::start();
        self.table = Some((self.contender.create)(0, self.seed)?);
        Ok(())
    }

    fn run(&mut self) -> Result<u64, Fault> {
        let table = self.table.as_mut().expect("the sample was prepared");
        let deadline = self.source.deadline(self.source.n);
        table.load_timing_each(self.keys.present(), &mut self.times, deadline)?;
        Ok(0)
    }

    fn check(&mut self, _: u64) -> Result<(), Fault> {
        let peak = self.peak.take().and_then(|peak| peak.bytes());
        let table = self.table.take().expect("the sample has run");
        let (slow, worst) = slow_and_worst(std::mem::take(&mut self.times));
        self.tail = Some(Tail {
            slow_ns: slow.max(1).into(),
            worst_ns: worst.into(),
            peak_bytes_per_entry: peak.map(|bytes| bytes as f64 / self.source.n as f64),
        });
        self.bytes_per_entry = self.source.bytes_per_entry(&table);
        self.source.check_filled(&table)
    }

    fn tail(&self) -> Option<Tail> {
        self.tail
    }

    fn bytes_per_entry(&self) -> Option<f64> {
        self.bytes_per_entry
    }
}

/// The 99.9th percentile and the largest.
fn slow_and_worst(mut times: Vec<u32>) -> (u32, u32) {
    let rank = times.len() - 1 - times.len() / 1000;
    let (_, &mut slow, slower) = times.select_nth_unstable(rank);
    (slow, slower.iter().copied().max().unwrap_or(slow))
}

impl<K: BenchKey> Scene<K> {
    pub(super) fn insert_tail(&self, tables: &[TableContender<K>]) -> Comparison {
        let n = self.source.n;
        let size = (n, self.effort_to_fill() + 70.0 * n as f64);
        self.comparison(Workload::InsertTail, size, tables, &|contender| {
            let (source, own) = (self.source.clone(), contender.clone());
            let set_up = move || {
                Ok(Grower {
                    keys: source.keys.get()?,
                    source: source.clone(),
                    contender: own.clone(),
                    seed: source.plan.seed,
                    table: None,
                    times: Vec::new(),
                    peak: None,
                    tail: None,
                    bytes_per_entry: None,
                })
            };
            (contender.access == Access::Single && contender.changes == Changes::Freely)
                .then(|| Case::new(&contender.name, &contender.about, set_up))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_insert_in_a_thousand_is_slower_than_the_time_shown() {
        assert_eq!(slow_and_worst((1..=5000).rev().collect()), (4995, 5000));
        assert_eq!(slow_and_worst(vec![7]), (7, 7));
    }
}
