//! The match-ups that the project is judged by, whoever wins them.

use super::view::{Group, View};
use super::words;
use crate::suite::results::stats::Estimate;

pub(crate) struct Headline {
    /// The workload and its setting.
    pub case: String,
    pub ours: &'static str,
    pub rival: &'static str,
    pub ns: [f64; 2],
    pub speed_up: Estimate,
}

#[derive(Clone, Copy)]
enum Setting {
    Parameters(&'static str),
    /// The first size of at least 20 million.
    Large,
}

const LARGE: Setting = Setting::Large;
const IN_L1: Setting = Setting::Parameters("n=1024");
const IN_L2: Setting = Setting::Parameters("n=20000");
const LONG: Setting = Setting::Parameters("len=16384");
const HASHBROWN: &str = "hashbrown-foldhash";
const POLYMUR: &str = "polymur-hash";

/// Area, workload, setting, ours and the rival.
#[rustfmt::skip]
const MATCH_UPS: &[(&str, &str, Setting, &str, &str)] = &[
    ("table", "get-hit", LARGE, "cuckoo-batch", HASHBROWN),
    ("table", "get-half", LARGE, "cuckoo-batch", HASHBROWN),
    ("table", "get-miss", LARGE, "cuckoo-batch", HASHBROWN),
    ("table", "get-hit", LARGE, "cuckoo-batch-avx2", HASHBROWN),
    ("table", "get-hit", LARGE, "cuckoo-batch-portable", HASHBROWN),
    ("table", "get-hit", LARGE, "cuckoo-batch", "ptr-hash-batch"),
    ("table", "get-hit", LARGE, "cuckoo-batch", "one-line-floor"),
    ("table", "get-hit", LARGE, "fks-batch", HASHBROWN),
    ("table", "get-hit", LARGE, "cuckoo", HASHBROWN),
    ("table", "get-miss", LARGE, "cuckoo", HASHBROWN),
    ("table", "get-dependent", LARGE, "cuckoo", HASHBROWN),
    ("table", "insert-reserved", LARGE, "cuckoo-batch", HASHBROWN),
    ("table", "insert-reserved", LARGE, "cuckoo", HASHBROWN),
    ("table", "get-hit", IN_L2, "cuckoo-batch", HASHBROWN),
    ("table", "get-half", IN_L2, "cuckoo-batch", HASHBROWN),
    ("table", "get-hit", IN_L2, "cuckoo", HASHBROWN),
    ("table", "insert-reserved", IN_L2, "cuckoo", HASHBROWN),
    ("table", "churn", IN_L2, "cuckoo", HASHBROWN),
    ("hash", "batch", IN_L1, "tabulation", "ahash"),
    ("hash", "batch", IN_L1, "tabulation", "foldhash"),
    ("hash", "batch", IN_L1, "tabulation-portable", "ahash"),
    ("hash", "batch", IN_L1, "multiply-mod-prime", "ahash"),
    ("hash", "batch", IN_L1, "multiply-mod-prime", "foldhash"),
    ("hash", "batch", IN_L1, "multiply-mod-prime-avx2", "ahash"),
    ("hash", "batch", IN_L1, "multiply-mod-prime-portable", "ahash"),
    ("hash", "single", IN_L1, "tabulation", "foldhash"),
    ("string", "hash", LONG, "string-polynomial", POLYMUR),
    ("string", "hash", LONG, "string-polynomial-avx2", POLYMUR),
    ("string", "hash", LONG, "string-polynomial-portable", POLYMUR),
    ("string", "hash", LONG, "string-polynomial", "foldhash"),
    ("string", "hash", Setting::Parameters("len=8"), "string-polynomial", POLYMUR),
    ("string", "hash", Setting::Parameters("len=32"), "string-polynomial", POLYMUR),
    ("string", "hash", Setting::Parameters("len=8-32"), "string-polynomial", POLYMUR),
];

/// Those that the run measured.
pub(crate) fn headlines(view: &View) -> Vec<Headline> {
    let headline = |(area, workload, setting, ours, rival)| {
        let fits = |group: &&Group| match setting {
            Setting::Parameters(parameters) => group.case.parameters == parameters,
            Setting::Large => group.size() >= 2e7,
        };
        let key_sets = ["u64-random", "bytes-random", "bytes-mixed"].into_iter();
        let group = key_sets
            .flat_map(|keys| view.by_size(area, workload, keys))
            .find(fits)?;
        let entries = [group.entry(ours)?, group.entry(rival)?];
        Some(Headline {
            case: format!(
                "{}, {}",
                words::workload(group),
                words::setting(group).replace("u64-random ", "")
            ),
            ours,
            rival,
            ns: entries.map(|entry| entry.measurement.ns_per_op),
            speed_up: view.speed_up(entries[0], entries[1]),
        })
    };
    MATCH_UPS.iter().copied().filter_map(headline).collect()
}
