//! What is stored about a user's key file.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::suite::digits;

/// What a run with `--keys` stores about the file: never a key.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct KeyFileSummary {
    /// The file's name, without its folder.
    pub name: String,
    /// `integer` or `text`.
    pub kind: String,
    pub count: u64,
    pub distinct: u64,
    /// How the file was read, such as `gzip` and `one key a line`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub read_as: Vec<String>,
    /// What the reader assumed or skipped, without the text that it quotes on the terminal.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    pub spread: Vec<Spread>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub replay: Option<ReplaySummary>,
}

/// The operations that `table/replay` timed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ReplaySummary {
    /// `trace` or `mix`.
    pub source: String,
    pub hits: u64,
    pub misses: u64,
    pub inserts: u64,
    /// Inserts of a key that the table held.
    pub overwrites: u64,
    pub removals: u64,
    pub increments: u64,
    /// The operations at the end of a trace that the profile had no time for.
    pub left_out: u64,
    /// The entries of the table before the first operation, and at its fullest.
    pub first_entries: u64,
    pub most_entries: u64,
}

impl fmt::Display for ReplaySummary {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let counts = [
            (self.hits, "hits"),
            (self.misses, "misses"),
            (self.inserts, "inserts"),
            (self.overwrites, "overwrites"),
            (self.removals, "removals"),
            (self.increments, "increments"),
        ];
        let total: f64 = counts.iter().map(|&(count, _)| count as f64).sum();
        let share = |&(count, name): &(u64, &str)| match 100.0 * count as f64 / total {
            _ if count == 0 => None,
            ..1.0 => Some(format!("under 1% {name}")),
            percent => Some(format!("{percent:.0}% {name}")),
        };
        let shares: Vec<String> = counts.iter().filter_map(share).collect();
        write!(
            formatter,
            "{} operation{} from the {}: {}",
            digits::count(total as u64),
            if total == 1.0 { "" } else { "s" },
            self.source,
            shares.join(", ")
        )
    }
}

/// How evenly one hash function spreads the file's keys.
///
/// The ratios and `bad` are those of the median seed. Without `seeds`, they are the worst of four.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Spread {
    pub hash: String,
    /// Colliding pairs over those expected of a random function, in the low bits of the value.
    pub low_bits: f64,
    /// The same in the high bits.
    pub high_bits: f64,
    pub bad: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seeds: Option<SeedTally>,
}

/// How often a seed spreads the keys badly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SeedTally {
    pub tried: usize,
    pub bad: usize,
    /// The highest ratio of any seed, at either end of the value.
    pub worst: f64,
}
