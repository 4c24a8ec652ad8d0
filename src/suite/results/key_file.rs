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
    pub spread: Vec<Spread>,
}

/// How evenly one hash function spreads the file's keys.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Spread {
    pub hash: String,
    /// Colliding pairs over those expected of a random function, in the low bits of the value.
    pub low_bits: f64,
    /// The same in the high bits.
    pub high_bits: f64,
    pub bad: bool,
}
