//! Counts from Valgrind's model of a CPU, for machines without a PMU.

use std::ffi::OsString;
use std::hint::black_box;
use std::process::Command;

use anyhow::{Context, bail, ensure};

use crate::suite::machine::system_files::field;
use crate::suite::results::{Counts, Machine};

/// The symbol of [`counted_region`].
const MARKER: &str = "hashlab_counted_region";

/// Our event names, and the Callgrind events that add up to each.
const EVENTS: [(&str, &[&str]); 4] = [
    ("instructions", &["Ir"]),
    ("l1d-misses", &["D1mr", "D1mw"]),
    ("llc-misses", &["DLmr", "DLmw"]),
    ("branch-misses", &["Bcm", "Bim"]),
];

pub(crate) struct Simulation {
    /// The totals of each call to [`counted_region`], in order.
    pub regions: Vec<Counts>,
    pub stdout: String,
}

/// Calls `f`. Under [`run`], only what happens inside such a call is counted.
#[inline(never)]
// SAFETY: the crate's name keeps the symbol apart from all others. It is fixed because Valgrind's
// demangling varies with its version and the compiler's.
#[unsafe(export_name = "hashlab_counted_region")]
pub(crate) fn counted_region(f: &mut dyn FnMut() -> u64) -> u64 {
    let result = f();
    // Prevents a tail call, and merging with another function of the same shape.
    black_box(MARKER);
    result
}

pub(crate) fn check_installed() -> anyhow::Result<()> {
    let version = Command::new("valgrind").arg("--version").output();
    ensure!(
        version.is_ok_and(|output| output.status.success()),
        "simulation needs Valgrind on the PATH; install it with `sudo apt install valgrind` or your system's equivalent"
    );
    Ok(())
}

/// Runs this program with `child_args` under Callgrind, with caches the size of `machine`'s.
pub(crate) fn run(child_args: &[OsString], machine: &Machine) -> anyhow::Result<Simulation> {
    check_installed()?;
    let folder = tempfile::tempdir().context("cannot make a folder for Valgrind's output")?;
    // Valgrind expands `%` in file names.
    let dumps = folder
        .path()
        .join("dump")
        .to_string_lossy()
        .replace('%', "%%");
    let [l1d, _, last_level] = machine.cache_sizes();
    let output = Command::new("valgrind")
        .args(["--command-line-only=yes", "--tool=callgrind", "--quiet"])
        .args([
            "--cache-sim=yes",
            "--branch-sim=yes",
            "--collect-atstart=no",
        ])
        .arg(format!("--toggle-collect={MARKER}"))
        .arg(format!("--dump-after={MARKER}"))
        .arg(format!("--callgrind-out-file={dumps}"))
        .arg(format!("--I1={}", cache_geometry(32 << 10)))
        .arg(format!("--D1={}", cache_geometry(l1d)))
        .arg(format!("--LL={}", cache_geometry(last_level)))
        .arg(std::env::current_exe().context("cannot find this program's own file")?)
        .args(child_args)
        .output()
        .context("cannot start Valgrind")?;
    if !output.status.success() {
        if cfg!(any(target_feature = "avx512f", target_feature = "sve")) {
            bail!(
                "Valgrind cannot run a build for AVX-512 or SVE; build without target-cpu=native to simulate"
            );
        }
        let stderr = String::from_utf8_lossy(&output.stderr);
        bail!(
            "the simulation ended with {}\n{}",
            output.status,
            stderr.trim_end()
        );
    }
    let regions: Vec<Counts> = (1..)
        .map_while(|call| std::fs::read_to_string(folder.path().join(format!("dump.{call}"))).ok())
        .map(|dump| totals(&dump).context("Valgrind's output is not in the form expected"))
        .collect::<Result<_, _>>()?;
    ensure!(
        !regions.is_empty(),
        "Valgrind counted nothing; it needs a build whose symbols are not stripped"
    );
    Ok(Simulation {
        regions,
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
    })
}

/// `size,ways,line` for about `bytes`. Valgrind demands a power of two for the number of sets.
fn cache_geometry(bytes: u64) -> String {
    const LINE: u64 = 64;
    let lines = bytes.clamp(4 << 10, 1 << 30) / LINE;
    let sets = 1 << (lines / 8).ilog2();
    let ways = lines / sets;
    format!("{},{ways},{LINE}", sets * ways * LINE)
}

fn totals(dump: &str) -> Option<Counts> {
    let names: Vec<&str> = field(dump, "events")?.split_whitespace().collect();
    let values = field(dump, "totals")?
        .split_whitespace()
        .map(|value| value.parse().ok());
    let values: Vec<f64> = values.collect::<Option<_>>()?;
    let count = |event: &&str| {
        let column = names.iter().position(|name| name == event)?;
        // Callgrind leaves out zeroes at the end of a line.
        Some(values.get(column).copied().unwrap_or(0.0))
    };
    let total = |(name, parts): &(&str, &[&str])| {
        Some((
            name.to_string(),
            parts.iter().map(count).sum::<Option<f64>>()?,
        ))
    };
    EVENTS.iter().map(total).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::skip::skip;
    use crate::suite::machine::emulation::emulator;
    use crate::suite::machine::system_files::SystemFiles;

    const LINES: usize = 1 << 16;

    #[test]
    #[ignore = "run under Valgrind by set_up_is_left_out_of_simulated_counts"]
    fn child() {
        let memory = black_box(vec![[1_u64; 8]; LINES]);
        assert_eq!(counted_region(&mut || 7), 7);
        let sum = counted_region(&mut || memory.iter().map(|line| line[0]).sum());
        assert_eq!(sum, LINES as u64);
        black_box(memory.clone());
        assert_eq!(counted_region(&mut || 7), 7);
        println!("emulator: {:?}", emulator(&SystemFiles::real()));
    }

    #[test]
    fn set_up_is_left_out_of_simulated_counts() {
        let cannot_run = emulator(&SystemFiles::real()).is_some()
            || cfg!(any(target_feature = "avx512f", target_feature = "sve"));
        if cannot_run || check_installed().is_err() {
            return skip("Valgrind is missing or cannot run this build");
        }
        let child = format!("{}::child", module_path!().split_once("::").unwrap().1);
        let args = ["--ignored", "--nocapture", "--exact", &child].map(OsString::from);
        let machine = Machine {
            l3_bytes: Some(1 << 20),
            ..Machine::default()
        };
        let simulation = run(&args, &machine).unwrap();
        assert!(simulation.stdout.contains("emulator: Some(\"Valgrind\")"));
        let [before, scan, after] = &simulation.regions[..] else {
            panic!("expected three regions: {:?}", simulation.regions);
        };
        assert!(
            before["instructions"] < 100.0 && after["instructions"] < 100.0,
            "{before:?} {after:?}"
        );
        for misses in ["l1d-misses", "llc-misses"] {
            assert!((scan[misses] / LINES as f64 - 1.0).abs() < 0.01, "{scan:?}");
        }
    }

    #[test]
    fn awkward_cache_sizes_become_ones_that_valgrind_accepts() {
        assert_eq!(cache_geometry(48 << 10), "49152,12,64");
        assert_eq!(cache_geometry(105 << 20), "109051904,13,64");
        assert_eq!(cache_geometry(0), "4096,8,64");
    }

    #[test]
    fn totals_allow_for_omitted_zeroes_but_not_for_missing_events() {
        let counts = totals("events: Ir D1mr D1mw DLmr DLmw Bcm Bim\ntotals: 90 4 3 2").unwrap();
        assert_eq!(EVENTS.map(|(name, _)| counts[name]), [90.0, 7.0, 2.0, 0.0]);
        assert_eq!(totals("events: Ir\ntotals: 90"), None);
    }
}
