//! What to use for the keys of a file.

use super::view::{Entry, Group, View};
use super::words;
use crate::suite::results::Role;

pub(crate) struct Recommendation<'a> {
    pub verdict: Option<String>,
    /// A purpose, and the best choice for it.
    pub choices: Vec<(&'static str, String)>,
    /// A winner's name, and the Rust that uses it.
    pub usage: Vec<(&'a str, &'a str)>,
}

/// Textbook tables and yardsticks cannot be had from any crate.
fn is_usable(entry: &Entry) -> bool {
    entry.role() == Role::Custom || entry.about.is_some_and(|about| about.usage.is_some())
}

fn is_proven(entry: &Entry) -> bool {
    entry.about.is_some_and(|about| about.guarantee.is_some())
}

pub(crate) fn recommendation<'a>(view: &View<'a>) -> Option<Recommendation<'a>> {
    let file = view.results.key_file.as_ref()?;
    let group = |area, workload| view.by_size(area, workload, "file").pop();
    let (hits, build) = (group("table", "get-hit"), group("table", "build"));
    let hashes = group("hash", "single").or(group("string", "hash"));

    let single = race(view, hits, |entry| is_usable(entry) && !entry.is_batch());
    let batch = race(view, hits, is_usable);
    let verdict = verdict(
        single.as_ref().map(|(entry, _)| entry.name),
        batch.as_ref().map(|(entry, _)| entry.name),
    );
    let winners = [
        ("Fastest for single lookups", single),
        ("Fastest for batches", batch),
        ("Fastest to build", race(view, build, is_usable)),
        ("Smallest", smallest(hits)),
        (
            "Fastest with a proven guarantee",
            race(view, hits, |entry| is_usable(entry) && is_proven(entry)).map(with_guarantee),
        ),
        (
            "Fastest hash function",
            race(view, hashes, |entry| entry.role() != Role::Yardstick),
        ),
        (
            "Fastest proven hash function",
            race(view, hashes, is_proven).map(with_guarantee),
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
            .and_then(|about| about.usage.as_deref())
            .map(|code| (entry.name, code));
        usage.extend(code.filter(|code| !usage.contains(code)));
    }
    let clumping = file
        .spread
        .iter()
        .filter(|spread| spread.bad)
        .map(|spread| {
            format!(
                "{} ({}x the collisions of a random function)",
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
        verdict,
        choices,
        usage,
    })
}

fn verdict(single: Option<&str>, batch: Option<&str>) -> Option<String> {
    let name = |name: &str| match name.strip_prefix("hashbrown-") {
        Some("default") => "hashbrown as shipped".to_owned(),
        Some(hasher) => format!("hashbrown with {hasher}"),
        None => name.to_owned(),
    };
    let (single, batch) = (name(single.or(batch)?), name(batch?));
    Some(if single == batch {
        format!("For these keys the answer is {single}.")
    } else {
        format!(
            "For single lookups the answer is {single}. If you can look up many keys in one call, it is {batch}."
        )
    })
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
            speed_up if words::outcome(speed_up) == "win" => format!(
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

/// Among equals, the fastest.
fn smallest<'a>(group: Option<&Group<'a>>) -> Option<Winner<'a>> {
    let sized = group?
        .entries
        .iter()
        .filter(|entry| is_usable(entry))
        .filter_map(|&entry| Some((entry, entry.measurement.bytes_per_entry?)));
    let (entry, bytes) = sized.min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some((
        entry,
        format!("{}, {} bytes an entry", entry.name, words::number(bytes)),
    ))
}
