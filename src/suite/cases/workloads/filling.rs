//! Workloads that fill a new table.

use super::scene::{AnyTable, Scene, Supply};
use crate::suite::cases::contenders::{Access, BenchKey, Changes, TableContender};
use crate::suite::cases::{Case, Comparison, Fault, Sampler};
use crate::suite::results::Workload;

struct Inserter<K> {
    source: Supply<K>,
    contender: TableContender<K>,
    workload: Workload,
    inputs: Vec<Vec<K>>,
    tables: Vec<AnyTable<K>>,
    /// New for each table, so that no branch history helps the next.
    seed: u64,
    bytes_per_entry: Option<f64>,
}

impl<K: BenchKey> Inserter<K> {
    fn create_tables(&mut self) -> Result<(), Fault> {
        let capacity = if self.workload == Workload::GrowingInserts {
            0
        } else {
            self.source.n
        };
        for _ in 0..self.source.copies() {
            self.seed = self.seed.wrapping_add(1);
            self.tables
                .push((self.contender.create)(capacity, self.seed)?);
        }
        Ok(())
    }

    fn line_up(&mut self) -> Result<(), Fault> {
        self.inputs = vec![self.source.keys.get()?.present().to_vec(); self.source.copies()];
        // Only `build` has its allocation inside the clock.
        if self.workload == Workload::Build {
            Ok(())
        } else {
            self.create_tables()
        }
    }
}

impl<K: BenchKey> Sampler for Inserter<K> {
    fn needs_fresh_heap(&self) -> bool {
        !self.source.is_small()
    }

    /// Whoever ran before, a small table gets memory that its own rehearsal has just used, and a
    /// large one gets memory fresh from the system.
    fn prepare(&mut self) -> Result<(), Fault> {
        self.source.ensure_room()?;
        if self.source.is_small() {
            self.line_up()?;
            self.run()?;
            self.inputs.clear();
            self.tables.clear();
        }
        self.line_up()
    }

    fn run(&mut self) -> Result<u64, Fault> {
        if self.workload == Workload::Build {
            self.create_tables()?;
        }
        let deadline = self.source.deadline(self.tables.len() * self.source.n);
        for (table, keys) in self.tables.iter_mut().zip(&mut self.inputs) {
            table.load(keys, self.contender.access, deadline)?;
        }
        Ok(0)
    }

    fn check(&mut self, _: u64) -> Result<(), Fault> {
        self.inputs.clear();
        for table in self.tables.drain(..) {
            self.source.check_filled(&table)?;
            self.bytes_per_entry = self.source.bytes_per_entry(&table);
        }
        Ok(())
    }

    fn bytes_per_entry(&self) -> Option<f64> {
        self.bytes_per_entry
    }
}

impl<K: BenchKey> Scene<K> {
    pub(super) fn fill(&self, workload: Workload, tables: &[TableContender<K>]) -> Comparison {
        let needs = match workload {
            Workload::ReservedInserts => Changes::WithinCapacity,
            Workload::GrowingInserts => Changes::Freely,
            _ => Changes::Never,
        };
        let copies = self.source.copies();
        let passes = if self.source.is_small() { 2.0 } else { 1.0 };
        let size = (
            copies * self.source.n,
            passes * copies as f64 * self.effort_to_fill(),
        );
        self.comparison(workload, size, tables, &|contender| {
            // A batch call may reserve from its length, so it has no growing case.
            let inserts_in_batches = contender.is_as_offered()
                && contender.changes != Changes::Never
                && workload != Workload::GrowingInserts;
            let applies = contender.changes >= needs
                && (contender.access == Access::Single || inserts_in_batches);
            let (source, own) = (self.source.clone(), contender.clone());
            let set_up = move || {
                source.keys.get()?;
                Ok(Inserter {
                    source: source.clone(),
                    contender: own.clone(),
                    workload,
                    inputs: Vec::new(),
                    tables: Vec::new(),
                    seed: source.plan.seed,
                    bytes_per_entry: None,
                })
            };
            applies.then(|| Case::new(&contender.name, &contender.about, set_up))
        })
    }
}
