//! The two sides of `run --simulate`: the child under Valgrind, and the parent that reads it.

use std::ffi::OsString;
use std::io::Write;

use anyhow::{Context, ensure};

use super::case::guarded;
use super::simulate;
use crate::suite::cases::Comparison;
use crate::suite::results::Results;

/// Larger tables would take Valgrind minutes each to build.
pub(crate) const MAX_ENTRIES: usize = 1 << 20;

/// Starts the child's lines, to tell them from whatever a contender prints.
const PREFIX: &str = "counted ";

pub(crate) fn is_small_enough(comparison: &Comparison) -> bool {
    comparison.entries <= MAX_ENTRIES
}

/// Runs one sample of each case in a counted region, and writes a line for each region.
pub(crate) fn child(comparisons: Vec<Comparison>, out: &mut dyn Write) -> std::io::Result<()> {
    for comparison in comparisons.into_iter().filter(is_small_enough) {
        for case in &comparison.cases {
            let Ok(mut sampler) = guarded(|| {
                (case.set_up)().and_then(|mut sampler| sampler.prepare().map(|()| sampler))
            }) else {
                continue;
            };
            let mut answer = Ok(0);
            simulate::counted_region(&mut || {
                answer = guarded(|| sampler.run());
                0
            });
            let right = guarded(|| sampler.check(answer?)).is_ok();
            writeln!(
                out,
                "{PREFIX}{} {}",
                if right { comparison.ops } else { 0 },
                comparison.id(case)
            )?;
        }
    }
    Ok(())
}

/// Runs the child, and stores its counts with the measurements of the same id.
pub(crate) fn add_counts(child_args: &[OsString], results: &mut Results) -> anyhow::Result<()> {
    let simulation = simulate::run(child_args, &results.machine)?;
    let lines: Vec<&str> = simulation
        .stdout
        .lines()
        .filter_map(|line| line.strip_prefix(PREFIX))
        .collect();
    ensure!(
        lines.len() == simulation.regions.len(),
        "Valgrind's counts do not line up with the cases"
    );
    for (line, counts) in lines.into_iter().zip(simulation.regions) {
        let (ops, id) = line
            .split_once(' ')
            .context("the simulation's output is damaged")?;
        let ops: f64 = ops.parse()?;
        if let Some(measurement) = results
            .measurements
            .iter_mut()
            .find(|case| case.id == id && ops > 0.0)
        {
            measurement.simulated = counts
                .into_iter()
                .map(|(name, count)| (name, count / ops))
                .collect();
        }
    }
    Ok(())
}
