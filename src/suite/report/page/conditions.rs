//! The machine, the counters and the method.

use maud::{Markup, html};

use super::each_run;
use crate::suite::report::view::View;
use crate::suite::report::words;
use crate::suite::results::{Results, SIMULATION_BLIND_SPOTS};

pub(super) fn in_a_line(results: &Results) -> String {
    let (machine, run) = (&results.machine, &results.run);
    let labelled = |value: &str, label| {
        if value.is_empty() {
            String::new()
        } else {
            format!("{value} {label}")
        }
    };
    let parts = [
        machine.cpu.clone(),
        labelled(&machine.kernel, "kernels"),
        labelled(&run.profile, "profile"),
        run.started.clone(),
    ];
    parts
        .into_iter()
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join(", ")
}

pub(super) fn counters(views: &[View]) -> Markup {
    each_run(views, |view| {
        let results = view.results;
        html! {
            @if let Some(note) = &results.run.counter_note { p { (note) } }
            @if results.measurements.iter().any(|case| !case.simulated.is_empty()) {
                p.notice { "Simulated counts come from a model. " (SIMULATION_BLIND_SPOTS) }
            }
            table { @for (name, meaning) in &results.run.counter_labels { tr { th { (name) } td { (meaning) } } } }
        }
    })
}

pub(super) fn machines(views: &[View]) -> Markup {
    each_run(views, |view| {
        html! { table { @for (name, value) in facts(view.results).iter().filter(|(_, value)| !value.is_empty()) { tr { th { (name) } td { (value) } } } } }
    })
}

fn facts(results: &Results) -> Vec<(&str, String)> {
    let Results {
        machine,
        build,
        run,
        ..
    } = results;
    let size = |bytes: Option<u64>| bytes.map_or("unknown".to_owned(), words::bytes);
    let baselines: Vec<String> = build
        .baselines
        .iter()
        .map(|(name, version)| format!("{name} {version}"))
        .collect();
    let mut facts = vec![
        (
            "CPU",
            format!(
                "{} ({}, {} logical cores)",
                machine.cpu, machine.arch, machine.logical_cores
            ),
        ),
        (
            "L1d, L2, L3",
            [machine.l1d_bytes, machine.l2_bytes, machine.l3_bytes]
                .map(size)
                .join(", "),
        ),
        ("Memory", size(machine.memory_bytes)),
        (
            "Pages",
            format!(
                "{}; huge pages: {}",
                size(machine.page_bytes),
                machine
                    .huge_page_bytes
                    .map_or("none".to_owned(), words::bytes)
            ),
        ),
        ("System", machine.os.clone()),
        ("Kernels", machine.kernel.clone()),
        ("hashlab", build.hashlab.clone()),
        ("Compiler", build.rustc.clone()),
        ("Flags", build.flags.join(" ")),
        ("Baselines", baselines.join(", ")),
        (
            "ahash",
            if build.ahash_uses_aes {
                "compiled for AES instructions"
            } else {
                "compiled without AES instructions, as in a default build"
            }
            .to_owned(),
        ),
        (
            "Run",
            format!(
                "{} {}, seed {}, {} s",
                run.command, run.profile, run.seed, run.seconds
            ),
        ),
        ("Filter", run.filter.clone().unwrap_or_default()),
        (
            "Core",
            run.core
                .map_or("not pinned".to_owned(), |core| format!("pinned to {core}")),
        ),
        (
            "Samples",
            if run.interleaved {
                "interleaved, so ratios are paired"
            } else {
                "not interleaved, so ratios are unpaired"
            }
            .to_owned(),
        ),
    ];
    facts.extend(
        machine
            .settings
            .iter()
            .map(|(name, state)| (name.as_str(), state.clone())),
    );
    facts
}

pub(super) fn method() -> Markup {
    html! {
        ul {
            li { "hashlab's authors wrote some of the contenders, and also the referee. Losses are computed and shown as wins are." }
            li { "Every timed sample is checked. A table's answers must add up to a checksum worked out from the keys alone. A wrong answer gets no time." }
            li { "Under " code { "hashlab run" } " the contenders of a comparison take turns, in rotating order, on one core. A ratio is the median over rounds, and one whose interval includes 1 is a tie. No sample is discarded." }
            li { "Each sample of lookups gets fresh queries, after an untimed warm-up. Every lookup reads its value. Set-up and drop are outside the clock." }
            li { "hashbrown gets reserved capacity and the same pages as our tables; hashbrown-default is the map as shipped. It has no batch call, so names with \"batch\" compare two interfaces as well as two tables." }
            li { "The yardsticks are not competitors: copy and one-line-floor show the limit, and names ending in -again show the noise." }
        }
    }
}
