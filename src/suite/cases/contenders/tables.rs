//! The tables, apart from hashbrown with each hasher.

use std::collections::{BTreeMap, HashMap};

use super::maps::{BuiltOnce, FromTextbook, cuckoo};
use super::subject::{Access, BenchKey};
use super::{Map, Roster, Tier, about, proven};
use crate::cpu::Kernel;
use crate::hash::{MultiplyModPrime, MultiplyShift, Tabulation};
use crate::suite::results::Role;
use crate::suite::textbook::{
    Chaining, LinearProbing, QuadraticTable, SharedArrayCuckoo, TwoArrayCuckoo,
};
use crate::table::FksMap;
use crate::table::cuckoo::Prefetch;

/// The tables that take every key type.
pub(super) fn maps<K: BenchKey>() -> Vec<Map<K>> {
    let key = K::TYPE;
    let single = "let value = map.get(&key);";
    let batch = "for value in map.get_batch(&keys) { /* an Option<&u64> */ }";
    let make_cuckoo =
        format!("let map: hashlab::table::CuckooMap<{key}, u64> = entries.into_iter().collect();");
    let make_fks = format!("let map = hashlab::table::FksMap::<{key}, u64>::build(entries)?;");

    let cuckoo = Map::new(
        "cuckoo",
        proven(
            Role::Ours,
            "CuckooMap with tabulation",
            "a lookup reads two buckets at worst",
        ),
        Tier::Main,
        cuckoo::<K, Tabulation>,
    );
    let fks = Map::new(
        "fks",
        proven(
            Role::Ours,
            "FksMap",
            "a lookup reads one header and one slot",
        ),
        Tier::Secondary,
        BuiltOnce::<FksMap<K, u64>>::new,
    );
    let mut variants = vec![
        cuckoo.prefetching("no-prefetch", Prefetch::Nothing),
        cuckoo.prefetching("both", Prefetch::BothNests(32)),
    ];
    variants.extend(
        Kernel::available()
            .filter(|&kernel| kernel != Kernel::best())
            .map(|kernel| {
                let level = kernel.level().name();
                cuckoo.batched(
                    &format!("batch-{level}"),
                    &format!("get_batch on the {level} kernels"),
                    Tier::Secondary,
                    Access::OnKernel(kernel),
                )
            }),
    );
    variants
        .iter_mut()
        .for_each(|variant| variant.about.role = Role::Study);

    let standard = |path: &str| {
        format!("let map: {path}<{key}, u64> = entries.into_iter().collect();\n{single}")
    };
    let mut maps = vec![
        cuckoo
            .batched("batch", "get_batch and extend", Tier::Main, Access::Batch)
            .with_usage(format!("{make_cuckoo}\n{batch}")),
        cuckoo.with_usage(format!("{make_cuckoo}\n{single}")),
        fks.batched("batch", "get_batch", Tier::Secondary, Access::Batch)
            .with_usage(format!("{make_fks}\n{batch}")),
        fks.with_usage(format!("{make_fks}\n{single}")),
        Map::new(
            "hashbrown-default",
            about(
                Role::Rival,
                "hashbrown as shipped: foldhash, and the global allocator's pages",
            ),
            Tier::Secondary,
            |capacity, _| Ok(hashbrown::HashMap::<K, u64>::with_capacity(capacity)),
        )
        .with_usage(standard("hashbrown::HashMap")),
        Map::new(
            "std-hashmap",
            about(Role::Rival, "std's HashMap, with SipHash"),
            Tier::Context,
            |capacity, _| Ok(HashMap::<K, u64>::with_capacity(capacity)),
        )
        .with_usage(standard("std::collections::HashMap")),
        Map::new(
            "std-btreemap",
            proven(
                Role::Rival,
                "std's BTreeMap",
                "a lookup takes logarithmic time at worst",
            ),
            Tier::Context,
            |_, _| Ok(BTreeMap::<K, u64>::new()),
        )
        .with_usage(standard("std::collections::BTreeMap")),
    ];
    maps.extend(variants);
    maps
}

impl Roster {
    pub(super) fn add_integer_tables(&mut self) {
        let study = |description, guarantee| proven(Role::Study, description, guarantee);
        let two_nests = "a lookup reads two slots at worst";
        let constant = "expected constant time";
        self.u64_maps.extend([
            Map::new(
                "two-array-cuckoo",
                study(
                    "Textbook cuckoo table in two arrays, with tabulation",
                    two_nests,
                ),
                Tier::Context,
                FromTextbook::<TwoArrayCuckoo<Tabulation>>::new,
            ),
            Map::new(
                "shared-array-cuckoo",
                study(
                    "Textbook cuckoo table in one array, with tabulation",
                    two_nests,
                ),
                Tier::Context,
                FromTextbook::<SharedArrayCuckoo<Tabulation>>::new,
            ),
            Map::new(
                "chaining",
                study("Textbook chaining, with multiply-shift", constant),
                Tier::Context,
                FromTextbook::<Chaining<MultiplyShift>>::new,
            ),
            Map::new(
                "linear-probing",
                study("Textbook linear probing, with tabulation", constant),
                Tier::Context,
                FromTextbook::<LinearProbing<Tabulation>>::new,
            ),
            Map {
                max_entries: QuadraticTable::<MultiplyModPrime>::MAX_KEYS,
                ..Map::new(
                    "quadratic",
                    study(
                        "One-level perfect table of n² slots, with multiply-mod-prime",
                        "a lookup reads one slot",
                    ),
                    Tier::Context,
                    BuiltOnce::<QuadraticTable<MultiplyModPrime>>::new,
                )
            },
        ]);
        #[cfg(feature = "ptr-hash")]
        {
            let about = about(
                Role::Rival,
                "A map on ptr_hash that stores and checks its keys, with StrongerIntHash, since the default hash fails on sequential keys",
            );
            let single = Map::new(
                "ptr-hash",
                about,
                Tier::Secondary,
                BuiltOnce::<super::ptr_hash_map::PtrHashMap>::new,
            );
            let batch = single.batched(
                "batch",
                "streaming queries, with its slots prefetched too",
                Tier::Secondary,
                Access::Batch,
            );
            self.u64_maps.extend([single, batch]);
        }
    }
}
