//! Replaying the user's own sequence of operations. Every sample starts from a new table.

use std::rc::Rc;

use super::scene::{AnyTable, SPOT_CHECKS, Scene, Supply};
use super::wrapping_sum;
use crate::suite::cases::case::Lazy;
use crate::suite::cases::contenders::{Access, BenchKey, Changes, TableContender};
use crate::suite::cases::{Case, Comparison, Fault, Sampler};
use crate::suite::keys::{Sequence, Step};
use crate::suite::results::Workload;

/// Operations between two looks at the clock. A shorter sequence is played on several tables.
const CALL: usize = 4096;

/// The entries that a table is yet to store, last first.
type Entering<K> = Vec<(K, u64)>;

/// A sequence with its keys written out, so that no table waits for them.
struct Script<K> {
    sequence: Sequence,
    steps: Vec<(Step, K)>,
}

impl<K: Clone> Script<K> {
    fn entering(&self) -> Entering<K> {
        let steps = self.steps.iter().enumerate().rev();
        steps
            .filter(|(_, (step, _))| matches!(step, Step::Insert | Step::Overwrite))
            .map(|(position, (_, key))| (key.clone(), self.sequence.stored_at(position)))
            .collect()
    }
}

struct Replayer<K> {
    source: Supply<K>,
    contender: TableContender<K>,
    script: Rc<Script<K>>,
    copies: usize,
    tables: Vec<(AnyTable<K>, Entering<K>)>,
    seed: u64,
    bytes_per_entry: Option<f64>,
}

impl<K: BenchKey> Replayer<K> {
    fn line_up(&mut self) -> Result<(), Fault> {
        let summary = &self.script.sequence.summary;
        // A program does not know how full its table will get. One that cannot grow must be told.
        let capacity = match self.contender.changes {
            Changes::Freely => summary.first_entries,
            _ => summary.most_entries.max(1),
        } as usize;
        for _ in 0..self.copies {
            self.seed = self.seed.wrapping_add(1);
            let table = match summary.first_entries {
                0 => (self.contender.create)(capacity, self.seed)?,
                _ => self.source.filled(&self.contender, capacity, self.seed)?,
            };
            self.tables.push((table, self.script.entering()));
        }
        Ok(())
    }

    fn check_entries(&self, table: &AnyTable<K>) -> Result<(), Fault> {
        let Script { sequence, steps } = &*self.script;
        if let Ok(sum) = table.sum_of_values() {
            Fault::unless_equal(sum, wrapping_sum(sequence.values.iter().copied()))?;
        }
        let keys = steps.iter().zip(&sequence.steps).rev();
        for ((_, key), &(_, index)) in keys.step_by(steps.len().div_ceil(SPOT_CHECKS)) {
            let found = table.look_up(std::slice::from_ref(key), Access::Single)?;
            Fault::unless_equal(found, sequence.values[index as usize])?;
        }
        Ok(())
    }
}

impl<K: BenchKey> Sampler for Replayer<K> {
    fn needs_fresh_heap(&self) -> bool {
        !self.source.is_small()
    }

    /// The state of memory is as for filling.
    fn prepare(&mut self) -> Result<(), Fault> {
        self.source.ensure_room()?;
        // A long sequence warms the caches itself.
        if self.source.is_small() && self.script.steps.len() <= 2 * self.source.plan.window {
            self.line_up()?;
            self.run()?;
            self.tables.clear();
        }
        self.line_up()
    }

    fn run(&mut self) -> Result<u64, Fault> {
        let deadline = self.source.deadline(self.copies * self.script.steps.len());
        let mut sum = 0_u64;
        for (table, entering) in &mut self.tables {
            for steps in self.script.steps.chunks(CALL) {
                sum = sum.wrapping_add(table.replay(steps, entering)?);
                if steps.len() == CALL {
                    deadline.check()?;
                }
            }
        }
        Ok(sum)
    }

    fn check(&mut self, answer: u64) -> Result<(), Fault> {
        let tables = std::mem::take(&mut self.tables);
        let Sequence {
            checksum, summary, ..
        } = &self.script.sequence;
        Fault::unless_equal(answer, checksum.wrapping_mul(self.copies as u64))?;
        let bytes = (tables[0].0.allocation_size()).filter(|_| summary.most_entries > 0);
        self.bytes_per_entry = bytes.map(|bytes| bytes as f64 / summary.most_entries as f64);
        (tables.iter()).try_for_each(|(table, _)| self.check_entries(table))
    }

    fn bytes_per_entry(&self) -> Option<f64> {
        self.bytes_per_entry
    }
}

impl<K: BenchKey> Scene<K> {
    /// `sequence` must be on this scene's keys, and not empty.
    pub(crate) fn replay(&self, sequence: Sequence, tables: &[TableContender<K>]) -> Comparison {
        let (length, preloaded) = (sequence.steps.len(), sequence.summary.first_entries);
        let copies = CALL.div_ceil(length).min(self.source.copies());
        let filling = f64::from(preloaded > 0) * self.effort_to_fill();
        let effort = copies as f64 * (filling + 3.0 * self.pace() * length as f64);
        let source = self.source.clone();
        let script = Lazy::new(move || {
            // The steps, and as many entries at most.
            let bytes = 2 * length * (size_of::<(Step, K)>() + 2 * source.key_bytes);
            source.plan.ensure_memory(bytes)?;
            let keys = source.keys.get()?;
            let with_key = |&(step, index): &(Step, u32)| (step, keys.all[index as usize].clone());
            let steps = sequence.steps.iter().map(with_key).collect();
            Ok(Script { sequence, steps })
        });
        let size = (copies * length, effort);
        self.comparison(Workload::Replay, size, tables, &|contender| {
            let (source, own, script) = (self.source.clone(), contender.clone(), script.clone());
            let set_up = move || {
                Ok(Replayer {
                    source: source.clone(),
                    contender: own.clone(),
                    script: script.get()?,
                    copies,
                    tables: Vec::new(),
                    seed: source.plan.seed,
                    bytes_per_entry: None,
                })
            };
            (contender.access == Access::Single && contender.changes != Changes::Never)
                .then(|| Case::new(&contender.name, &contender.about, set_up))
        })
    }
}
