//! The maps that run the general programs and udb3.

use std::hash::BuildHasher;
use std::rc::Rc;

use allocator_api2::alloc::Global;
use hashbrown::DefaultHashBuilder;

use super::adapters::huge_pages::HugePages;
use super::adapters::prefetching::Prefetching;
use super::contender::{TableContender, about};
use crate::suite::cases::programs::general::libraries::{Hashbrown, Hashlab, Std};
use crate::suite::cases::programs::general::udb3::{self, Task, Udb3Map};
use crate::suite::cases::programs::general::{AnyProgram, Kmers, Map, Maps, Program};
use crate::suite::results::{About, Role, names};
use crate::{HashMap, RandomState};

/// Keys in one batch call, as in `table/count`.
const CALL: usize = 4096;

#[derive(Clone)]
pub(crate) struct ProgramContender {
    pub name: String,
    pub about: About,
    pub programs: Programs,
    /// Makes an empty map for a task. A batch call only counts.
    pub udb3: Rc<dyn Fn(Task) -> Udb3Map>,
}

/// The general programs that a contender runs. Only those are compiled for it.
#[derive(Clone)]
pub(crate) enum Programs {
    All(Rc<dyn Fn(&AnyProgram) -> u64>),
    /// The one whose map is large enough for page size to matter.
    Largest(fn(&Kmers) -> u64),
    None,
}

impl ProgramContender {
    fn new(name: &str, about: About, maps: impl Maps) -> Self {
        let maps = Rc::new(maps);
        ProgramContender {
            name: name.to_owned(),
            about,
            udb3: udb3_on(Rc::clone(&maps)),
            programs: Programs::All(Rc::new(move |program| program.run(&*maps))),
        }
    }

    pub(super) fn in_hashbrown<S: BuildHasher + 'static>(
        name: &str,
        about: About,
        new: impl Fn() -> S + 'static,
    ) -> Self {
        Self::new(name, about, Hashbrown(new, Global))
    }
}

fn udb3_on(maps: Rc<impl Maps>) -> Rc<dyn Fn(Task) -> Udb3Map> {
    Rc::new(move |task| {
        let mut map = maps.map();
        Box::new(move |stretch| {
            let checksum = match task {
                Task::Count => udb3::count(&mut map, stretch),
                Task::Toggle => udb3::toggle(&mut map, stretch),
            };
            (map.len(), checksum)
        })
    })
}

/// `count` adds one for each key, adds the new counts to the checksum, and returns the entries.
fn in_batches(mut count: impl FnMut(&[u32], &mut u64) -> usize + 'static) -> Udb3Map {
    let mut batch = Vec::with_capacity(CALL);
    Box::new(move |stretch| {
        let (mut keys, mut entries, mut checksum) = (stretch.keys(), 0, 0);
        for _ in (stretch.start..stretch.end).step_by(CALL) {
            batch.clear();
            batch.extend(keys.by_ref().take(CALL));
            entries = count(&batch, &mut checksum);
        }
        (entries, checksum)
    })
}

#[inline(always)]
fn add_one(count: &mut u32, checksum: &mut u64) {
    *count += 1;
    *checksum += u64::from(*count);
}

fn our_batch_call(_: Task) -> Udb3Map {
    let mut map = HashMap::new();
    in_batches(move |keys, checksum| {
        map.upsert_batch(keys, |_| 0, |_, count| add_one(count, checksum));
        map.len()
    })
}

fn prefetched_hashbrown(_: Task) -> Udb3Map {
    let mut map = Prefetching::new(0, DefaultHashBuilder::default());
    in_batches(move |keys, checksum| {
        map.upsert_batch(keys, |_, count| add_one(count, checksum));
        map.len()
    })
}

/// A name has one description, so those that are also among `tables` take it from there.
pub(super) fn standard(tables: &[TableContender<u64>]) -> Vec<ProgramContender> {
    let described = |name: &str| {
        let table = tables.iter().find(|table| table.name == name);
        table.expect("it is a standard table").about.clone()
    };
    let foldhash = DefaultHashBuilder::default;
    let as_shipped = names::HASHBROWN_AS_SHIPPED;
    let hashbrown = ProgramContender::in_hashbrown(as_shipped, described(as_shipped), foldhash);
    let twin = ProgramContender {
        name: format!("{as_shipped}{}", names::TWIN_SUFFIX),
        about: described(&format!("{}{}", names::HASHBROWN, names::TWIN_SUFFIX)),
        ..hashbrown.clone()
    };
    let udb3_only = |name: &str, udb3| ProgramContender {
        name: name.to_owned(),
        about: described(name),
        programs: Programs::None,
        udb3,
    };
    let (map, map_foldhash) = (names::MAP, names::MAP_FOLDHASH);
    vec![
        ProgramContender::new(map, described(map), Hashlab(RandomState::new)),
        ProgramContender::new(map_foldhash, described(map_foldhash), Hashlab(foldhash)),
        hashbrown,
        ProgramContender::new(
            names::STD,
            described(names::STD),
            Std(std::hash::RandomState::new),
        ),
        ProgramContender::new(
            names::STD_RUSTC_HASH,
            about(Role::Rival, "std's HashMap, with rustc-hash"),
            Std(|| rustc_hash::FxBuildHasher),
        ),
        ProgramContender {
            programs: Programs::Largest(|program| {
                program.run(&Hashbrown(DefaultHashBuilder::default, HugePages))
            }),
            ..udb3_only(
                names::HASHBROWN,
                udb3_on(Rc::new(Hashbrown(foldhash, HugePages))),
            )
        },
        udb3_only(names::MAP_BATCH, Rc::new(our_batch_call)),
        udb3_only(names::HASHBROWN_PREFETCH, Rc::new(prefetched_hashbrown)),
        twin,
    ]
}
