//! What is stored about a contender.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Contender {
    pub description: String,
    pub role: Role,
    /// What is proven about it, if anything.
    pub guarantee: Option<String>,
    /// Whether it takes many keys in one call.
    pub batch: bool,
    /// A few lines of Rust that use it.
    pub usage: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Role {
    /// Part of the hashlab library.
    Ours,
    /// Written by us for study, and not offered for use.
    Study,
    #[default]
    Rival,
    /// Registered by the user.
    Custom,
    /// Not a competitor: a floor, or the second copy that shows the noise.
    Yardstick,
}
