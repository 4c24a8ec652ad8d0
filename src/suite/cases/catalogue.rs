//! The comparisons on generated keys. Nothing is built until a case is set up.

use std::rc::Rc;

use super::contenders::subject::{Access, BenchKey};
use super::contenders::{self, Map, Roster, Tier};
use super::workloads::{Filling, Lookup, Scene, Style, Text, hash_strings, hash_words, rolling};
use super::{Comparison, Plan, Profile};
use crate::suite::keys::{Pattern, addresses, random_bytes, random_u32};
use crate::table::cuckoo::Prefetch;

// The sizes below are five times a power of two, or nearly. That puts hashbrown at about 62% load,
// the middle of the range from 44% to 87% that it passes through as it grows.

/// The headline size within L2.
const SMALL: usize = 20_000;
/// The headline size far beyond L3.
const LARGE: usize = 5 << 22;
const MEDIUM: usize = 5 << 16;
const MILLION: usize = 1 << 20;

pub(crate) fn catalogue(plan: Plan, roster: &Roster) -> Vec<Comparison> {
    let mut all = integer_hashing(plan, roster);
    all.extend(string_hashing(plan, roster));
    all.extend(
        sizes(plan)
            .into_iter()
            .flat_map(|n| one_size(plan, roster, n)),
    );
    all.extend(other_keys(plan, roster));
    all.extend(load_sweep(plan, roster));
    let cells = contenders::matrix(roster);
    let n = plan.profile.choose(5 << 8, 5 << 12, 5 << 14);
    all.extend(Pattern::ALL.map(|pattern| {
        scene(plan, pattern, n)
            .in_area("matrix")
            .look_up(Lookup::HalfHits, &cells)
    }));
    all.retain(|comparison| !comparison.cases.is_empty());
    all
}

fn integer_hashing(plan: Plan, roster: &Roster) -> Vec<Comparison> {
    let random = |n| -> Rc<[u64]> { Pattern::Random.keys(n, plan.seed).present().into() };
    let in_l1 = ("u64-random", &random(1024));
    let mut all: Vec<_> = [
        ("batch", Style::Batch),
        ("single", Style::Single),
        ("dependent", Style::Dependent),
    ]
    .map(|(workload, style)| hash_words(plan, workload, style, in_l1, &roster.word_hashes))
    .into();
    all.push(hash_words(
        plan,
        "independence",
        Style::Batch,
        in_l1,
        &contenders::independence(),
    ));

    // Enough keys to reach all of the largest tables.
    let wide = random(plan.profile.choose(1 << 13, 1 << 17, 1 << 17));
    let narrow: Rc<[u64]> = wide.iter().map(|key| key >> 32).collect();
    for (workload, style) in [
        ("width-quiet", Style::Single),
        ("width-crowded", Style::Crowded),
    ] {
        all.push(hash_words(
            plan,
            workload,
            style,
            ("u64-random", &wide),
            &contenders::widths::<64>(),
        ));
        all.push(hash_words(
            plan,
            workload,
            style,
            ("u32-random", &narrow),
            &contenders::widths::<32>(),
        ));
    }
    all
}

fn string_hashing(plan: Plan, roster: &Roster) -> Vec<Comparison> {
    let text = |lengths: Vec<u32>| Text {
        bytes: random_bytes(lengths.iter().sum::<u32>() as usize, plan.seed),
        lengths,
    };
    // About 16 KiB, which stays in L1.
    let fixed = |len: u32| text(vec![len; (16384 / (len + 4)).max(1) as usize]);
    let lengths: &[u32] = plan.profile.choose(
        &[8, 32, 1024, 16384],
        &[4, 8, 16, 24, 32, 64, 256, 1024, 16384],
        &[
            4, 8, 12, 16, 20, 24, 28, 32, 48, 64, 128, 256, 512, 1024, 4096, 16384,
        ],
    );
    let mut all: Vec<_> = (lengths.iter())
        .map(|&len| {
            hash_strings(
                plan,
                "bytes-random",
                format!("len={len}"),
                fixed(len),
                &roster.bytes_hashes,
            )
        })
        .collect();
    // Too many lengths for a branch predictor to learn.
    let mixed = random_bytes(plan.window / 2, !plan.seed)
        .into_iter()
        .map(|byte| 8 + u32::from(byte) % 25);
    all.push(hash_strings(
        plan,
        "bytes-mixed",
        "len=8-32".to_owned(),
        text(mixed.collect()),
        &roster.bytes_hashes,
    ));
    all.push(hash_strings(
        plan,
        "u128-random",
        "len=16".to_owned(),
        fixed(16),
        &roster.id_hashes,
    ));
    all.extend(
        plan.profile
            .choose(&[64][..], &[64, 1024, 16384], &[16, 64, 1024, 16384])
            .iter()
            .flat_map(|&width| rolling(plan, width)),
    );
    all
}

/// Sizes inside and just past each cache, and the headline ones.
fn sizes(plan: Plan) -> Vec<usize> {
    let fitting = |bytes: usize| (5 << (bytes / 18 / 5).max(1).ilog2()).min(LARGE);
    let [l1, l2, l3] = plan.caches;
    let mut sizes = vec![fitting(l1 / 2), SMALL];
    if plan.profile >= Profile::Quick {
        sizes.extend([fitting(4 * l2), MEDIUM, MILLION, LARGE]);
    }
    if plan.profile == Profile::Full {
        sizes.extend([
            fitting(4 * l1),
            fitting(2 * l2),
            fitting(l3 / 2),
            fitting(2 * l3),
            fitting(4 * l3),
            4 * LARGE,
        ]);
    }
    sizes.sort_unstable();
    // The neighbours of a headline size would only repeat it.
    sizes.retain(|&n| n == SMALL || n.abs_diff(SMALL) > SMALL / 10);
    sizes.dedup();
    sizes
}

fn scene(plan: Plan, pattern: Pattern, n: usize) -> Scene<u64> {
    Scene::new(plan, pattern.name(), n, 0, move || {
        pattern.keys(n, plan.seed)
    })
}

fn up_to<K: BenchKey>(tier: Tier, maps: &[Map<K>]) -> Vec<Map<K>> {
    maps.iter()
        .filter(|map| map.tier <= tier)
        .cloned()
        .collect()
}

fn one_size(plan: Plan, roster: &Roster, n: usize) -> Vec<Comparison> {
    let full = plan.profile == Profile::Full;
    let scene = scene(plan, Pattern::Random, n);
    let main = up_to(Tier::Main, &roster.u64_maps);
    let maps = match n {
        _ if n <= SMALL || (n == MILLION && full) => roster.u64_maps.clone(),
        _ if n <= LARGE => up_to(Tier::Secondary, &roster.u64_maps),
        _ => main.clone(),
    };
    let mut all = vec![scene.with_floor(scene.look_up(Lookup::Hits, &maps))];
    all.extend([Lookup::Misses, Lookup::HalfHits].map(|lookup| scene.look_up(lookup, &maps)));
    if n > LARGE {
        return all;
    }
    // What takes a second a sample is kept to the main contenders.
    let few = if n > MILLION { &main } else { &maps };
    all.extend([
        scene.look_up(Lookup::Dependent, few),
        scene.look_up(Lookup::Zipf, &main),
        scene.iterate(few),
    ]);
    if n == plan.profile.choose(SMALL, LARGE, LARGE) {
        all.extend(batch_sweeps(plan, &scene, &main));
    }
    if n < SMALL {
        return all;
    }
    if n <= MILLION || full {
        all.push(scene.fill(Filling::Reserved, few));
    }
    if n < MEDIUM || full {
        all.extend([scene.fill(Filling::Growing, few), scene.churn(few)]);
    }
    if n <= MEDIUM || (full && [MILLION, LARGE].contains(&n)) {
        let mut builders = maps;
        builders.retain(|map| {
            n <= MILLION || map.tier == Tier::Main || map.changes == contenders::Changes::Never
        });
        all.push(scene.fill(Filling::Build, &builders));
    }
    all
}

/// How far ahead to prefetch, and how many keys a call needs.
fn batch_sweeps(plan: Plan, scene: &Scene<u64>, main: &[Map<u64>]) -> Vec<Comparison> {
    let Some(batch) = main.iter().find(|map| map.name == "cuckoo-batch") else {
        return Vec::new();
    };
    let distances: &[usize] =
        plan.profile
            .choose(&[4, 32], &[2, 8, 32, 64], &[1, 2, 4, 8, 16, 32, 64, 128]);
    let prefetching = distances.iter().map(|&ahead| {
        let maps = [
            ("both", Prefetch::BothNests(ahead)),
            ("in-turn", Prefetch::NestsInTurn),
        ]
        .map(|(name, prefetch)| batch.prefetching(name, prefetch));
        let mut comparison = scene.look_up(Lookup::Hits, &maps);
        comparison.parameters += &format!(",ahead={ahead}");
        comparison
    });
    let mut pair = main.to_vec();
    pair.retain(|map| map.access == Access::Batch || map.name == "hashbrown-foldhash");
    let lengths: &[usize] = plan.profile.choose(
        &[16, 1024],
        &[16, 128, 1024],
        &[4, 16, 64, 128, 256, 1024, 4096],
    );
    prefetching
        .chain(
            lengths
                .iter()
                .map(|&len| scene.look_up(Lookup::InBatchesOf(len), &pair)),
        )
        .collect()
}

fn other_keys(plan: Plan, roster: &Roster) -> Vec<Comparison> {
    fn workloads<K: BenchKey>(
        scene: Scene<K>,
        maps: &[Map<K>],
        with_inserts: bool,
    ) -> Vec<Comparison> {
        let mut all =
            Vec::from([Lookup::Hits, Lookup::HalfHits].map(|lookup| scene.look_up(lookup, maps)));
        all.extend(with_inserts.then(|| scene.fill(Filling::Build, maps)));
        all
    }
    let mut all = Vec::new();
    let sizes: &[usize] = plan
        .profile
        .choose(&[SMALL], &[SMALL, MEDIUM], &[SMALL, MILLION, LARGE]);
    for &n in sizes {
        let with_inserts = n <= plan.profile.choose(SMALL, SMALL, MILLION);
        for pattern in &Pattern::ALL[1..] {
            all.extend(workloads(
                scene(plan, *pattern, n),
                &up_to(Tier::Main, &roster.u64_maps),
                with_inserts,
            ));
        }
        let narrow = Scene::new(plan, "u32-random", n, 0, move || random_u32(n, plan.seed));
        all.extend(workloads(
            narrow,
            &up_to(Tier::Main, &roster.u32_maps),
            with_inserts,
        ));
        if n <= MILLION {
            let mut maps = up_to(
                if n == SMALL {
                    Tier::Context
                } else {
                    Tier::Secondary
                },
                &roster.text_maps,
            );
            maps.retain(|map| matches!(map.access, Access::Single | Access::Batch));
            all.extend(workloads(
                Scene::new(plan, "text-urls", n, 32, move || addresses(n, plan.seed)),
                &maps,
                with_inserts,
            ));
        }
    }
    all
}

/// A fixed number of slots, ever fuller. Past 87.5%, hashbrown doubles its own.
fn load_sweep(plan: Plan, roster: &Roster) -> Vec<Comparison> {
    let slots: &[usize] = plan
        .profile
        .choose(&[1 << 12], &[1 << 15], &[1 << 15, 1 << 24]);
    let loads: &[usize] = plan.profile.choose(
        &[50, 91],
        &[45, 60, 75, 87, 91],
        &[45, 55, 65, 75, 82, 87, 91],
    );
    let maps = up_to(Tier::Main, &roster.u64_maps);
    let at = |slots: usize, load: usize| {
        let mut comparison = scene(plan, Pattern::Random, slots * load / 100)
            .at_load(load)
            .look_up(Lookup::HalfHits, &maps);
        comparison.parameters += &format!(",slots={slots}");
        comparison
    };
    slots
        .iter()
        .flat_map(|&slots| loads.iter().map(move |&load| at(slots, load)))
        .collect()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::suite::results::{CaseId, Machine, Reason};

    fn plan(profile: Profile, available_memory: fn() -> Option<u64>) -> Plan {
        Plan::new(profile, 1, &Machine::default(), available_memory)
    }

    #[test]
    fn ids_are_well_formed_and_distinct() {
        for profile in [Profile::Smoke, Profile::Quick, Profile::Full] {
            let mut seen = HashSet::new();
            for comparison in catalogue(plan(profile, || None), &Roster::standard()) {
                for id in comparison.cases.iter().map(|case| comparison.id(case)) {
                    assert!(
                        CaseId::parse(&id).is_some() && seen.insert(id.clone()),
                        "{id}"
                    );
                }
            }
        }
    }

    #[test]
    fn a_size_that_does_not_fit_is_skipped() {
        let comparisons = one_size(
            plan(Profile::Quick, || Some(100 << 20)),
            &Roster::standard(),
            LARGE,
        );
        for case in comparisons.iter().flat_map(|comparison| &comparison.cases) {
            assert_eq!(
                (case.set_up)().err().map(|fault| fault.reason),
                Some(Reason::Skipped)
            );
        }
    }
}
