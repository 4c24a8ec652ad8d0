//! What is stored about the machine and the build.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Machine {
    pub cpu: String,
    pub arch: String,
    pub os: String,
    pub logical_cores: usize,
    pub l1d_bytes: Option<u64>,
    pub l2_bytes: Option<u64>,
    pub l3_bytes: Option<u64>,
    pub memory_bytes: Option<u64>,
    pub page_bytes: Option<u64>,
    /// Absent where the system gives a program no huge pages.
    pub huge_page_bytes: Option<u64>,
    /// The kernel level in use.
    pub kernel: String,
    /// What the library chose for this CPU within that level: a kernel or a prefetch strategy for
    /// each operation that has several.
    pub choices: BTreeMap<String, String>,
    /// Times taken under an emulator say nothing about any real CPU.
    pub emulated: bool,
    /// Sources of noise, such as the governor, and their states.
    pub settings: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Build {
    pub hashlab: String,
    pub rustc: String,
    pub optimised: bool,
    /// Code generation flags, such as `target-cpu=native`.
    pub flags: Vec<String>,
    /// The Cargo features that were on.
    pub features: Vec<String>,
    /// Whether ahash was compiled to use AES instructions or its fallback.
    pub ahash_uses_aes: bool,
    /// Crate name to version.
    pub baselines: BTreeMap<String, String>,
}
