//! One key set, and the tables that hold it.

use std::cell::RefCell;
use std::rc::Rc;

use crate::suite::cases::case::Shared;
use crate::suite::cases::contenders::Map;
use crate::suite::cases::contenders::subject::{Access, BenchKey, Subject};
use crate::suite::cases::plan::Deadline;
use crate::suite::cases::{Case, Comparison, Fault, Plan};
use crate::suite::keys::KeySet;

pub(super) type Table<K> = Box<dyn Subject<K>>;
type FilledTable<K> = (Map<K>, Shared<Table<K>>);

/// What a sampler needs to make and fill tables.
#[derive(Clone)]
pub(super) struct Source<K> {
    pub plan: Plan,
    pub keys: Shared<KeySet<K>>,
    pub n: usize,
    /// The average bytes that a key owns outside the table.
    pub key_bytes: usize,
}

impl<K: BenchKey> Source<K> {
    /// Makes sure of room for a table and a copy of its keys. The largest tables take under
    /// 80 bytes an entry while they are built or grow.
    pub(super) fn ensure_room(&self) -> Result<(), Fault> {
        self.plan
            .ensure_memory(self.n * (72 + 4 * size_of::<K>() + 2 * self.key_bytes))
    }

    pub(super) fn deadline(&self, ops: usize) -> Deadline {
        self.plan.deadline(ops, self.key_bytes)
    }

    pub(super) fn filled(&self, map: &Map<K>, capacity: usize) -> Result<Table<K>, Fault> {
        let keys = self.keys.get()?;
        self.ensure_room()?;
        let mut table = (map.create)(capacity, self.plan.seed)?;
        let access = if map.about.batch {
            Access::Batch
        } else {
            Access::Single
        };
        table.load(&mut keys.present().to_vec(), access, self.deadline(self.n))?;
        Ok(table)
    }

    /// The table's own memory. What text keys own is the same in every table, and is left out.
    pub(super) fn bytes_per_entry(&self, table: &Table<K>) -> Option<f64> {
        Some(table.allocation_size()? as f64 / self.n as f64)
    }
}

pub(crate) struct Scene<K> {
    pub(super) source: Source<K>,
    pub(super) area: &'static str,
    pub(super) keys_name: &'static str,
    /// Follows `n=...` in the ids.
    pub(super) more_parameters: String,
    /// What the cuckoo table reserves, if not n.
    pub(super) cuckoo_capacity: Option<usize>,
    tables: RefCell<Vec<FilledTable<K>>>,
}

impl<K: BenchKey> Scene<K> {
    pub(crate) fn new(
        plan: Plan,
        keys_name: &'static str,
        n: usize,
        key_bytes: usize,
        make: impl FnOnce() -> KeySet<K> + 'static,
    ) -> Self {
        let keys = Shared::new(move || {
            plan.ensure_memory(2 * n * (size_of::<K>() + key_bytes))
                .map(|()| make())
        });
        Scene {
            source: Source {
                plan,
                keys,
                n,
                key_bytes,
            },
            area: "table",
            keys_name,
            more_parameters: String::new(),
            cuckoo_capacity: None,
            tables: RefCell::default(),
        }
    }

    pub(crate) fn in_area(self, area: &'static str) -> Self {
        Scene { area, ..self }
    }

    /// Gives the cuckoo table the room that puts it at `percent` load. Other tables size themselves.
    pub(crate) fn at_load(self, percent: usize) -> Self {
        let slots = (self.source.n * 100 / percent) as f64;
        Scene {
            more_parameters: format!(",load={percent}"),
            cuckoo_capacity: Some((slots * crate::table::cuckoo::MAX_LOAD) as usize),
            ..self
        }
    }

    /// The contender's table with all the keys in it, for workloads that only read.
    pub(super) fn table(&self, map: &Map<K>) -> Shared<Table<K>> {
        let mut tables = self.tables.borrow_mut();
        if let Some((_, table)) = tables
            .iter()
            .find(|(other, _)| Rc::ptr_eq(&other.create, &map.create))
        {
            return table.clone();
        }
        let (source, own_map) = (self.source.clone(), map.clone());
        let capacity = self
            .cuckoo_capacity
            .filter(|_| map.name.starts_with("cuckoo"))
            .unwrap_or(source.n);
        let table = Shared::new(move || source.filled(&own_map, capacity));
        tables.push((map.clone(), table.clone()));
        table
    }

    /// A guess at the nanoseconds to fill the contender's table, unless an earlier case does.
    pub(super) fn effort_to_fill(&self, map: &Map<K>) -> f64 {
        let tables = self.tables.borrow();
        let shared = tables
            .iter()
            .any(|(other, _)| Rc::ptr_eq(&other.create, &map.create));
        if shared {
            0.0
        } else {
            4.0 * self.pace() * self.source.n as f64
        }
    }

    /// A guess at the nanoseconds of one operation.
    pub(super) fn pace(&self) -> f64 {
        let in_memory = self.source.n * 16 > self.source.plan.caches[2] / 2;
        (if in_memory { 30.0 } else { 8.0 }) * if self.source.key_bytes > 0 { 4.0 } else { 1.0 }
    }

    pub(super) fn comparison(
        &self,
        workload: &'static str,
        ops: usize,
        maps: &[Map<K>],
        case: impl Fn(&Map<K>) -> Option<Case>,
    ) -> Comparison {
        let n = self.source.n;
        Comparison {
            area: self.area,
            workload,
            keys: self.keys_name,
            parameters: format!("n={n}{}", self.more_parameters),
            ops,
            rounds: self.source.plan.rounds(),
            effort: 2.0 * self.pace() * ops as f64,
            entries: n,
            cases: maps
                .iter()
                .filter(|map| n <= map.max_entries)
                .filter_map(case)
                .collect(),
        }
    }
}
