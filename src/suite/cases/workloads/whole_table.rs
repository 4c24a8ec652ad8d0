//! Workloads that read all of a table: iterating and cloning.

use std::rc::Rc;

use super::scene::{AnyTable, Scene, Supply};
use super::wrapping_sum;
use crate::suite::cases::contenders::{Access, BenchKey, Changes, TableContender};
use crate::suite::cases::{Case, Comparison, Fault, Sampler};
use crate::suite::keys::value_of;
use crate::suite::results::Workload;

/// The contender's tables, which samples take in turn.
struct Originals<K> {
    source: Supply<K>,
    tables: Rc<Vec<AnyTable<K>>>,
    turn: usize,
}

impl<K: BenchKey> Originals<K> {
    fn current(&self) -> &AnyTable<K> {
        &self.tables[self.turn % self.tables.len()]
    }

    fn bytes_per_entry(&self) -> Option<f64> {
        self.source.bytes_per_entry(self.current())
    }
}

struct Iterating<K> {
    originals: Originals<K>,
    passes: usize,
    expected: u64,
}

impl<K: BenchKey> Sampler for Iterating<K> {
    fn prepare(&mut self) -> Result<(), Fault> {
        self.originals.turn += 1;
        self.originals.current().sum_of_values().map(drop)
    }

    fn run(&mut self) -> Result<u64, Fault> {
        let table = self.originals.current();
        (0..self.passes).try_fold(0_u64, |sum, _| Ok(sum.wrapping_add(table.sum_of_values()?)))
    }

    fn check(&mut self, answer: u64) -> Result<(), Fault> {
        Fault::unless_equal(answer, self.expected.wrapping_mul(self.passes as u64))
    }

    fn bytes_per_entry(&self) -> Option<f64> {
        self.originals.bytes_per_entry()
    }
}

struct Cloning<K> {
    originals: Originals<K>,
    clones: Vec<AnyTable<K>>,
}

impl<K: BenchKey> Sampler for Cloning<K> {
    fn needs_fresh_heap(&self) -> bool {
        !self.originals.source.is_small()
    }

    fn prepare(&mut self) -> Result<(), Fault> {
        self.originals.turn += 1;
        self.originals.source.ensure_room()?;
        // A rehearsal warms the original, and gives a small copy memory that is equally warm.
        self.run()?;
        self.clones.clear();
        Ok(())
    }

    fn run(&mut self) -> Result<u64, Fault> {
        for _ in 0..self.originals.source.copies() {
            self.clones.push(self.originals.current().duplicate()?);
        }
        Ok(0)
    }

    fn check(&mut self, _: u64) -> Result<(), Fault> {
        let source = &self.originals.source;
        self.clones
            .drain(..)
            .try_for_each(|clone| source.check_filled(&clone))
    }

    fn bytes_per_entry(&self) -> Option<f64> {
        self.originals.bytes_per_entry()
    }
}

impl<K: BenchKey> Scene<K> {
    fn on_whole_tables<S: Sampler + 'static>(
        &self,
        workload: Workload,
        size: (usize, f64),
        tables: &[TableContender<K>],
        sampler: impl Fn(Originals<K>) -> S + Copy + 'static,
    ) -> Comparison {
        self.comparison(workload, size, tables, &|contender| {
            if contender.access != Access::Single || contender.changes != Changes::Freely {
                return None;
            }
            let (source, (tables, set_up_effort)) = (self.source.clone(), self.filled(contender));
            let set_up = move || {
                Ok(sampler(Originals {
                    source: source.clone(),
                    tables: tables.get()?,
                    turn: 0,
                }))
            };
            Some(Case {
                set_up_effort,
                ..Case::new(&contender.name, &contender.about, set_up)
            })
        })
    }

    pub(super) fn iterate(&self, tables: &[TableContender<K>]) -> Comparison {
        let n = self.source.n;
        let passes = self.source.plan.window.div_ceil(n);
        let size = (passes * n, 5.0 * (passes * n) as f64);
        self.on_whole_tables(Workload::Iterate, size, tables, move |originals| {
            Iterating {
                originals,
                passes,
                expected: wrapping_sum((0..n).map(value_of)),
            }
        })
    }

    pub(super) fn clone_tables(&self, tables: &[TableContender<K>]) -> Comparison {
        let ops = self.source.copies() * self.source.n;
        self.on_whole_tables(
            Workload::Clone,
            (ops, 20.0 * ops as f64),
            tables,
            |originals| Cloning {
                originals,
                clones: Vec::new(),
            },
        )
    }
}
