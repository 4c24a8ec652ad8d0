//! The machine, the counters and the method.

use maud::{Markup, html};

use crate::suite::report::words;
use crate::suite::results::{Results, SIMULATION_BLIND_SPOTS, names};

pub(super) fn counters(results: &Results) -> Markup {
    html! {
        @if let Some(note) = &results.run.counter_note { p { (note) } }
        @if results.measurements.iter().any(|case| !case.simulated.is_empty()) {
            p.notice { "Simulated counts come from a model. " (SIMULATION_BLIND_SPOTS) }
        }
        table { @for (name, meaning) in &results.run.counter_labels { tr { th { (name) } td { (meaning) } } } }
    }
}

pub(super) fn machine(results: &Results) -> Markup {
    let choices = &results.machine.choices;
    html! {
        table { @for (name, value) in facts(results).iter().filter(|(_, value)| !value.is_empty()) { tr { th { (name) } td { (value) } } } }
        @if !choices.is_empty() {
            h4 { "The kernels and prefetch strategies that the library chose for this CPU" }
            table { @for (operation, choice) in choices { tr { th { (operation) } td { (choice) } } } }
        }
    }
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
        ("Features", build.features.join(", ")),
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
            li { "Under " code { "hashlab run" } " the contenders of a comparison take turns on one core. A speed-up is the other's time over this one's, as the median over rounds. No sample is discarded." }
            li { "A speed-up is a tie if its interval includes 1, or if it is within the noise floor: the difference that nine twins in ten stay within." }
            li { "Single calls, batch calls and tables that never change are judged apart. In the grids our fastest of a kind meets the fastest rival that asks no more of a program." }
            li { "A neighbour on a shared host slows some code more than other code. A fixed loop beside each round tells quiet rounds from busy ones, and a table's note gives both where they differ." }
            li { "Each sample of lookups gets fresh queries, after an untimed warm-up. Every lookup reads its value. Set-up and drop are outside the clock." }
            li { "Whole programs run on each map as shipped. In the tight loops hashbrown gets reserved capacity and the same pages as our tables; " (names::HASHBROWN_AS_SHIPPED) " is the map as shipped. It has no batch call, so " (names::HASHBROWN_PREFETCH) " adds one by hand." }
            li { "The yardsticks are not ranked: " (names::COPY) " and " (names::FLOOR) " show the limit, and names ending in " (names::TWIN_SUFFIX) " are twins, which show the noise." }
        }
    }
}
