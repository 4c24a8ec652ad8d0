//! What to use for the keys of a file.

mod candidate;
mod products;
mod race;
mod remarks;

use self::candidate::{complexity, is_proven, is_usable_hash, is_usable_table, rust_lines, title};
use self::race::{Finish, Race, TIE_MARGIN, is_tie};
use super::view::{Entry, View};
use super::words;
use crate::suite::results::Workload::{
    self, Build, Count, HashBatch, HashSingle, Hits, Misses, StringHash,
};

/// What the verdict rests on.
const OVERALL: &[Workload] = &[Hits, Misses, Build, Count];
const LOOKUPS: &[Workload] = &[Hits, Misses];

/// Plain text in the order in which it is printed. Stored results supply some of it, so it must be
/// escaped like any other user's text.
pub(crate) struct Recommendation<'a> {
    /// Sentences on how the file was read, and what the reader assumed or skipped.
    pub reading: Vec<String>,
    pub verdict: Option<String>,
    /// Sentences on why the verdict may mislead, such as a `smoke` run.
    pub cautions: Vec<String>,
    /// A purpose, and the best choice for it.
    pub choices: Vec<(&'static str, String)>,
    /// Each table of the verdict, and the Rust that uses it, under its `cargo add` lines as comments.
    pub usage: Vec<(&'a str, String)>,
    /// The same for the other choices, where there is room for them.
    pub other_usage: Vec<(&'a str, String)>,
    /// What the ratios of each `Spread` mean, as a caption for a table of them.
    pub spread_caption: &'static str,
}

type Eligible<'e, 'a> = &'e dyn Fn(&Entry<'a>) -> bool;

pub(crate) fn recommendation<'a>(view: &View<'a>) -> Option<Recommendation<'a>> {
    let file = view.results.key_file.as_ref()?;
    let (verdict, advised) = verdict(view).unzip();
    let choices = choices(view);

    let mut shown = Vec::new();
    let mut usage_of = |entries: Vec<Entry<'a>>| {
        let mut usage = Vec::new();
        for entry in entries {
            if !shown.contains(&title(&entry)) {
                shown.push(title(&entry));
                usage.extend(rust_lines(&entry, file).map(|lines| (title(&entry), lines)));
            }
        }
        usage
    };
    let usage = usage_of(advised.unwrap_or_default());
    let other_usage = usage_of(choices.iter().map(|choice| choice.winner).collect());
    let choices = choices
        .into_iter()
        .map(|choice| (choice.purpose, choice.text));
    Some(Recommendation {
        reading: remarks::reading(file),
        verdict,
        cautions: remarks::cautions(view.results, file, &Race::new(view, OVERALL)),
        choices: choices.chain(remarks::spreads(file)).collect(),
        usage,
        other_usage,
        spread_caption: remarks::spread_caption(file),
    })
}

/// The answer, and the tables that it names. It holds no figure, so that runs can agree on it.
fn verdict<'a>(view: &View<'a>) -> Option<(String, Vec<Entry<'a>>)> {
    let usable = |entry: &Entry| is_usable_table(view.results, entry);
    let changing = |entry: &Entry| usable(entry) && !entry.is_built_once();
    let (overall, lookups) = (Race::new(view, OVERALL), Race::new(view, LOOKUPS));
    let single = overall.run(&|entry| changing(entry) && !entry.is_batch());
    let answer = single.or_else(|| overall.run(&usable))?.winner;

    let mut text = format!("For these keys the answer is {}.", title(&answer));
    let mut advised = vec![answer];
    // A tie is no reason to restructure a program around batches.
    if let Some(batch) = lookups.run(&|entry| changing(entry) && entry.is_batch())
        && lookups.beats(batch.winner, answer)
    {
        text += &format!(
            " If you can look up many keys in one call, it is {}.",
            title(&batch.winner)
        );
        advised.push(batch.winner);
    }
    let workloads = overall.groups.iter().filter_map(|group| group.workload);
    let mut workloads: Vec<_> = workloads
        .map(|workload| workload.title().to_lowercase())
        .collect();
    let last = workloads.pop()?;
    let basis = if workloads.is_empty() {
        last
    } else {
        format!("{} and {last}", workloads.join(", "))
    };
    text += &format!(
        " That rests on {basis}; within {:.0}% is a tie, and the simplest choice wins it.",
        TIE_MARGIN * 100.0
    );
    Some((text, advised))
}

struct Choice<'a> {
    purpose: &'static str,
    winner: Entry<'a>,
    text: String,
}

fn choices<'a>(view: &View<'a>) -> Vec<Choice<'a>> {
    let table = |entry: &Entry| is_usable_table(view.results, entry);
    let single = |entry: &Entry| table(entry) && !entry.is_batch() && !entry.is_built_once();
    let batch = |entry: &Entry| table(entry) && entry.is_batch() && !entry.is_built_once();
    let hash = |entry: &Entry| is_usable_hash(view.results, entry);
    let best = |purpose, workloads: &[Workload], eligible: Eligible<'_, 'a>| {
        let race = Race::new(view, workloads);
        let finish = race.run(eligible)?;
        Some(Choice {
            purpose,
            winner: finish.winner,
            text: describe(&race, &finish),
        })
    };
    let proven = |purpose, workloads, eligible: Eligible<'_, 'a>| {
        let mut choice = best(purpose, workloads, &|entry| {
            eligible(entry) && is_proven(entry)
        })?;
        choice.text += &format!(" ({})", choice.winner.about?.guarantee.as_deref()?);
        Some(choice)
    };
    let choices = [
        best("Best for hits", &[Hits], &single),
        best("Best for misses", &[Misses], &single),
        best("Best for building", &[Build], &single),
        best("Best for counting", &[Count], &single),
        best("Best for batches of lookups", LOOKUPS, &batch),
        best("Best for counting in batches", &[Count], &batch),
        best("Best that is built once", LOOKUPS, &|entry| {
            table(entry) && !entry.is_batch() && entry.is_built_once()
        }),
        proven("Best with a proven guarantee", OVERALL, &single),
        smallest(view, &table),
        best("Best hash function", &[HashSingle, StringHash], &hash),
        best("Best hash for arrays of keys", &[HashBatch], &hash),
        proven(
            "Best proven hash function",
            &[HashSingle, StringHash],
            &hash,
        ),
    ];
    choices.into_iter().flatten().collect()
}

/// The winner's time, and its speed-up over the best of the others, even where that is a small loss.
fn describe(race: &Race, &Finish { winner, rival }: &Finish) -> String {
    let mut text = title(&winner).to_owned();
    let first_group = race
        .groups
        .iter()
        .find(|group| group.entry(winner.name).is_some());
    if let Some(workload) = first_group.and_then(|group| group.workload) {
        let unit = if race.groups.len() > 1 && workload == Hits {
            "ns a hit"
        } else {
            workload.unit().label()
        };
        text += &format!(", {} {unit}", words::number(winner.measurement.ns_per_op));
    }
    if let Some(rival) = rival
        && let Some(speed_up) = race.speed_up(winner, rival)
    {
        let (ratio, tie) = (
            words::number(speed_up.value),
            if is_tie(speed_up) { ", a tie" } else { "" },
        );
        text += &format!(", {ratio}x as fast as {}{tie}", title(&rival));
    }
    text
}

fn smallest<'a>(view: &View<'a>, eligible: Eligible<'_, 'a>) -> Option<Choice<'a>> {
    /// Some tables' sizes vary by this factor with the seed.
    const SAME_SIZE: f64 = 1.05;
    let entries = Race::new(view, &[Hits])
        .groups
        .first()?
        .entries
        .iter()
        .copied();
    let sized = entries
        .filter(eligible)
        .filter_map(|entry| Some((entry, entry.measurement.bytes_per_entry?)));
    let least = sized.clone().map(|(_, bytes)| bytes).reduce(f64::min)?;
    let small = sized.filter(|&(_, bytes)| bytes <= least * SAME_SIZE);
    let (winner, bytes) = small.min_by_key(|(entry, _)| complexity(entry))?;
    let text = format!(
        "{}, {} bytes an entry",
        title(&winner),
        words::number(bytes)
    );
    Some(Choice {
        purpose: "Smallest",
        winner,
        text,
    })
}

#[cfg(test)]
mod tests;
