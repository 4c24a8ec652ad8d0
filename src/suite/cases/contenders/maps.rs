//! The tables, apart from hashbrown with each hasher.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::adapters::built_once::BuiltOnce;
use super::adapters::prefetching::Prefetching;
use super::adapters::textbook::FromTextbook;
use super::adapters::{Access, Staging, cuckoo};
use super::contender::{TableContender, Tier, about, proven};
use super::items::{BenchKey, BenchValue, Wide};
use super::loops::{COMMON, EVERYTHING, Reach};
use super::rivals::foldhash;
use super::roster::Roster;
use crate::cpu::Kernel;
use crate::hash::{MultiplyModPrime, MultiplyShift, Tabulation};
use crate::suite::results::{Role, names};
use crate::suite::textbook::{
    Chaining, LinearProbing, QuadraticTable, SharedArrayCuckoo, TwoArrayCuckoo,
};
use crate::table::cuckoo::{MAX_LOAD, Prefetch};
use crate::table::{CuckooMap, FksMap, Key};
use crate::{HashMap, RandomState};

pub(super) fn add(roster: &mut Roster) {
    roster.u64_tables = [
        general::<_, u64, EVERYTHING>(),
        cuckoo_map::<_, u64, EVERYTHING>(),
        fks(),
        others::<_, u64, EVERYTHING>(),
        textbook(),
    ]
    .concat();
    let variants = cuckoo_variants(&roster.u64_tables);
    roster.u64_tables.extend(variants);
    roster.text_tables = [
        general::<_, u64, COMMON>(),
        cuckoo_map::<_, u64, COMMON>(),
        fks(),
        others::<_, u64, COMMON>(),
    ]
    .concat();
    roster.u32_tables = [general::<_, u64, COMMON>(), cuckoo_map::<_, u64, COMMON>()].concat();
    roster.wide_tables = [
        general::<_, Wide, COMMON>(),
        cuckoo_map::<_, Wide, COMMON>(),
        others::<_, Wide, COMMON>(),
    ]
    .concat();
    roster.id_tables = [general::<_, u64, COMMON>(), others::<_, u64, COMMON>()].concat();
    roster.record_tables = [general::<_, u64, COMMON>(), others::<_, u64, COMMON>()].concat();
    #[cfg(feature = "ptr-hash")]
    {
        roster.u64_tables.extend(ptr_hash());
        roster.u32_tables.extend(ptr_hash());
    }
}

const TWO_WINDOWS: &str =
    "a lookup reads two windows of 16 tags at worst, unless the stash is in use";
const BATCH_CALLS: &str = "get_batch and upsert_batch";

/// Our map for any key, and the best batch calls that hashbrown allows.
fn general<K: BenchKey, V: BenchValue, const REACH: Reach>() -> Vec<TableContender<K>> {
    let ours = proven(Role::Ours, "hashlab::HashMap with RandomState", TWO_WINDOWS);
    let map = TableContender::new::<REACH, _>(names::MAP, ours, Tier::Main, |capacity, seed| {
        Ok(HashMap::<K, V>::with_capacity_and_hasher(
            capacity,
            RandomState::from_seed(seed),
        ))
    })
    .with_constructor::<REACH, _>(HashMap::<K, V>::new);
    let batch = map.batched(names::MAP_BATCH, BATCH_CALLS);

    let rival = about(Role::Rival, "hashbrown's HashTable with foldhash");
    let helped = TableContender::new::<COMMON, _>("", rival, Tier::Main, |capacity, seed| {
        Ok(Prefetching::<K, V, _>::new(capacity, foldhash(seed)))
    });
    let how = "batch loops written by us, which prefetch its private control bytes and entries. hashbrown offers no such call";
    let helped = TableContender {
        access: Access::Staged(Staging::Plain),
        ..helped.batched(names::HASHBROWN_PREFETCH, how)
    };
    vec![map, batch, helped]
}

/// The other maps for any key.
fn others<K: BenchKey, V: BenchValue, const REACH: Reach>() -> Vec<TableContender<K>> {
    let rival = |description| about(Role::Rival, description);
    let study = proven(Role::Study, "hashlab::HashMap with foldhash", TWO_WINDOWS);
    let with_foldhash = TableContender::new::<REACH, _>(
        names::MAP_FOLDHASH,
        study,
        Tier::Secondary,
        |capacity, seed| {
            Ok(HashMap::<K, V, _>::with_capacity_and_hasher(
                capacity,
                foldhash(seed),
            ))
        },
    )
    .with_constructor::<REACH, _>(HashMap::<K, V, hashbrown::DefaultHashBuilder>::default);
    let in_batches = with_foldhash.batched(names::MAP_FOLDHASH_BATCH, BATCH_CALLS);
    vec![
        with_foldhash,
        in_batches,
        TableContender::new::<REACH, _>(
            names::HASHBROWN_AS_SHIPPED,
            rival("hashbrown as shipped: foldhash, and the global allocator's pages"),
            Tier::Secondary,
            |capacity, _| Ok(hashbrown::HashMap::<K, V>::with_capacity(capacity)),
        ),
        TableContender::new::<REACH, _>(
            names::STD,
            rival("std's HashMap, with SipHash"),
            Tier::Context,
            |capacity, _| Ok(std::collections::HashMap::<K, V>::with_capacity(capacity)),
        )
        .with_constructor::<REACH, _>(std::collections::HashMap::<K, V>::new),
        TableContender::new::<REACH, _>(
            names::INDEXMAP,
            rival("indexmap with foldhash, which also keeps the order of insertion"),
            Tier::Context,
            |capacity, _| {
                Ok(IndexMap::<K, V, _>::with_capacity_and_hasher(
                    capacity,
                    hashbrown::DefaultHashBuilder::default(),
                ))
            },
        )
        .with_constructor::<REACH, _>(IndexMap::<K, V, hashbrown::DefaultHashBuilder>::default),
        TableContender::new::<REACH, _>(
            names::BTREE,
            proven(
                Role::Rival,
                "std's BTreeMap",
                "a lookup takes logarithmic time at worst",
            ),
            Tier::Context,
            |_, _| Ok(BTreeMap::<K, V>::new()),
        )
        .with_constructor::<REACH, _>(BTreeMap::<K, V>::new),
    ]
}

fn cuckoo_map<K: BenchKey + Key, V: BenchValue, const REACH: Reach>() -> Vec<TableContender<K>> {
    let about = proven(
        Role::Ours,
        "CuckooMap with tabulation",
        "a lookup reads two buckets at worst",
    );
    let single = TableContender {
        load_at_capacity: Some(MAX_LOAD),
        ..TableContender::new::<REACH, _>(
            names::CUCKOO,
            about,
            Tier::Main,
            cuckoo::create::<K, V, Tabulation>,
        )
        .with_constructor::<REACH, _>(CuckooMap::<K, V, Tabulation>::new)
    };
    let batch = TableContender {
        counts: false,
        ..single.batched(names::CUCKOO_BATCH, "get_batch and extend")
    };
    vec![single, batch]
}

/// `cuckoo-batch` with each choice that the library makes for itself made otherwise.
fn cuckoo_variants(tables: &[TableContender<u64>]) -> Vec<TableContender<u64>> {
    let mut variants = vec![
        prefetching(tables, "no-prefetch", Prefetch::Nothing),
        prefetching(tables, "both", Prefetch::BothBuckets(32)),
    ];
    let others = Kernel::available().filter(|&kernel| kernel != Kernel::best());
    variants.extend(others.map(|kernel| {
        let level = kernel.level().name();
        variant(
            tables,
            level,
            &format!("on the {level} kernels"),
            Access::OnKernel(kernel),
        )
    }));
    variants
}

/// `cuckoo-batch` with a fixed way of prefetching.
pub(crate) fn prefetching(
    tables: &[TableContender<u64>],
    suffix: &str,
    prefetch: Prefetch,
) -> TableContender<u64> {
    let how = match prefetch {
        Prefetch::Nothing => "without prefetch",
        Prefetch::BothBuckets(_) => "prefetching both buckets at every size",
        Prefetch::BucketsInTurn => "prefetching the second bucket only for a key not in the first",
    };
    variant(tables, suffix, how, Access::Prefetching(prefetch))
}

fn variant(
    tables: &[TableContender<u64>],
    suffix: &str,
    how: &str,
    access: Access,
) -> TableContender<u64> {
    let batch = tables
        .iter()
        .find(|table| table.name == names::CUCKOO_BATCH);
    let mut variant = batch.expect("cuckoo-batch is a standard contender").clone();
    variant.name = format!("{}-{suffix}", names::CUCKOO_BATCH);
    variant.about.description = format!("CuckooMap's batch lookups, {how}");
    (variant.about.role, variant.tier, variant.access) = (Role::Study, Tier::Secondary, access);
    variant
}

fn fks<K: BenchKey + Key>() -> Vec<TableContender<K>> {
    let about = proven(
        Role::Ours,
        "FksMap",
        "a lookup reads one header and one slot",
    );
    let single = TableContender::new::<COMMON, _>(
        names::FKS,
        about,
        Tier::Secondary,
        BuiltOnce::<FksMap<K, u64>>::new,
    );
    let batch = single.batched(names::FKS_BATCH, "get_batch");
    vec![single, batch]
}

#[cfg(feature = "ptr-hash")]
fn ptr_hash<K: BenchKey + ptr_hash::KeyT + Copy>() -> [TableContender<K>; 2]
where
    ptr_hash::hash::StrongerIntHash: ptr_hash::hash::KeyHasher<K>,
{
    use super::adapters::ptr_hash_map::PtrHashMap;

    let description = "A map on ptr_hash that stores and checks its keys, with StrongerIntHash, since the default hash fails on sequential keys";
    let about = about(Role::Rival, description);
    let single = TableContender::new::<COMMON, _>(
        names::PTR_HASH,
        about,
        Tier::Main,
        BuiltOnce::<PtrHashMap<K>>::new,
    );
    let batch = single.batched(
        names::PTR_HASH_BATCH,
        "streaming queries, with its slots prefetched too",
    );
    [single, batch]
}

fn textbook() -> Vec<TableContender<u64>> {
    macro_rules! contender {
        ($name:expr, $description:literal, $guarantee:expr, $create:expr) => {
            TableContender::new::<EVERYTHING, _>(
                $name,
                proven(Role::Study, $description, $guarantee),
                Tier::Context,
                $create,
            )
        };
    }
    let (two_slots, constant) = (
        "a lookup reads two slots at worst",
        "expected constant time",
    );
    vec![
        contender!(
            "two-array-cuckoo",
            "Textbook cuckoo table in two arrays, with tabulation",
            two_slots,
            FromTextbook::<TwoArrayCuckoo<Tabulation>>::new
        ),
        contender!(
            "shared-array-cuckoo",
            "Textbook cuckoo table in one array, with tabulation",
            two_slots,
            FromTextbook::<SharedArrayCuckoo<Tabulation>>::new
        ),
        contender!(
            "chaining",
            "Textbook chaining, with multiply-shift",
            constant,
            FromTextbook::<Chaining<MultiplyShift>>::new
        ),
        contender!(
            "linear-probing",
            "Textbook linear probing, with tabulation",
            constant,
            FromTextbook::<LinearProbing<Tabulation>>::new
        ),
        TableContender {
            max_entries: QuadraticTable::<MultiplyModPrime>::MAX_KEYS,
            ..contender!(
                names::QUADRATIC,
                "One-level perfect table of n² slots, with multiply-mod-prime",
                "a lookup reads one slot",
                BuiltOnce::<QuadraticTable<MultiplyModPrime>>::new
            )
        },
    ]
}
