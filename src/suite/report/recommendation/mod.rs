//! What to use for the keys of a file.

use super::view::{Entry, Group, Outcome, View};
use super::words;
use crate::suite::results::{CaseId, KeyFileSummary, KeyKind, Reason, Results, Role, Workload};

/// With fewer distinct keys, the branch predictor learns them all and any table is quick.
const FEW_KEYS: u64 = 100;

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
    /// A winner's name, and the Rust that uses it, under its `cargo add` lines as comments.
    pub usage: Vec<(&'a str, String)>,
    /// What the ratios of each `Spread` mean, as a caption for a table of them.
    pub spread_caption: &'static str,
}

/// Textbook tables and yardsticks cannot be had from any crate.
fn is_usable(entry: &Entry) -> bool {
    entry.role() == Role::Custom || entry.about.is_some_and(|about| about.usage.is_some())
}

fn is_proven(entry: &Entry) -> bool {
    entry.about.is_some_and(|about| about.guarantee.is_some())
}

/// Whether it gave a wrong answer anywhere, or is or uses a hash that spreads these keys badly.
fn is_ruled_out(results: &Results, entry: &Entry) -> bool {
    let hash = hasher_in_hashbrown(entry.name).unwrap_or(entry.name);
    let mut spreads = results.key_file.iter().flat_map(|file| &file.spread);
    spreads.any(|spread| spread.bad && spread.hash == hash)
        || results.unmeasured.iter().any(|case| {
            case.reason == Reason::WrongAnswer
                && CaseId::parse(&case.id).is_some_and(|id| id.contender == entry.name)
        })
}

fn hasher_in_hashbrown(name: &str) -> Option<&str> {
    let hasher = name.strip_prefix("hashbrown-")?;
    Some(if hasher == "default" {
        "foldhash"
    } else {
        hasher
    })
}

pub(crate) fn recommendation<'a>(view: &View<'a>) -> Option<Recommendation<'a>> {
    let file = view.results.key_file.as_ref()?;
    let group = |workload| view.by_size(workload, KeyKind::File).pop();
    let (hits, build) = (group(Workload::Hits), group(Workload::Build));
    let hashes = group(Workload::HashSingle).or(group(Workload::StringHash));
    let table = |entry: &Entry| is_usable(entry) && !is_ruled_out(view.results, entry);
    let function = |entry: &Entry| {
        !matches!(entry.role(), Role::Yardstick | Role::Study) && !is_ruled_out(view.results, entry)
    };

    let single = race(view, hits, |entry| table(entry) && !entry.is_batch());
    let batch = race(view, hits, table);
    let shipped = hits
        .and_then(|hits| hits.entry("hashbrown-default"))
        .filter(table);
    let verdict = batch.as_ref().map(|&(batch, _)| {
        let single = single.as_ref().map_or(batch, |&(single, _)| single);
        verdict(view, single, batch, shipped)
    });
    let winners = [
        ("Fastest for single lookups", single),
        ("Fastest for batches", batch),
        ("Fastest to build", race(view, build, table)),
        ("Smallest", smallest(hits, table)),
        (
            "Fastest with a proven guarantee",
            race(view, hits, |entry| table(entry) && is_proven(entry)).map(with_guarantee),
        ),
        ("Fastest hash function", race(view, hashes, function)),
        (
            "Fastest hash for batches",
            race(view, group(Workload::HashBatch), function),
        ),
        (
            "Fastest proven hash function",
            race(view, hashes, |entry| function(entry) && is_proven(entry)).map(with_guarantee),
        ),
    ];
    let (mut choices, mut usage) = (Vec::new(), Vec::new());
    for (purpose, (entry, text)) in winners
        .into_iter()
        .filter_map(|(purpose, winner)| Some((purpose, winner?)))
    {
        choices.push((purpose, text));
        let code = entry
            .about
            // Only its author knows how a custom hasher is named and made.
            .filter(|about| about.role != Role::Custom)
            .and_then(|about| about.usage.as_deref())
            .map(|code| (entry.name, with_crates(code)));
        usage.extend(code.filter(|code| !usage.contains(code)));
    }
    let clumping = file
        .spread
        .iter()
        .filter(|spread| spread.bad)
        .map(|spread| {
            format!(
                "{} (up to {}x the collisions of a random function)",
                spread.hash,
                words::number(spread.low_bits.max(spread.high_bits))
            )
        });
    let clumping = clumping.collect::<Vec<_>>().join("; ");
    choices.push((
        "Spreads these keys badly",
        if clumping.is_empty() {
            "none of the hashes".to_owned()
        } else {
            clumping
        },
    ));
    Some(Recommendation {
        reading: reading(file),
        verdict,
        cautions: cautions(view.results, file),
        choices,
        usage,
        spread_caption: spread_caption(file),
    })
}

/// A tie is no reason to restructure a program around batches, or to change its hasher.
fn verdict(view: &View, single: Entry, batch: Entry, shipped: Option<Entry>) -> String {
    let name = |entry: Entry| match entry.name.strip_prefix("hashbrown-") {
        Some("default") => "hashbrown as shipped".to_owned(),
        Some(hasher) => format!("hashbrown with {hasher}"),
        None => entry.name.to_owned(),
    };
    let beats =
        |a: Entry, b: Entry| a.name != b.name && view.outcome(view.speed_up(a, b)) == Outcome::Win;
    let mut answer = name(single);
    if shipped.is_some_and(|shipped| shipped.name != single.name && !beats(single, shipped)) {
        answer += ", though hashbrown as shipped ties with it";
    }
    if beats(batch, single) {
        format!(
            "For single lookups the answer is {answer}. If you can look up many keys in one call, it is {}.",
            name(batch)
        )
    } else {
        format!("For these keys the answer is {answer}.")
    }
}

fn reading(file: &KeyFileSummary) -> Vec<String> {
    let form = (!file.read_as.is_empty()).then(|| format!("Read as: {}.", file.read_as.join(", ")));
    let warnings = file.warnings.iter().map(|text| format!("Warning: {text}."));
    form.into_iter().chain(warnings).collect()
}

fn cautions(results: &Results, file: &KeyFileSummary) -> Vec<String> {
    let run = &results.run;
    [
        (run.profile == "smoke", "A smoke run is too short to trust: it only shows that everything works. Use --profile quick before you choose."),
        (run.interrupted, "The run was interrupted, so some contenders may be missing."),
        (run.filter.is_some(), "Only the contenders that the filter chose took part."),
        (file.distinct < FEW_KEYS, "So few distinct keys say little about a larger table."),
    ]
    .into_iter()
    .filter(|&(applies, _)| applies)
    .map(|(_, caution)| caution.to_owned())
    .collect()
}

fn spread_caption(file: &KeyFileSummary) -> &'static str {
    if file.spread.iter().all(|spread| spread.seeds.is_some()) {
        "Colliding pairs over those that a random function would have, in the bits that hashbrown uses, with the typical (median) seed."
    } else {
        "Colliding pairs over those that a random function would have, in the bits that hashbrown uses, with the worst of four seeds."
    }
}

/// Puts the crates that the code names in a comment above it.
fn with_crates(code: &str) -> String {
    let paths =
        code.split(|character: char| !character.is_alphanumeric() && !"_:".contains(character));
    let mut crates: Vec<_> = paths
        .filter_map(|path| Some(path.split_once("::")?.0))
        .filter(|&name| !matches!(name, "" | "std"))
        .map(|name| name.replace('_', "-"))
        .collect();
    crates.dedup();
    if crates.is_empty() {
        code.to_owned()
    } else {
        format!("// Depends on {}.\n{code}", crates.join(" and "))
    }
}

type Winner<'a> = (Entry<'a>, String);

fn race<'a>(
    view: &View,
    group: Option<&Group<'a>>,
    eligible: impl Fn(&Entry<'a>) -> bool,
) -> Option<Winner<'a>> {
    let mut ranked = group?.entries.iter().copied().filter(eligible);
    let first = ranked.next()?;
    let margin = ranked
        .next()
        .map(|second| match view.speed_up(first, second) {
            speed_up if view.outcome(speed_up) == Outcome::Win => format!(
                ", {}x as fast as {}",
                words::number(speed_up.value),
                second.name
            ),
            _ => format!(", a tie with {}", second.name),
        });
    Some((
        first,
        format!(
            "{}, {} ns a key{}",
            first.name,
            words::number(first.measurement.ns_per_op),
            margin.unwrap_or_default()
        ),
    ))
}

fn with_guarantee((entry, text): Winner) -> Winner {
    let guarantee = entry
        .about
        .and_then(|about| about.guarantee.as_deref())
        .unwrap_or_default();
    (entry, format!("{text} ({guarantee})"))
}

/// Among equals, the fastest that needs no batch call.
fn smallest<'a>(
    group: Option<&Group<'a>>,
    eligible: impl Fn(&Entry<'a>) -> bool,
) -> Option<Winner<'a>> {
    let sized = group?
        .entries
        .iter()
        .filter(|entry| eligible(entry))
        .filter_map(|&entry| Some((entry, entry.measurement.bytes_per_entry?)));
    let (entry, bytes) = sized.min_by(|a, b| {
        a.1.total_cmp(&b.1)
            .then(a.0.is_batch().cmp(&b.0.is_batch()))
    })?;
    Some((
        entry,
        format!("{}, {} bytes an entry", entry.name, words::number(bytes)),
    ))
}

#[cfg(test)]
mod tests;
