//! Workloads that fill or change a table.

use std::rc::Rc;

use super::scene::{Scene, Source, Table};
use super::wrapping_sum;
use crate::suite::cases::contenders::subject::{Access, BenchKey};
use crate::suite::cases::contenders::{Changes, Map};
use crate::suite::cases::{Case, Comparison, Fault, Sampler};
use crate::suite::keys::{KeySet, value_of};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Filling {
    /// Room is reserved before the clock starts.
    Reserved,
    /// From an empty table, one insert at a time.
    Growing,
    /// From the keys to a finished table, allocation included.
    Build,
}

/// Keys that are looked up afterwards, beside the sum of all values where the table can give it.
const SPOT_CHECKS: usize = 1 << 16;

struct Filler<K> {
    source: Source<K>,
    keys: Rc<KeySet<K>>,
    map: Map<K>,
    filling: Filling,
    /// Tables that one sample fills, since a tiny one is too quick to time.
    copies: usize,
    inputs: Vec<Vec<K>>,
    tables: Vec<Table<K>>,
    /// New for each table, so that no branch history helps the next.
    seed: u64,
    bytes_per_entry: Option<f64>,
}

impl<K: BenchKey> Filler<K> {
    fn create_tables(&mut self) -> Result<(), Fault> {
        let capacity = if self.filling == Filling::Growing {
            0
        } else {
            self.source.n
        };
        for _ in 0..self.copies {
            self.seed = self.seed.wrapping_add(1);
            self.tables.push((self.map.create)(capacity, self.seed)?);
        }
        Ok(())
    }
}

impl<K: BenchKey> Sampler for Filler<K> {
    fn prepare(&mut self) -> Result<(), Fault> {
        self.source.ensure_room()?;
        self.inputs = vec![self.keys.present().to_vec(); self.copies];
        if self.filling == Filling::Build {
            Ok(())
        } else {
            self.create_tables()
        }
    }

    fn run(&mut self) -> Result<u64, Fault> {
        if self.filling == Filling::Build {
            self.create_tables()?;
        }
        let deadline = self.source.deadline(self.copies * self.source.n);
        for (table, keys) in self.tables.iter_mut().zip(&mut self.inputs) {
            table.load(keys, self.map.access, deadline)?;
        }
        Ok(0)
    }

    fn check(&mut self, _: u64) -> Result<(), Fault> {
        self.inputs.clear();
        let n = self.source.n;
        for table in self.tables.drain(..) {
            if let Some(sum) = table.sum_of_values() {
                Fault::unless_equal(sum, wrapping_sum((0..n).map(value_of)))?;
            }
            for index in (0..n).rev().step_by(n.div_ceil(SPOT_CHECKS)) {
                Fault::unless_equal(table.value(&self.keys.all[index]), value_of(index))?;
            }
            self.bytes_per_entry = self.source.bytes_per_entry(&table);
        }
        Ok(())
    }

    fn bytes_per_entry(&self) -> Option<f64> {
        self.bytes_per_entry
    }
}

/// Slides the table's n keys round the ring of all keys.
struct Churner<K> {
    source: Source<K>,
    keys: Rc<KeySet<K>>,
    table: Table<K>,
    ops: usize,
    oldest: usize,
    leaving: Vec<K>,
    entering: Vec<(K, u64)>,
    expected: u64,
}

impl<K: BenchKey> Churner<K> {
    fn line_up(&mut self) {
        let all = &self.keys.all;
        let from = |start: usize| (start..start + self.ops).map(|index| index % all.len());
        self.leaving = from(self.oldest).map(|index| all[index].clone()).collect();
        self.entering = from(self.oldest + self.source.n)
            .map(|index| (all[index].clone(), value_of(index)))
            .collect();
        self.expected = wrapping_sum(from(self.oldest).map(value_of));
        self.oldest += self.ops;
    }
}

impl<K: BenchKey> Sampler for Churner<K> {
    fn prepare(&mut self) -> Result<(), Fault> {
        self.line_up();
        let deadline = self.source.deadline(2 * self.ops);
        let answer = self.run()?;
        self.check(answer)?;
        deadline.check()?;
        self.line_up();
        Ok(())
    }

    fn run(&mut self) -> Result<u64, Fault> {
        self.table.churn(&self.leaving, &mut self.entering)
    }

    fn check(&mut self, answer: u64) -> Result<(), Fault> {
        Fault::unless_equal(answer, self.expected)
    }

    fn bytes_per_entry(&self) -> Option<f64> {
        self.source.bytes_per_entry(&self.table)
    }
}

impl<K: BenchKey> Scene<K> {
    pub(crate) fn fill(&self, filling: Filling, maps: &[Map<K>]) -> Comparison {
        let Source { plan, n, .. } = self.source;
        let (workload, needs) = match filling {
            Filling::Reserved => ("insert-reserved", Changes::WithinCapacity),
            Filling::Growing => ("insert-growing", Changes::Freely),
            Filling::Build => ("build", Changes::Never),
        };
        let copies = 4096_usize
            .div_ceil(n)
            .min(if self.source.key_bytes > 1024 { 1 } else { 32 });
        let mut comparison = self.comparison(workload, copies * n, maps, |map| {
            // `extend` reserves from the iterator's length, so it has no growing case.
            let has_bulk_insert = map.changes != Changes::Never && filling != Filling::Growing;
            let applies = map.changes >= needs
                && (map.access == Access::Single
                    || (map.access == Access::Batch && has_bulk_insert));
            let (source, own_map) = (self.source.clone(), map.clone());
            let set_up = move || {
                Ok(Filler {
                    keys: source.keys.get()?,
                    source: source.clone(),
                    map: own_map.clone(),
                    filling,
                    copies,
                    inputs: Vec::new(),
                    tables: Vec::new(),
                    seed: plan.seed,
                    bytes_per_entry: None,
                })
            };
            applies.then(|| Case::new(&map.name, &map.about, set_up))
        });
        if n > 1 << 21 {
            // Each sample takes about a second, and is itself an average over millions of inserts.
            comparison.rounds = plan.profile.choose(3, 5, 9);
        }
        comparison
    }

    pub(crate) fn churn(&self, maps: &[Map<K>]) -> Comparison {
        let ops = self.source.plan.window / 2;
        let mut comparison = self.comparison("churn", ops, maps, |map| {
            let (source, own_map) = (self.source.clone(), map.clone());
            let set_up = move || {
                Ok(Churner {
                    keys: source.keys.get()?,
                    table: source.filled(&own_map, source.n)?,
                    source: source.clone(),
                    ops,
                    oldest: 0,
                    leaving: Vec::new(),
                    entering: Vec::new(),
                    expected: 0,
                })
            };
            (map.access == Access::Single && map.changes != Changes::Never)
                .then(|| Case::new(&map.name, &map.about, set_up))
        });
        comparison.effort = self.pace() * (6 * ops + self.source.n / 6) as f64;
        comparison
    }
}
