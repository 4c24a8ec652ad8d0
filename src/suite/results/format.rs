//! The contents of `results.json`, described for users in `docs/results-format.md`.
//!
//! A stored file must open in every later release. A new field therefore needs a default, and any
//! other change needs a new format number and a migration.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// The format that this release writes.
pub(crate) const FORMAT: u32 = 1;

/// What to say beside every simulated count.
pub(crate) const SIMULATION_BLIND_SPOTS: &str = "Valgrind ignores prefetches, so a miss that a batch call hides still counts. \
    It hides AVX-512, so the AVX2 kernels run. It models two cache levels and a simple branch \
    predictor, and no TLB or out-of-order execution.";

/// Event name to count per operation. An event that was not measured is absent.
pub(crate) type Counts = BTreeMap<String, f64>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Results {
    pub format: u32,
    pub machine: Machine,
    #[serde(default)]
    pub build: Build,
    #[serde(default)]
    pub run: Run,
    /// What each contender's name stands for.
    #[serde(default)]
    pub contenders: BTreeMap<String, Contender>,
    pub measurements: Vec<Measurement>,
    #[serde(default)]
    pub unmeasured: Vec<Unmeasured>,
    #[serde(default)]
    pub experiments: Vec<Experiment>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub key_file: Option<KeyFileSummary>,
}

impl Results {
    /// Whether there is a wrong answer or a broken guarantee.
    pub(crate) fn has_failure(&self) -> bool {
        let mut checks = self
            .experiments
            .iter()
            .flat_map(|experiment| &experiment.checks);
        self.unmeasured
            .iter()
            .any(|case| case.reason == Reason::WrongAnswer)
            || checks.any(|check| check.verdict == Verdict::Broken)
    }
}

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
    /// Whether ahash was compiled to use AES instructions or its fallback.
    pub ahash_uses_aes: bool,
    /// Crate name to version.
    pub baselines: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Run {
    /// `run`, `bench` or `verify`.
    pub command: String,
    /// RFC 3339, in UTC.
    pub started: String,
    pub seconds: f64,
    pub profile: String,
    pub filter: Option<String>,
    pub seed: u64,
    /// The core that the run was confirmed to be pinned to.
    pub core: Option<usize>,
    /// Whether contenders took turns, so that equal sample positions form a pair.
    pub interleaved: bool,
    pub interrupted: bool,
    pub warnings: Vec<String>,
    /// Event name to what it counts on this CPU.
    pub counter_labels: BTreeMap<String, String>,
    /// Why there are no hardware counters, if there are none.
    pub counter_note: Option<String>,
}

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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Measurement {
    /// `area/workload/contender/keys/parameters`.
    pub id: String,
    /// The median of `samples`.
    pub ns_per_op: f64,
    /// In the order taken.
    pub samples: Vec<f64>,
    #[serde(default)]
    pub counters: Counts,
    /// Counts from Valgrind's model of a CPU.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub simulated: Counts,
    /// A table's memory divided by its entries.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bytes_per_entry: Option<f64>,
    /// The size of a hash function's own look-up tables.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub table_bytes: Option<u64>,
    /// Samples during which the thread lost its core. They stay in `samples`.
    #[serde(default)]
    pub disturbed_samples: usize,
}

/// A case that has no time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Unmeasured {
    pub id: String,
    pub reason: Reason,
    pub detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Reason {
    WrongAnswer,
    /// Cut off by the time budget, or the table gave up on these keys.
    Degenerate,
    Skipped,
}

/// A guarantee set against experiment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Experiment {
    pub id: String,
    pub title: String,
    /// A sentence or two for a student.
    pub explanation: String,
    pub checks: Vec<Check>,
    #[serde(default)]
    pub charts: Vec<Chart>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Check {
    /// The family or table, and the keys.
    pub subject: String,
    pub claim: String,
    pub bound: String,
    pub observed: String,
    pub verdict: Verdict,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Holds,
    /// The theory predicts a failure, and it came.
    ExpectedFailure,
    /// Nothing is proven, so the value is only reported.
    NoProvenBound,
    Broken,
}

/// Observed against predicted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Chart {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    pub log_x: bool,
    pub log_y: bool,
    pub series: Vec<Series>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Series {
    pub name: String,
    /// A formula or bound rather than an observation.
    pub predicted: bool,
    pub points: Vec<(f64, f64)>,
}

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
