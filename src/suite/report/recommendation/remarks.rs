//! What a reader must know beside the verdict: how the file was read, and what may mislead.

use super::race::Race;
use crate::suite::report::words::number;
use crate::suite::results::{KeyFileSummary, Results, Spread, names};

/// With fewer distinct keys, the branch predictor learns them all and any table is quick.
const FEW_KEYS: u64 = 100;

pub(super) fn reading(file: &KeyFileSummary) -> Vec<String> {
    let form = (!file.read_as.is_empty()).then(|| format!("Read as: {}.", file.read_as.join(", ")));
    let warnings = file.warnings.iter().map(|text| format!("Warning: {text}."));
    form.into_iter().chain(warnings).collect()
}

pub(super) fn cautions(results: &Results, file: &KeyFileSummary, overall: &Race) -> Vec<String> {
    let run = &results.run;
    [
        (run.profile == "smoke", "A smoke run is too short to trust: it only shows that everything works. Use --profile quick before you choose."),
        (run.interrupted, "The run was interrupted, so some contenders may be missing."),
        (run.filter.is_some(), "Only the contenders that the filter chose took part."),
        (file.distinct < FEW_KEYS, "So few distinct keys say little about a larger table."),
        (pages_matter(overall), "hashbrown is judged at its best, on huge pages. As shipped it was clearly slower here; an allocator that asks for huge pages closes the gap."),
    ]
    .into_iter()
    .filter(|&(applies, _)| applies)
    .map(|(_, caution)| caution.to_owned())
    .collect()
}

fn pages_matter(overall: &Race) -> bool {
    /// A table with fewer entries than this fills no huge page.
    const ENTRIES: f64 = 50_000.0;
    let Some(group) = overall
        .groups
        .first()
        .filter(|group| group.size() >= ENTRIES)
    else {
        return false;
    };
    let pair = group
        .entry(names::HASHBROWN)
        .zip(group.entry(names::HASHBROWN_AS_SHIPPED));
    pair.is_some_and(|(at_best, as_shipped)| overall.beats(at_best, as_shipped))
}

/// The hashes that spread the keys badly as a rule, and those that do so with a rare seed.
pub(super) fn spreads(file: &KeyFileSummary) -> Vec<(&'static str, String)> {
    let list = |describe: fn(&Spread) -> Option<String>| {
        let described: Vec<_> = file.spread.iter().filter_map(describe).collect();
        (!described.is_empty()).then(|| described.join("; "))
    };
    let usually = list(usually_bad).unwrap_or_else(|| "none of the hashes".to_owned());
    let rarely = list(rarely_bad).map(|hashes| ("Badly with an unlucky seed", hashes));
    std::iter::once(("Spreads these keys badly", usually))
        .chain(rarely)
        .collect()
}

fn usually_bad(spread: &Spread) -> Option<String> {
    let (hash, ratio) = (&spread.hash, number(spread.low_bits.max(spread.high_bits)));
    spread.bad.then(|| match spread.seeds {
        Some(seeds) if seeds.bad < seeds.tried => format!(
            "{hash} (typically {ratio}x the collisions of a random function; {} of {} seeds)",
            seeds.bad, seeds.tried
        ),
        Some(_) => format!("{hash} (typically {ratio}x the collisions of a random function)"),
        None => format!("{hash} (up to {ratio}x the collisions of a random function)"),
    })
}

fn rarely_bad(spread: &Spread) -> Option<String> {
    let seeds = spread.seeds.filter(|seeds| !spread.bad && seeds.bad > 0)?;
    Some(format!(
        "{} ({} of {} seeds, up to {}x; typically {}x)",
        spread.hash,
        seeds.bad,
        seeds.tried,
        number(seeds.worst),
        number(spread.low_bits.max(spread.high_bits))
    ))
}

pub(super) fn spread_caption(file: &KeyFileSummary) -> &'static str {
    if file.spread.iter().all(|spread| spread.seeds.is_some()) {
        "Colliding pairs over those that a random function would have, in the bits that hashbrown uses, with the typical (median) seed."
    } else {
        "Colliding pairs over those that a random function would have, in the bits that hashbrown uses, with the worst of four seeds."
    }
}
