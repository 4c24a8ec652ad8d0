//! What is stored about a user's key file.

use serde::{Deserialize, Serialize};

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
