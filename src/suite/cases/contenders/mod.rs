//! Who competes. A new contender is an adapter in `functions` or `maps`, and a line in
//! `families`, `tables` or `roster`.

mod custom;
mod families;
pub(super) mod functions;
mod huge_pages;
mod maps;
#[cfg(feature = "ptr-hash")]
mod ptr_hash_map;
mod roster;
mod study;
pub(super) mod subject;
mod tables;

pub use custom::Table;
pub(crate) use roster::Roster;
pub(super) use study::{independence, matrix, widths};

use std::rc::Rc;

use self::functions::{BytesFunction, WordFunction};
use self::subject::{Access, Subject};
use super::Fault;
use crate::suite::results::{Contender, Role};
use crate::table::cuckoo::Prefetch;

/// A hash function, made from a seed.
pub(crate) struct Hash<F: ?Sized> {
    pub name: String,
    pub about: Contender,
    /// Runs a lesser kernel than the library would choose, so only batches and long input differ.
    pub is_lesser_kernel: bool,
    pub make: Rc<dyn Fn(u64) -> Box<F>>,
}

pub(crate) type WordHash = Hash<dyn WordFunction>;
pub(crate) type BytesHash = Hash<dyn BytesFunction>;

impl<F: ?Sized> Hash<F> {
    fn new(name: &str, about: Contender, make: impl Fn(u64) -> Box<F> + 'static) -> Self {
        Hash {
            name: name.to_owned(),
            about,
            is_lesser_kernel: false,
            make: Rc::new(make),
        }
    }
}

/// Makes an empty table, given a capacity and a seed.
type Create<K> = Rc<dyn Fn(usize, u64) -> Result<Box<dyn Subject<K>>, Fault>>;

/// A table, and one way of calling it.
#[derive(Clone)]
pub(crate) struct Map<K> {
    pub name: String,
    pub about: Contender,
    pub tier: Tier,
    pub changes: Changes,
    pub access: Access,
    pub max_entries: usize,
    /// Contenders with the same `Rc` here share one table for lookups.
    pub create: Create<K>,
}

/// How much of the catalogue a table takes part in, most first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    /// Everything.
    Main,
    /// The sweep of sizes, as far as the headline size.
    Secondary,
    /// Sizes around the caches, and key files.
    Context,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Changes {
    /// Built once from all its keys.
    Never,
    WithinCapacity,
    Freely,
}

fn about(role: Role, description: &str) -> Contender {
    Contender {
        description: description.to_owned(),
        role,
        ..Contender::default()
    }
}

fn proven(role: Role, description: &str, guarantee: &str) -> Contender {
    Contender {
        guarantee: Some(guarantee.to_owned()),
        ..about(role, description)
    }
}

impl<K> Map<K> {
    fn new<S: Subject<K> + 'static>(
        name: &str,
        about: Contender,
        tier: Tier,
        create: impl Fn(usize, u64) -> Result<S, Fault> + 'static,
    ) -> Self {
        Map {
            name: name.to_owned(),
            about,
            tier,
            changes: S::changes(),
            access: Access::Single,
            max_entries: usize::MAX,
            create: Rc::new(move |capacity, seed| Ok(Box::new(create(capacity, seed)?))),
        }
    }

    /// The same table, called with many keys at once.
    fn batched(&self, suffix: &str, how: &str, tier: Tier, access: Access) -> Self {
        let description = format!("{}; {how}", self.about.description);
        Map {
            name: format!("{}-{suffix}", self.name),
            about: Contender {
                description,
                batch: true,
                usage: None,
                ..self.about.clone()
            },
            tier,
            changes: self.changes,
            access,
            max_entries: self.max_entries,
            create: Rc::clone(&self.create),
        }
    }

    /// The same cuckoo table, with a fixed way of prefetching.
    pub(super) fn prefetching(&self, name: &str, prefetch: Prefetch) -> Self {
        let description = match prefetch {
            Prefetch::Nothing => "CuckooMap's batch lookups without prefetch",
            Prefetch::BothNests(_) => {
                "CuckooMap's batch lookups, prefetching both buckets at every size"
            }
            Prefetch::NestsInTurn => {
                "CuckooMap's batch lookups, prefetching the second bucket only for a key not in the first"
            }
        };
        let mut map = self.batched("", "", Tier::Secondary, Access::Prefetching(prefetch));
        map.name = format!("cuckoo-batch-{name}");
        (map.about.description, map.about.role) = (description.to_owned(), Role::Study);
        map
    }

    fn with_usage(mut self, usage: impl Into<Option<String>>) -> Self {
        self.about.usage = usage.into();
        self
    }
}
