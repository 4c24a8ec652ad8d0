//! The experiments on guarantees as text: a line for each, or for each of their checks.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::text::{COLUMNS, DIM, print_heading, wrap};
use crate::cli::Outcome;
use crate::suite::results::{Check, Experiment, Verdict};
use crate::suite::verify::FALSE_ALARM_RATE;

const VERDICT_COLUMNS: usize = "expected failure".len();

fn label(verdict: Verdict) -> (Style, &'static str) {
    match verdict {
        Verdict::Holds => (AnsiColor::Green.on_default(), "holds"),
        Verdict::ExpectedFailure => (AnsiColor::Yellow.on_default(), "expected failure"),
        Verdict::NoProvenBound => (AnsiColor::Cyan.on_default(), "no proven bound"),
        Verdict::Broken => (AnsiColor::Red.on_default().bold(), "BROKEN"),
        Verdict::Passes => (AnsiColor::Green.on_default(), "passes"),
        Verdict::Weak => (AnsiColor::Yellow.on_default(), "weak"),
    }
}

fn print_check(check: &Check, out: &mut dyn Write) -> io::Result<()> {
    let (style, mut verdict) = label(check.verdict);
    let pieces = [
        format!("{}:", check.claim),
        format!("observed {};", check.observed),
        format!("bound {}", check.bound),
    ];
    for line in wrap(
        pieces.iter().map(String::as_str),
        COLUMNS - VERDICT_COLUMNS - 6,
    ) {
        writeln!(
            out,
            "    {style}{verdict:VERDICT_COLUMNS$}{style:#}  {line}"
        )?;
        verdict = "";
    }
    Ok(())
}

/// Prints the verdict in a line. With `all`, or where a check is broken, it prints the claim, the
/// observed value and the bound of each such check, under its subject.
pub(super) fn print(experiment: &Experiment, all: bool, out: &mut dyn Write) -> io::Result<()> {
    let shown: Vec<&Check> = (experiment.checks.iter())
        .filter(|check| all || check.verdict == Verdict::Broken)
        .collect();
    if shown.is_empty() {
        let has = |verdict: &Verdict| {
            experiment
                .checks
                .iter()
                .any(|check| check.verdict == *verdict)
        };
        let verdict = [Verdict::Holds, Verdict::ExpectedFailure]
            .into_iter()
            .find(has);
        let (style, verdict) = label(verdict.unwrap_or(Verdict::NoProvenBound));
        return writeln!(
            out,
            "{style}{verdict:VERDICT_COLUMNS$}{style:#}  {}  {DIM}{}{DIM:#}",
            experiment.title, experiment.id
        );
    }
    print_heading(
        &experiment.title,
        &experiment.id,
        &experiment.explanation,
        out,
    )?;
    for checks in shown.chunk_by(|a, b| a.subject == b.subject) {
        writeln!(out, "  {}", checks[0].subject)?;
        checks
            .iter()
            .try_for_each(|check| print_check(check, out))?;
    }
    writeln!(out)
}

/// Prints the tally, and names the experiments in which something is broken.
pub(super) fn conclude(experiments: &[Experiment], out: &mut dyn Write) -> io::Result<Outcome> {
    let count = |experiment: &Experiment, verdict| {
        experiment
            .checks
            .iter()
            .filter(|check| check.verdict == verdict)
            .count()
    };
    let total = |verdict| {
        experiments
            .iter()
            .map(|experiment| count(experiment, verdict))
            .sum::<usize>()
    };
    writeln!(
        out,
        "Checks that hold: {}. Expected failures: {}. No proven bound: {}. Broken: {}.",
        total(Verdict::Holds),
        total(Verdict::ExpectedFailure),
        total(Verdict::NoProvenBound),
        total(Verdict::Broken),
    )?;
    if total(Verdict::ExpectedFailure) > 0 {
        writeln!(
            out,
            "An expected failure is one that the theory predicts, and is no fault."
        )?;
    }
    writeln!(
        out,
        "Given the checks' allowances, sound code raises a false alarm with probability below \
         {FALSE_ALARM_RATE:e}."
    )?;
    let (style, verdict) = label(Verdict::Broken);
    let mut outcome = Outcome::Success;
    for experiment in experiments
        .iter()
        .filter(|experiment| count(experiment, Verdict::Broken) > 0)
    {
        writeln!(out, "{style}{verdict}{style:#}  {}", experiment.id)?;
        outcome = Outcome::Failure;
    }
    Ok(outcome)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::suite::verify::testing::{DROPPED_BYTE, SOUND, examine};

    fn shown(experiment: Experiment, all: bool) -> (Outcome, String) {
        let mut out = anstream::StripStream::new(Vec::new());
        print(&experiment, all, &mut out).unwrap();
        let outcome = conclude(&[experiment], &mut out).unwrap();
        (outcome, String::from_utf8(out.into_inner()).unwrap())
    }

    #[test]
    fn a_broken_family_fails_the_command() {
        let (outcome, text) = shown(examine(DROPPED_BYTE), false);
        assert_eq!(outcome, Outcome::Failure);
        assert!(
            text.contains("observed") && !text.contains("  holds"),
            "{text}"
        );
        assert!(text.ends_with("BROKEN  verify/test\n"), "{text}");
    }

    #[test]
    fn a_sound_family_succeeds_within_the_columns() {
        let (outcome, text) = shown(examine(SOUND), true);
        assert_eq!(outcome, Outcome::Success);
        assert!(text.contains("Broken: 0."), "{text}");
        assert!(
            text.lines().all(|line| line.chars().count() <= COLUMNS),
            "{text}"
        );
    }
}
