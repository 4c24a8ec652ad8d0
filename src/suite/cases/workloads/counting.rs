//! Counting the occurrences of each key in a stream, starting from an empty table.

use std::rc::Rc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::scene::{AnyTable, Scene, Supply};
use crate::suite::cases::case::Lazy;
use crate::suite::cases::contenders::{BenchKey, TableContender};
use crate::suite::cases::{Case, Comparison, Fault, Sampler};
use crate::suite::keys::KeySet;
use crate::suite::results::Workload;

/// The least average number of times that a generated key occurs.
const OCCURRENCES: usize = 4;
/// Keys in one call, and between two looks at the clock. Query engines use about as many.
const CALL: usize = 4096;

struct Occurrences<K> {
    stream: Vec<K>,
    /// How often the key at each index occurs, worked out without a table.
    counts: Vec<u32>,
}

impl<K: Clone> Occurrences<K> {
    /// A file is read in its own order, again and again if it is short.
    fn new(set: &KeySet<K>, len: usize, seed: u64) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut counts = vec![0; set.present];
        let stream = (0..len).map(|line| {
            let index = match &set.file_order {
                Some(order) => order[line % order.len()] as usize,
                None => rng.random_range(0..set.present),
            };
            counts[index] += 1;
            set.all[index].clone()
        });
        Occurrences {
            stream: stream.collect(),
            counts,
        }
    }
}

struct Counter<K> {
    source: Supply<K>,
    contender: TableContender<K>,
    occurrences: Rc<Occurrences<K>>,
    table: Option<AnyTable<K>>,
    seed: u64,
    bytes_per_entry: Option<f64>,
}

impl<K: BenchKey> Counter<K> {
    fn empty_table(&mut self) -> Result<AnyTable<K>, Fault> {
        self.seed = self.seed.wrapping_add(1);
        (self.contender.create)(0, self.seed)
    }

    fn count(&self, table: &mut AnyTable<K>, keys: &[K]) -> Result<(), Fault> {
        let deadline = self.source.deadline(keys.len());
        for keys in keys.chunks(CALL) {
            table.count(keys, self.contender.access)?;
            deadline.check()?;
        }
        Ok(())
    }
}

impl<K: BenchKey> Sampler for Counter<K> {
    fn needs_fresh_heap(&self) -> bool {
        !self.source.is_small()
    }

    /// The state of memory is as for filling.
    fn prepare(&mut self) -> Result<(), Fault> {
        self.source.ensure_room()?;
        if self.source.is_small() {
            let (mut table, stream) = (self.empty_table()?, &self.occurrences.stream);
            self.count(&mut table, &stream[..stream.len() / 2])?;
        }
        self.table = Some(self.empty_table()?);
        Ok(())
    }

    fn run(&mut self) -> Result<u64, Fault> {
        let mut table = self.table.take().expect("the sample was prepared");
        self.count(&mut table, &self.occurrences.stream)?;
        self.table = Some(table);
        Ok(0)
    }

    fn check(&mut self, _: u64) -> Result<(), Fault> {
        let table = self.table.take().expect("the sample has run");
        let Occurrences { stream, counts } = &*self.occurrences;
        if let Ok(total) = table.sum_of_values() {
            Fault::unless_equal(total, stream.len() as u64)?;
        }
        self.bytes_per_entry = self.source.bytes_per_entry(&table);
        self.source.spot_check(&table, |index| counts[index].into())
    }

    fn bytes_per_entry(&self) -> Option<f64> {
        self.bytes_per_entry
    }
}

impl<K: BenchKey> Scene<K> {
    pub(super) fn count(&self, tables: &[TableContender<K>]) -> Comparison {
        let Supply {
            plan, n, key_bytes, ..
        } = self.source;
        let least = (plan.window / (1 + key_bytes / 16)).max(16);
        self.count_stream((OCCURRENCES * n).max(least), tables)
    }

    /// Counts a stream of `len` keys.
    pub(crate) fn count_stream(&self, len: usize, tables: &[TableContender<K>]) -> Comparison {
        let source = self.source.clone();
        let occurrences = Lazy::new(move || {
            source
                .plan
                .ensure_memory(len * (size_of::<K>() + 2 * source.key_bytes))?;
            Ok(Occurrences::new(
                &*source.keys.get()?,
                len,
                source.plan.seed,
            ))
        });
        let size = (len, 1.3 * self.pace() * len as f64);
        self.comparison(Workload::Count, size, tables, &|contender| {
            let (source, own, occurrences) =
                (self.source.clone(), contender.clone(), occurrences.clone());
            let set_up = move || {
                Ok(Counter {
                    source: source.clone(),
                    contender: own.clone(),
                    occurrences: occurrences.get()?,
                    table: None,
                    seed: source.plan.seed,
                    bytes_per_entry: None,
                })
            };
            contender
                .counts
                .then(|| Case::new(&contender.name, &contender.about, set_up))
        })
    }
}
