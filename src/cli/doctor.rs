//! `hashlab doctor`.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::Outcome;
use crate::cpu::{self, Kernel, Level};
use crate::suite::machine::{self, build, environment, pinning, topology};
use crate::suite::measure::counters::Counters;
use crate::suite::measure::simulate;
use crate::suite::results::Machine;

const HEADING: Style = Style::new().bold();
const ADVICE: Style = AnsiColor::Yellow.on_default();
const NAME_WIDTH: usize = 26;

const EXAMPLES: &str = "\
Examples:
  hashlab doctor
  HASHLAB_KERNEL=avx2 hashlab doctor    see the effect of a cap
  taskset -c 3 hashlab doctor           examine core 3

It suggests fixes and changes no setting.";

/// Describe the CPU, caches, chosen kernels and prefetching, counters and sources of noise
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {}

pub(super) fn run(_: &Args, out: &mut dyn Write) -> anyhow::Result<Outcome> {
    let cap = Level::cap().map_err(anyhow::Error::msg)?;
    let allowed = topology::core_list(&pinning::allowed_cores());
    // Pinned as a run would be, so that everything below describes the core that it would use.
    let pinning = pinning::pin(None)?;
    let cores = match pinning.core {
        Some(core) => format!("allowed: {allowed}; a run pins to core {core}"),
        None => "unpinned".into(),
    };
    let machine = machine::describe();
    write_machine(out, &machine, &cores)?;
    advise(out, pinning.warning.as_deref())?;
    write_choices(out, &machine, cap)?;
    write_build(out)?;
    write_counters(out)?;
    writeln!(out, "\n{HEADING}Sources of noise{HEADING:#}")?;
    for finding in environment::findings() {
        row(
            out,
            finding.name,
            finding
                .state
                .as_deref()
                .unwrap_or("not exposed by this system"),
        )?;
        advise(out, finding.fix.as_deref())?;
    }
    Ok(Outcome::Success)
}

fn row(out: &mut dyn Write, name: &str, state: &str) -> io::Result<()> {
    writeln!(out, "  {name:NAME_WIDTH$}{state}")
}

fn advise(out: &mut dyn Write, advice: Option<&str>) -> io::Result<()> {
    advice.map_or(Ok(()), |advice| {
        row(out, "", &format!("{ADVICE}-> {advice}{ADVICE:#}"))
    })
}

fn size(bytes: Option<u64>) -> String {
    let Some(bytes) = bytes else {
        return "unknown".into();
    };
    let (unit, shift) = match bytes {
        ..0x10_0000 => ("KiB", 10),
        0x10_0000..0x4000_0000 => ("MiB", 20),
        _ => ("GiB", 30),
    };
    format!(
        "{} {unit}",
        (bytes as f64 / f64::from(1 << shift) * 100.0).round() / 100.0
    )
}

fn write_machine(out: &mut dyn Write, machine: &Machine, cores: &str) -> io::Result<()> {
    let [l1d, l2, l3] = [machine.l1d_bytes, machine.l2_bytes, machine.l3_bytes].map(size);
    let [total, available] = [machine.memory_bytes, machine::available_memory()].map(size);
    let huge = machine
        .huge_page_bytes
        .map_or("none".into(), |bytes| size(Some(bytes)));

    writeln!(out, "{HEADING}Machine{HEADING:#}")?;
    row(out, "CPU", &machine.cpu)?;
    row(
        out,
        "system",
        &format!("{} on {}", machine.os, machine.arch),
    )?;
    row(out, "caches", &format!("L1d {l1d}, L2 {l2}, L3 {l3}"))?;
    advise(out, machine::assumed_caches(machine).as_deref())?;
    row(out, "memory", &format!("{total}, {available} available"))?;
    row(
        out,
        "pages",
        &format!("{}, huge: {huge}", size(machine.page_bytes)),
    )?;
    row(
        out,
        "cores",
        &format!("{} ({cores})", machine.logical_cores),
    )
}

fn write_choices(out: &mut dyn Write, machine: &Machine, cap: Option<Level>) -> io::Result<()> {
    let available: Vec<_> = Kernel::available()
        .map(|kernel| kernel.level().name())
        .collect();
    let cap = cap
        .map(|cap| format!("; HASHLAB_KERNEL caps them at {}", cap.name()))
        .unwrap_or_default();
    let kernels = format!(
        "{} in use (available: {}{cap})",
        machine.kernel,
        available.join(", ")
    );
    let caches = cpu::caches();
    let [l2, l3] = [(2, caches.l2), (3, caches.l3)].map(|(level, bytes)| {
        let source = match [level, 2].map(cpu::detected_cache_bytes) {
            [Some(_), _] => "",
            [None, Some(_)] => " (there is none, so L2 stands in)",
            [None, None] => " (assumed)",
        };
        format!("L{level} {}{source}", size(Some(bytes as u64)))
    });
    let mut rows = vec![("kernels", kernels), ("tuned for", format!("{l2}, {l3}"))];
    let choices = machine.choices.iter();
    rows.extend(choices.map(|(name, choice)| (name.as_str(), choice.clone())));
    let width = rows
        .iter()
        .map(|(name, _)| name.len() + 2)
        .fold(NAME_WIDTH, usize::max);

    writeln!(out, "\n{HEADING}What the library chose{HEADING:#}")?;
    rows.iter()
        .try_for_each(|(name, choice)| writeln!(out, "  {name:width$}{choice}"))
}

fn write_build(out: &mut dyn Write) -> io::Result<()> {
    let build = build::describe();
    let baselines: Vec<_> = build
        .baselines
        .iter()
        .map(|(name, version)| format!("{name} {version}"))
        .collect();
    writeln!(out, "\n{HEADING}Build{HEADING:#}")?;
    row(out, "compiler", &format!("rustc {}", build.rustc))?;
    row(out, "flags", &build.flags.join(" "))?;
    row(out, "features", &build.features.join(", "))?;
    row(out, "baselines", &baselines.join(", "))?;
    row(
        out,
        "ahash",
        if build.ahash_uses_aes {
            "AES"
        } else {
            "fallback, without AES"
        },
    )?;
    let could_use_aes = cfg!(target_arch = "x86_64") && !build.ahash_uses_aes;
    advise(
        out,
        could_use_aes
            .then_some("to measure it with AES, build with RUSTFLAGS=\"-C target-cpu=native\""),
    )
}

fn write_counters(out: &mut dyn Write) -> io::Result<()> {
    let counters = Counters::open();
    let note = counters.note();
    writeln!(out, "\n{HEADING}Counters{HEADING:#}")?;
    row(
        out,
        "hardware",
        if note.is_none() {
            "available"
        } else {
            "unavailable"
        },
    )?;
    advise(out, note.as_deref())?;
    advise(out, counters.warning().as_deref())?;
    for (name, label) in counters.labels() {
        row(out, &name, &label)?;
    }
    let missing = simulate::check_installed()
        .err()
        .map(|error| error.to_string());
    row(
        out,
        "Valgrind",
        if missing.is_none() {
            "installed"
        } else {
            "not installed"
        },
    )?;
    advise(out, missing.as_deref())
}
