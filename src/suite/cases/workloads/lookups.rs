//! Workloads that only read a table.

use std::hint::black_box;
use std::rc::Rc;

use super::floor::floor;
use super::scene::{Scene, Source, Table};
use super::wrapping_sum;
use crate::suite::cases::case::Shared;
use crate::suite::cases::contenders::subject::{Access, BenchKey};
use crate::suite::cases::contenders::{Changes, Map};
use crate::suite::cases::plan::Deadline;
use crate::suite::cases::{Case, Comparison, Fault, Sampler};
use crate::suite::keys::{Queries, Stream, value_of};
use crate::suite::results::Reason;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lookup {
    Hits,
    Misses,
    HalfHits,
    Zipf,
    Dependent,
    /// Hits, with this many keys in each call.
    InBatchesOf(usize),
}

struct Reader<K> {
    source: Source<K>,
    table: Rc<Table<K>>,
    stream: Rc<Stream<K>>,
    lookup: Lookup,
    access: Access,
    warm_up_windows: usize,
}

impl<K: BenchKey> Sampler for Reader<K> {
    /// The other contenders have had the caches since this one's last turn.
    fn prepare(&mut self) -> Result<(), Fault> {
        for _ in 0..self.warm_up_windows {
            self.stream.advance();
            let deadline = self.source.deadline(self.stream.window().len());
            for keys in self.stream.window().chunks(Deadline::STRIDE) {
                black_box(self.table.look_up(keys, self.access));
                deadline.check()?;
            }
        }
        self.stream.advance();
        Ok(())
    }

    fn run(&mut self) -> Result<u64, Fault> {
        let keys = self.stream.window();
        Ok(match self.lookup {
            Lookup::Dependent => self.table.look_up_dependent(keys),
            Lookup::InBatchesOf(len) => wrapping_sum(
                keys.chunks(len)
                    .map(|keys| self.table.look_up(keys, self.access)),
            ),
            _ => self.table.look_up(keys, self.access),
        })
    }

    fn check(&mut self, answer: u64) -> Result<(), Fault> {
        Fault::unless_equal(answer, self.stream.expected_sum())
    }

    fn bytes_per_entry(&self) -> Option<f64> {
        self.source.bytes_per_entry(&self.table)
    }
}

struct Iterating<K> {
    source: Source<K>,
    table: Rc<Table<K>>,
    passes: usize,
    expected: u64,
}

impl<K: BenchKey> Sampler for Iterating<K> {
    fn prepare(&mut self) -> Result<(), Fault> {
        self.table
            .sum_of_values()
            .map(drop)
            .ok_or_else(|| Fault::new(Reason::Skipped, "the table offers no iteration"))
    }

    fn run(&mut self) -> Result<u64, Fault> {
        Ok(wrapping_sum(
            (0..self.passes).filter_map(|_| self.table.sum_of_values()),
        ))
    }

    fn check(&mut self, answer: u64) -> Result<(), Fault> {
        Fault::unless_equal(answer, self.expected.wrapping_mul(self.passes as u64))
    }

    fn bytes_per_entry(&self) -> Option<f64> {
        self.source.bytes_per_entry(&self.table)
    }
}

impl<K: BenchKey> Scene<K> {
    pub(crate) fn look_up(&self, lookup: Lookup, maps: &[Map<K>]) -> Comparison {
        let Source {
            plan, n, key_bytes, ..
        } = self.source;
        let (workload, queries) = match lookup {
            Lookup::Hits | Lookup::InBatchesOf(_) => ("get-hit", Queries::Hits),
            Lookup::Misses => ("get-miss", Queries::Misses),
            Lookup::HalfHits => ("get-half", Queries::HalfHits),
            Lookup::Zipf => ("get-zipf", Queries::Zipf),
            Lookup::Dependent => ("get-dependent", Queries::Hits),
        };
        let shorter = if key_bytes > 0 {
            4 + key_bytes / 16
        } else if self.area == "matrix" {
            4
        } else {
            1
        };
        let window =
            (plan.window / shorter / if lookup == Lookup::Dependent { 4 } else { 1 }).max(16);
        // Enough to bring back whatever part of the table the caches can hold.
        let warm_up = (2 * n).min(plan.profile.choose(1 << 15, 1 << 18, 1 << 20) / shorter);
        let warm_up_windows = warm_up.div_ceil(window).max(1);
        // A large table's queries recur only after far more lines than L3 holds.
        let windows = (warm_up_windows + 1) * if 2 * n > warm_up { 6 } else { 3 };
        let keys = self.source.keys.clone();
        let stream = Shared::new(move || {
            plan.ensure_memory(window * windows * (8 + size_of::<K>() + 2 * key_bytes))?;
            Ok(Stream::new(
                &*keys.get()?,
                queries,
                window,
                windows,
                plan.seed,
            ))
        });
        let mut comparison = self.comparison(workload, window, maps, |map| {
            let set_up_effort = self.effort_to_fill(map);
            let (source, table, stream, access) = (
                self.source.clone(),
                self.table(map),
                stream.clone(),
                map.access,
            );
            let set_up = move || {
                Ok(Reader {
                    source: source.clone(),
                    table: table.get()?,
                    stream: stream.get()?,
                    lookup,
                    access,
                    warm_up_windows,
                })
            };
            (lookup != Lookup::Dependent || access == Access::Single).then(|| Case {
                set_up_effort,
                ..Case::new(&map.name, &map.about, set_up)
            })
        });
        comparison.effort = self.pace() * (window * (warm_up_windows + 1)) as f64;
        if let Lookup::InBatchesOf(len) = lookup {
            comparison.parameters += &format!(",batch={len}");
        }
        comparison
    }

    /// Adds the least that a lookup in a table of this size can cost.
    pub(crate) fn with_floor(&self, mut comparison: Comparison) -> Comparison {
        comparison
            .cases
            .push(floor(self.source.plan, self.source.n, comparison.ops));
        comparison
    }

    pub(crate) fn iterate(&self, maps: &[Map<K>]) -> Comparison {
        let n = self.source.n;
        let passes = self.source.plan.window.div_ceil(n);
        let mut comparison = self.comparison("iterate", passes * n, maps, |map| {
            let (source, table) = (self.source.clone(), self.table(map));
            let set_up = move || {
                Ok(Iterating {
                    source: source.clone(),
                    table: table.get()?,
                    passes,
                    expected: wrapping_sum((0..n).map(value_of)),
                })
            };
            (map.access == Access::Single && map.changes == Changes::Freely)
                .then(|| Case::new(&map.name, &map.about, set_up))
        });
        comparison.effort = 4.0 * comparison.ops as f64;
        comparison
    }
}
