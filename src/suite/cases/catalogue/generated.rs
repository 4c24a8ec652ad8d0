//! The comparisons of tables on generated keys.

use Workload::*;

use crate::suite::cases::contenders::{self, BenchKey, Roster, TableContender, Tier};
use crate::suite::cases::workloads::{Scene, small_maps};
use crate::suite::cases::{Comparison, Plan, Profile};
use crate::suite::keys::{self, Pattern};
use crate::suite::results::sizes::{BIG, LARGE, MEDIUM, MILLION, SMALL, SMALL_FULL, TINY};
use crate::suite::results::{KeyKind, Workload, names};
use crate::table::cuckoo::Prefetch;

/// Three quarters of what its slots can hold, so that removals soon leave no slot unused.
const CROWDED: usize = 11_000;

const LOOKUPS: &[Workload] = &[Hits, Misses, HalfHits, DependentHits];
const WRITES: &[Workload] = &[Count, ReservedInserts, GrowingInserts, Build, Churn];
const MAIN_WORKLOADS: &[Workload] = &[Hits, Misses, GrowingInserts, Count, Churn];
const WHOLE_TABLE: &[Workload] = &[Iterate, Clone];

/// Workloads, and the last tier that takes part in them.
type Workloads<'a> = &'a [(&'a [Workload], Tier)];

pub(super) fn comparisons(plan: Plan, roster: &Roster) -> Vec<Comparison> {
    use Tier::{Context, Main, Secondary};
    let at = |n, chosen: Workloads| one_size(plan, roster, n, chosen);
    let everything = |tier| {
        [
            (LOOKUPS, tier),
            (WHOLE_TABLE, tier),
            (WRITES, tier),
            (&[ZipfHits][..], Main),
        ]
    };

    let mut all = vec![small_maps(plan, &roster.u64_tables)];
    match plan.profile {
        Profile::Smoke => {
            all.extend(at(TINY, &everything(Context)));
            all.extend(at(SMALL, &everything(Secondary)));
            all.extend(at(SMALL, &[(&[InsertTail], Main)]));
        }
        Profile::Quick => {
            all.extend(at(
                TINY,
                &[
                    (LOOKUPS, Context),
                    (WHOLE_TABLE, Secondary),
                    (WRITES, Secondary),
                ],
            ));
            all.extend(at(SMALL, &everything(Context)));
        }
        Profile::Full => all.extend(
            [TINY, SMALL]
                .into_iter()
                .flat_map(|n| at(n, &everything(Context))),
        ),
    }
    if plan.profile != Profile::Smoke {
        all.extend(at(CROWDED, &[(&[Churn], Secondary)]));
    }
    let nearly_full = scene(plan, Pattern::Random, SMALL_FULL).at_load(85);
    all.extend(lined_up(
        &nearly_full,
        &roster.u64_tables,
        &[(&[Hits, Misses], Secondary)],
    ));
    all.extend(load_sweep(
        plan,
        roster,
        plan.profile.choose(1 << 12, 1 << 15, 1 << 15),
    ));
    all.extend(other_keys(
        plan,
        roster,
        plan.profile.choose(TINY, SMALL, SMALL),
    ));
    all.extend(matrix(plan, roster));

    if plan.profile == Profile::Quick {
        all.extend(at(
            MEDIUM,
            &[
                (&[Hits], Secondary),
                (&[Misses, HalfHits, DependentHits], Main),
                (WHOLE_TABLE, Main),
                (WRITES, Main),
                (&[InsertTail], Main),
            ],
        ));
        all.extend(at(MILLION, &[(&[Count], Main)]));
        all.extend(at(BIG, &[(LOOKUPS, Main), (&[Iterate, Churn], Main)]));
        all.extend(at(LARGE, &[(&[Hits, Misses], Main)]));
    }
    if plan.profile == Profile::Full {
        all.extend(at(MEDIUM, &everything(Context)));
        all.extend(at(MEDIUM, &[(&[InsertTail], Context)]));
        all.extend(at(
            LARGE,
            &[(LOOKUPS, Secondary), (&[ZipfHits, Iterate], Main)],
        ));
        all.extend(at(BIG, &everything(Secondary)));
        all.extend(at(BIG, &[(&[InsertTail], Secondary)]));
        for n in around_the_caches(plan) {
            all.extend(at(
                n,
                &[
                    (LOOKUPS, Secondary),
                    (&[ReservedInserts, GrowingInserts], Main),
                ],
            ));
        }
        all.extend(other_keys(plan, roster, MILLION));
        all.extend(load_sweep(plan, roster, 1 << 24));
        all.extend(at(4 * LARGE, &[(&[Hits, Misses, HalfHits], Main)]));
    }
    all
}

/// Sizes inside and just past each cache, at hashbrown's middle load, that no other case has.
fn around_the_caches(plan: Plan) -> Vec<usize> {
    let [l1, l2, l3] = plan.caches;
    let fitting = |bytes: usize| 5 << (bytes / 18 / 5).max(1).ilog2();
    let mut sizes = Vec::from([4 * l1, 2 * l2, 4 * l2, l3 / 2, 2 * l3].map(fitting));
    sizes.push(MILLION);
    sizes.sort_unstable();
    sizes.dedup();
    let is_new = |n: usize| {
        [TINY, SMALL, MEDIUM, BIG]
            .iter()
            .all(|&size| n.abs_diff(size) > size / 10)
    };
    sizes.retain(|&n| n < LARGE && is_new(n));
    sizes
}

fn scene(plan: Plan, pattern: Pattern, n: usize) -> Scene<u64> {
    Scene::new(plan, pattern.kind(), n, 0, move || {
        pattern.keys(n, plan.seed)
    })
}

pub(super) fn up_to<K: BenchKey>(
    tier: Tier,
    tables: &[TableContender<K>],
) -> Vec<TableContender<K>> {
    tables
        .iter()
        .filter(|table| table.tier <= tier)
        .cloned()
        .collect()
}

fn lined_up<K: BenchKey>(
    scene: &Scene<K>,
    tables: &[TableContender<K>],
    chosen: Workloads,
) -> Vec<Comparison> {
    let mut all = Vec::new();
    for &(workloads, tier) in chosen {
        let tables = up_to(tier, tables);
        all.extend(
            workloads
                .iter()
                .map(|&workload| scene.compare(workload, &tables)),
        );
    }
    all
}

fn one_size(plan: Plan, roster: &Roster, n: usize, chosen: Workloads) -> Vec<Comparison> {
    let scene = scene(plan, Pattern::Random, n);
    let with_foreign = [&roster.u64_tables[..], &roster.foreign_tables].concat();
    let mut all = Vec::new();
    for &(workloads, tier) in chosen {
        all.extend(workloads.iter().map(|&workload| {
            let tables = match MAIN_WORKLOADS.contains(&workload) {
                true => &with_foreign,
                false => &roster.u64_tables,
            };
            scene.compare(workload, &up_to(tier, tables))
        }));
    }
    if let Some(hits) = all
        .iter_mut()
        .find(|comparison| comparison.workload == Hits)
    {
        hits.cases.push(scene.floor());
        if n == plan.profile.choose(SMALL, LARGE, LARGE) {
            all.extend(batch_sweeps(plan, &scene, &roster.u64_tables));
        }
    }
    all
}

/// How far ahead to prefetch, and how many keys a call needs.
fn batch_sweeps(plan: Plan, scene: &Scene<u64>, tables: &[TableContender<u64>]) -> Vec<Comparison> {
    let distances: &[usize] = plan
        .profile
        .choose(&[4, 32], &[], &[1, 2, 4, 8, 16, 32, 64, 128]);
    let prefetching = distances.iter().map(|&ahead| {
        let variants = [
            ("both", Prefetch::BothBuckets(ahead)),
            ("in-turn", Prefetch::BucketsInTurn),
        ]
        .map(|(name, prefetch)| contenders::prefetching(tables, name, prefetch));
        let mut comparison = scene.compare(Hits, &variants);
        comparison.parameters += &format!(",ahead={ahead}");
        comparison
    });
    let mut batched = up_to(Tier::Main, tables);
    batched.retain(|table| table.about.batch || table.name == names::HASHBROWN);
    let lengths: &[usize] =
        plan.profile
            .choose(&[16, 1024], &[], &[4, 16, 64, 128, 256, 1024, 4096]);
    let calls = lengths
        .iter()
        .map(|&len| scene.look_up(Hits, &batched, Some(len)));
    prefetching.chain(calls).collect()
}

fn other_keys(plan: Plan, roster: &Roster, n: usize) -> Vec<Comparison> {
    let (seed, full) = (plan.seed, plan.profile == Profile::Full);
    // What a pattern can break shows in half hits.
    let patterned: Workloads = if full {
        &[(&[Hits, HalfHits, Build], Tier::Main)]
    } else {
        &[(&[HalfHits], Tier::Main)]
    };
    let tier = if n > SMALL {
        Tier::Secondary
    } else {
        Tier::Context
    };
    let typed: Workloads = match plan.profile {
        Profile::Quick => &[(&[Hits], tier), (&[Count, Build], Tier::Main)],
        _ => &[(&[Hits, HalfHits, Count, Build], tier)],
    };
    let mut all = Vec::new();
    for &pattern in &Pattern::ALL[1..] {
        all.extend(lined_up(
            &scene(plan, pattern, n),
            &roster.u64_tables,
            patterned,
        ));
    }
    let narrow = Scene::new(plan, KeyKind::Random32, n, 0, move || {
        keys::random_u32(n, seed)
    });
    all.extend(lined_up(&narrow, &roster.u32_tables, patterned));
    let words = Scene::new(plan, KeyKind::Words, n, 8, move || keys::words(n, seed));
    all.extend(lined_up(&words, &roster.text_tables, typed));
    let addresses = Scene::new(plan, KeyKind::Urls, n, 32, move || keys::addresses(n, seed));
    all.extend(lined_up(&addresses, &roster.text_tables, typed));
    let ids = Scene::new(plan, KeyKind::Ids, n, 0, move || keys::ids(n, seed));
    all.extend(lined_up(&ids, &roster.id_tables, typed));
    let records = Scene::new(plan, KeyKind::Structs, n, 0, move || keys::records(n, seed));
    all.extend(lined_up(&records, &roster.record_tables, typed));
    let wide = Scene::new(plan, KeyKind::WideValues, n, 0, move || {
        Pattern::Random.keys(n, seed)
    });
    all.extend(lined_up(&wide, &roster.wide_tables, typed));
    all
}

/// A fixed number of slots, ever fuller. Past 87.5%, hashbrown and `HashMap` double their own.
fn load_sweep(plan: Plan, roster: &Roster, slots: usize) -> Vec<Comparison> {
    let loads: &[usize] = plan.profile.choose(
        &[50, 91],
        &[45, 60, 75, 87, 91],
        &[45, 55, 65, 75, 82, 87, 91],
    );
    let tables = up_to(Tier::Main, &roster.u64_tables);
    let at = |&load: &usize| {
        let scene = scene(plan, Pattern::Random, slots * load / 100).at_load(load);
        let mut comparison = scene.compare(HalfHits, &tables);
        comparison.parameters += &format!(",slots={slots}");
        comparison
    };
    loads.iter().map(at).collect()
}

fn matrix(plan: Plan, roster: &Roster) -> [Comparison; 4] {
    let cells = contenders::matrix(roster);
    let n = plan.profile.choose(5 << 8, 5 << 10, 5 << 14);
    Pattern::ALL.map(|pattern| Comparison {
        // It looks for pairs that fail, which needs no fine ratios.
        rounds: plan.profile.choose(3, 7, 15),
        ..scene(plan, pattern, n)
            .with_one_seed()
            .compare(Matrix, &cells)
    })
}
