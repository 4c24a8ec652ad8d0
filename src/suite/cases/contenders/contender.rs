//! A contender with all its properties. Nothing else is inferred from its name.

use std::rc::Rc;

use super::adapters::{Access, Adapter, Changes};
use super::functions::{AnyHash, BytesFunction, IntegerFunction};
use super::loops::{self, EVERYTHING, Looping, Loops, Reach};
use crate::suite::cases::Fault;
use crate::suite::results::{About, Role};

/// A hash function to be timed, made from a seed.
pub(crate) struct HashContender<F: ?Sized> {
    pub name: String,
    pub about: About,
    /// Runs a lesser kernel than the library would choose, so only batches and long input differ.
    pub is_lesser_kernel: bool,
    pub make: Rc<dyn Fn(u64) -> Box<F>>,
}

pub(crate) type IntegerHash = HashContender<dyn IntegerFunction>;
pub(crate) type BytesHash = HashContender<dyn BytesFunction>;

impl<F: ?Sized> HashContender<F> {
    pub(super) fn new(name: &str, about: About, make: impl Fn(u64) -> Box<F> + 'static) -> Self {
        HashContender {
            name: name.to_owned(),
            about,
            is_lesser_kernel: false,
            make: Rc::new(make),
        }
    }
}

/// A hash function as a map would use it, for the tests of quality and spread and for the matrix.
pub(crate) struct HasherContender {
    pub name: String,
    /// Whether `make` gives another function for each seed.
    pub seeded: bool,
    pub make: Rc<dyn Fn(u64) -> Box<dyn AnyHash>>,
    pub in_hashbrown: Option<TableContender<u64>>,
}

/// Makes an empty table, given a capacity and a seed.
type Create<K> = Rc<dyn Fn(usize, u64) -> Result<Box<dyn Loops<K>>, Fault>>;

/// Makes, fills, reads and drops one table for each size, taking the keys in turn.
type SmallMaps<K> = Rc<dyn Fn(&[K], &[u8]) -> Result<u64, Fault>>;

/// A table, and one way of calling it.
#[derive(Clone)]
pub(crate) struct TableContender<K> {
    pub name: String,
    pub about: About,
    pub tier: Tier,
    pub changes: Changes,
    pub access: Access,
    pub counts: bool,
    pub max_entries: usize,
    /// For a table whose slots are in proportion to its capacity: its load when full. The load
    /// sweep sizes such a table itself.
    pub load_at_capacity: Option<f64>,
    /// Contenders with the same `Rc` here share their tables for lookups.
    pub create: Create<K>,
    pub small_maps: Option<SmallMaps<K>>,
}

/// How much of the catalogue a table takes part in, most first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    /// Everything.
    Main,
    /// Everything but the costliest cases.
    Secondary,
    /// Small tables and small key files.
    Context,
}

pub(super) fn about(role: Role, description: &str) -> About {
    About {
        description: description.to_owned(),
        role,
        ..About::default()
    }
}

pub(super) fn proven(role: Role, description: &str, guarantee: &str) -> About {
    About {
        guarantee: Some(guarantee.to_owned()),
        ..about(role, description)
    }
}

impl<K: Clone + 'static> TableContender<K> {
    pub(super) fn new<const REACH: Reach, A: Adapter<K>>(
        name: &str,
        about: About,
        tier: Tier,
        create: impl Fn(usize, u64) -> Result<A, Fault> + 'static,
    ) -> Self {
        let create: Create<K> = Rc::new(move |capacity, seed| {
            Ok(Box::new(Looping::<A, REACH>(create(capacity, seed)?)))
        });
        Self::from_parts(name, about, tier, A::CHANGES, create)
    }

    pub(super) fn from_parts(
        name: &str,
        about: About,
        tier: Tier,
        changes: Changes,
        create: Create<K>,
    ) -> Self {
        TableContender {
            name: name.to_owned(),
            about: About {
                built_once: changes == Changes::Never,
                ..about
            },
            tier,
            changes,
            access: Access::Single,
            counts: changes == Changes::Freely,
            max_entries: usize::MAX,
            load_at_capacity: None,
            create,
            small_maps: None,
        }
    }

    /// Joins `small-maps`, where `new` is timed: it must be the call that a program would make.
    pub(super) fn with_constructor<const REACH: Reach, A: Adapter<K>>(
        mut self,
        new: impl Fn() -> A + 'static,
    ) -> Self {
        if const { REACH == EVERYTHING } {
            self.small_maps = Some(Rc::new(move |keys, sizes| {
                loops::small_maps(&new, keys, sizes)
            }));
        }
        self
    }

    /// The same table, called with many keys at once.
    pub(super) fn batched(&self, name: &str, how: &str) -> Self {
        TableContender {
            name: name.to_owned(),
            about: About {
                description: format!("{}; {how}", self.about.description),
                batch: true,
                ..self.about.clone()
            },
            access: Access::Batch,
            small_maps: None,
            ..self.clone()
        }
    }

    /// Whether it runs as a user would get it, rather than with some choice forced.
    pub(crate) fn is_as_offered(&self) -> bool {
        !matches!(self.access, Access::Prefetching(_) | Access::OnKernel(_))
    }
}
