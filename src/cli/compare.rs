//! `hashlab compare`.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::PathBuf;

use anstyle::{AnsiColor, Style};

use super::Outcome;
use crate::suite::results::compare::{self, CASES_FOR_SCATTER, Change};
use crate::suite::results::{Reason, Results};

const BAD: Style = AnsiColor::Red.on_default().bold();
const GOOD: Style = AnsiColor::Green.on_default();

const EXAMPLES: &str = "\
Examples:
  hashlab run --out before
  hashlab run --out after
  hashlab compare before/results.json after/results.json
  hashlab compare before after --fail-above 10

Exit status: 1 for a wrong answer in NEW or a slowdown that --fail-above forbids, 2 for bad input.";

/// Show how each case changed between two runs
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The earlier results.json, or its folder
    old: PathBuf,
    /// The later results.json, or its folder
    new: PathBuf,
    /// Exit with status 1 if a case slowed down by more than this and by more than the noise
    #[arg(long, value_name = "PERCENT", value_parser = percentage, allow_negative_numbers = true)]
    fail_above: Option<f64>,
}

pub(super) fn percentage(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse().ok();
    number
        .filter(|number: &f64| number.is_finite() && *number >= 0.0)
        .ok_or("expected a percentage of 0 or more, such as 10")
}

pub(super) fn run(args: &Args, out: &mut dyn Write) -> anyhow::Result<Outcome> {
    let (old, new) = (Results::load(&args.old)?, Results::load(&args.new)?);
    let changes = compare::changes(&old, &new);
    for warning in warnings(&old, &new, changes.len()) {
        eprintln!("warning: {warning}");
    }
    let is_regression = |change: &Change| {
        args.fail_above
            .is_some_and(|limit| change.is_regression(limit))
    };

    write_table(out, &changes, is_regression)?;
    write_one_sided(out, "OLD", &old, &new)?;
    write_one_sided(out, "NEW", &new, &old)?;
    write_summary(out, &changes)?;

    let regressions: Vec<_> = changes
        .iter()
        .filter(|change| is_regression(change))
        .collect();
    for change in &regressions {
        writeln!(
            out,
            "{BAD}regression{BAD:#}: {} {}",
            change.id,
            percent(change.ratio.value)
        )?;
    }
    let wrong: Vec<_> = new
        .unmeasured
        .iter()
        .filter(|case| case.reason == Reason::WrongAnswer)
        .collect();
    for case in &wrong {
        writeln!(
            out,
            "{BAD}wrong answer in NEW{BAD:#}: {}: {}",
            case.id, case.detail
        )?;
    }
    if !regressions.is_empty() || !wrong.is_empty() {
        return Ok(Outcome::Failure);
    }
    if let Some(limit) = args.fail_above {
        anyhow::ensure!(
            !changes.is_empty(),
            "--fail-above has nothing to judge; give both runs the same filter and profile"
        );
        writeln!(out, "No slowdown is beyond both {limit}% and the noise.")?;
    }
    Ok(Outcome::Success)
}

fn warnings(old: &Results, new: &Results, shared_cases: usize) -> Vec<String> {
    let mut warnings = compare::mismatches(old, new);
    for (side, results) in [("OLD", old), ("NEW", new)] {
        if results.machine.emulated {
            warnings.push(format!(
                "{side} ran under an emulator, so its times mean nothing"
            ));
        }
        if results.run.interrupted {
            warnings.push(format!("{side} was interrupted, so it lacks some cases"));
        }
    }
    if shared_cases == 0 {
        warnings.push("the runs have no case in common".into());
    } else if shared_cases < CASES_FOR_SCATTER {
        warnings.push(format!(
            "under {CASES_FOR_SCATTER} shared cases say little about the noise between runs, so the intervals may be too narrow"
        ));
    }
    warnings
}

fn percent(ratio: f64) -> String {
    format!("{:+.1}%", (ratio - 1.0) * 100.0)
}

fn write_table(
    out: &mut dyn Write,
    changes: &[Change],
    is_regression: impl Fn(&Change) -> bool,
) -> io::Result<()> {
    let Some(width) = changes
        .iter()
        .map(|change| change.id.chars().count().max(4))
        .max()
    else {
        return Ok(());
    };
    writeln!(
        out,
        "{:width$}      old ns      new ns    change  interval",
        "case"
    )?;
    for change in changes {
        let Change {
            id,
            old_ns,
            new_ns,
            ratio,
        } = change;
        let (style, verdict) = match ratio.value {
            _ if ratio.is_tie() => (Style::new(), "within noise"),
            _ if is_regression(change) => (BAD, "slower, over the limit"),
            ..1.0 => (GOOD, "faster"),
            _ => (BAD, "slower"),
        };
        let interval = format!("[{}, {}]", percent(ratio.low), percent(ratio.high));
        let shift = percent(ratio.value);
        writeln!(
            out,
            "{id:width$}  {old_ns:10.3}  {new_ns:10.3}  {shift:>8}  {interval:20}  {style}{verdict}{style:#}"
        )?;
    }
    writeln!(out)
}

/// Lists the cases that `own` measured and `other` did not, with the reason if it gave one.
fn write_one_sided(
    out: &mut dyn Write,
    side: &str,
    own: &Results,
    other: &Results,
) -> io::Result<()> {
    let shared: HashSet<_> = other.measurements.iter().map(|case| &case.id).collect();
    let ids: Vec<_> = own
        .measurements
        .iter()
        .map(|case| &case.id)
        .filter(|id| !shared.contains(id))
        .collect();
    if ids.is_empty() {
        return Ok(());
    }
    writeln!(out, "Measured only in {side}:")?;
    for id in ids {
        match other.unmeasured.iter().find(|case| case.id == *id) {
            Some(case) => writeln!(out, "  {id} (in the other run: {})", case.detail)?,
            None => writeln!(out, "  {id}")?,
        }
    }
    writeln!(out)
}

fn write_summary(out: &mut dyn Write, changes: &[Change]) -> io::Result<()> {
    if changes.is_empty() {
        return Ok(());
    }
    let slower = changes
        .iter()
        .filter(|change| change.ratio.low > 1.0)
        .count();
    let faster = changes
        .iter()
        .filter(|change| change.ratio.high < 1.0)
        .count();
    let ties = changes.len() - slower - faster;
    let mean_log = changes
        .iter()
        .map(|change| change.ratio.value.ln())
        .sum::<f64>()
        / changes.len() as f64;
    writeln!(
        out,
        "{slower} slower, {faster} faster, {ties} within noise; geometric mean {}",
        percent(mean_log.exp())
    )
}
