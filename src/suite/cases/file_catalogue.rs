//! The comparisons on a user's own keys.

use std::rc::Rc;

use super::contenders::subject::{Access, BenchKey};
use super::contenders::{Map, Roster};
use super::spread::spread;
use super::workloads::{Filling, Lookup, Scene, Style, Text, hash_strings, hash_words};
use super::{Comparison, Plan};
use crate::suite::keys::KeySet;
use crate::suite::keys::file::{KeyFile, Keys, TextKeys};
use crate::suite::results::KeyFileSummary;

/// Keys whose spread is examined: plenty to show a pattern, and quick for any file.
const SPREAD_KEYS: usize = 1 << 20;
const SPREAD_BYTES: usize = 1 << 25;

/// About the most text that the hash functions are timed on.
const HASHED_KEYS: usize = 1 << 16;
const HASHED_BYTES: usize = 1 << 22;

/// The file must hold a key.
pub(crate) fn file_catalogue(
    plan: Plan,
    roster: &Roster,
    file: &KeyFile,
) -> (Vec<Comparison>, KeyFileSummary) {
    let mut summary = file.summary();
    let comparisons = match &file.keys {
        Keys::Integers(keys) => {
            let set = KeySet::from_lines(keys.iter().copied(), |key| key);
            let sample = &set.all[..set.present.min(SPREAD_KEYS)];
            summary.spread = roster
                .map_hashers
                .iter()
                .map(|hasher| spread(&hasher.name, plan.seed, sample, &*hasher.integers))
                .collect();
            summary.distinct = set.present as u64;

            let first: Rc<[u64]> = keys.iter().copied().cycle().take(1024).collect();
            let hashing =
                [("batch", Style::Batch), ("single", Style::Single)].map(|(workload, style)| {
                    hash_words(plan, workload, style, ("file", &first), &roster.word_hashes)
                });
            hashing
                .into_iter()
                .chain(tables(plan, set, &roster.u64_maps))
                .collect()
        }
        Keys::Text(keys) => {
            let set = KeySet::from_lines(keys.iter(), str::to_owned);
            let mut bytes = 0;
            let fitting = set.all.iter().take(SPREAD_KEYS).take_while(|key| {
                bytes += key.len();
                bytes <= SPREAD_BYTES
            });
            let sample = &set.all[..fitting.count()];
            summary.spread = roster
                .map_hashers
                .iter()
                .map(|hasher| spread(&hasher.name, plan.seed, sample, &*hasher.text))
                .collect();
            summary.distinct = set.present as u64;

            let text = hashing_sample(keys);
            let hashing = hash_strings(
                plan,
                "file",
                format!("n={}", text.lengths.len()),
                text,
                &roster.bytes_hashes,
            );
            std::iter::once(hashing)
                .chain(tables(plan, set, &roster.text_maps))
                .collect()
        }
    };
    (comparisons, summary)
}

/// Keys at even steps through the file, whose start may be unlike the rest.
fn hashing_sample(keys: &TextKeys) -> Text {
    let bytes: usize = keys.iter().map(str::len).sum();
    let step = keys
        .len()
        .div_ceil(HASHED_KEYS)
        .max(bytes.div_ceil(HASHED_BYTES));
    let sample = || keys.iter().step_by(step);
    Text {
        bytes: sample().flat_map(str::bytes).collect(),
        lengths: sample().map(|key| key.len() as u32).collect(),
    }
}

fn tables<K: BenchKey>(plan: Plan, set: KeySet<K>, maps: &[Map<K>]) -> [Comparison; 3] {
    let mut maps = maps.to_vec();
    maps.retain(|map| matches!(map.access, Access::Single | Access::Batch));
    // Repeats count, since the query streams copy them.
    let order = set.file_order.as_deref().unwrap_or_default();
    let queried = order
        .iter()
        .map(|&index| set.all[index as usize].heap_bytes())
        .sum::<usize>()
        .div_ceil(order.len());
    let stored = set
        .all
        .iter()
        .map(K::heap_bytes)
        .sum::<usize>()
        .div_ceil(set.present);
    let scene = Scene::new(plan, "file", set.present, queried.max(stored), || set);
    [
        scene.look_up(Lookup::Hits, &maps),
        scene.look_up(Lookup::Dependent, &maps),
        scene.fill(Filling::Build, &maps),
    ]
}
