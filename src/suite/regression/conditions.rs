//! Whether two runs can fairly be compared.

use std::collections::BTreeMap;

use crate::suite::results::Results;

/// The ways in which two runs were not made alike, as sentences.
pub(crate) fn mismatches(old: &Results, new: &Results) -> Vec<String> {
    let differences = conditions(old, new).into_iter().zip(conditions(new, old));
    differences
        .filter(|(old, new)| old != new)
        .map(|((subject, aspect, old), (.., new))| {
            format!("the {subject} differ in {aspect}: {old:?}, then {new:?}")
        })
        .collect()
}

fn conditions(results: &Results, other: &Results) -> [(&'static str, &'static str, String); 15] {
    let Results {
        machine,
        build,
        run,
        ..
    } = results;
    let list = |map: &BTreeMap<String, String>| {
        map.iter()
            .map(|(name, value)| format!("{name} {value}"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let sizes = |sizes: &[Option<u64>]| {
        sizes
            .iter()
            .map(|size| size.map_or("none".into(), |size| size.to_string()))
            .collect::<Vec<_>>()
            .join(", ")
    };
    // An earlier release recorded fewer settings, which says nothing about its machine.
    let mut settings = machine.settings.clone();
    settings.retain(|name, _| other.machine.settings.contains_key(name));
    let key_file = results
        .key_file
        .as_ref()
        .map(|file| format!("{} ({} keys)", file.name, file.count));
    [
        (
            "machines",
            "CPU",
            format!(
                "{}, {} x {}",
                machine.cpu, machine.logical_cores, machine.arch
            ),
        ),
        (
            "machines",
            "cache sizes",
            sizes(&[machine.l1d_bytes, machine.l2_bytes, machine.l3_bytes]),
        ),
        (
            "machines",
            "page sizes",
            sizes(&[machine.page_bytes, machine.huge_page_bytes]),
        ),
        ("machines", "operating system", machine.os.clone()),
        ("machines", "kernel level", machine.kernel.clone()),
        ("machines", "settings", list(&settings)),
        ("builds", "hashlab version", build.hashlab.clone()),
        ("builds", "compiler", build.rustc.clone()),
        (
            "builds",
            "optimisation",
            if build.optimised {
                "optimised"
            } else {
                "debug"
            }
            .into(),
        ),
        ("builds", "flags", build.flags.join(" ")),
        ("builds", "baselines", list(&build.baselines)),
        ("runs", "command", run.command.clone()),
        ("runs", "profile", run.profile.clone()),
        ("runs", "seed", run.seed.to_string()),
        ("runs", "key file", key_file.unwrap_or("none".into())),
    ]
}
