//! `hashlab verify`: each guarantee, and the quality of each hasher, tested by experiment.

mod quality;

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use anstyle::{AnsiColor, Style};
use anyhow::ensure;

use super::Outcome;
use super::output::{DEFAULT_FOLDER, Folder};
use super::progress::{catch_interrupts, interrupted};
use super::selection::matcher;
use crate::suite::Suite;
use crate::suite::measure::session::blank_results;
use crate::suite::results::{Check, Experiment, Run, Verdict};
use crate::suite::verify::quality::{QualityTest, TESTS, TestedHasher, every_hasher};
use crate::suite::verify::{self, Effort, FALSE_ALARM_RATE};

const EXAMPLES: &str = "\
Examples:
  hashlab verify                        every guarantee, in under a minute
  hashlab verify 'F6|T5' --seed 7       tabulation and linear probing, with other draws
  hashlab verify quality                how random each hasher looks, in under a minute
  hashlab verify quality --hasher fnv   the same for one hasher";

/// Test each guarantee, or each hasher's quality, by experiment, and write a report
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A regular expression over experiment ids, such as verify/F6/tabulation-independence or
    /// verify/quality/avalanche [default: all but those of quality]
    filter: Option<String>,
    /// Test the quality of this hasher only; may be repeated
    #[arg(long = "hasher", value_name = "NAME")]
    hashers: Vec<String>,
    /// The seed of every draw
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// The folder for the report and the results
    #[arg(long, value_name = "DIR", default_value = DEFAULT_FOLDER)]
    out: PathBuf,
}

impl Args {
    /// The ids of the experiments to run.
    fn selected(&self) -> anyhow::Result<Vec<String>> {
        let filter = self.filter.as_deref();
        let matches = matcher(filter)?;
        let mut ids = Vec::new();
        if self.hashers.is_empty() {
            ids.extend(verify::ids().into_iter().map(String::from));
        }
        if filter.is_some() || !self.hashers.is_empty() {
            ids.extend(TESTS.iter().map(QualityTest::id));
        }
        ensure!(
            ids.iter().any(|id| matches(id)),
            "the filter {:?} matches no experiment{}; they are:\n{}",
            filter.unwrap_or_default(),
            if self.hashers.is_empty() {
                ""
            } else {
                " that takes --hasher"
            },
            ids.join("\n")
        );
        ids.retain(|id| matches(id));
        Ok(ids)
    }

    fn chosen_hashers(&self, suite: &Suite) -> anyhow::Result<Vec<TestedHasher>> {
        let mut hashers = every_hasher(suite.roster()?);
        let known: Vec<&str> = hashers.iter().map(|hasher| &*hasher.name).collect();
        for name in &self.hashers {
            ensure!(
                known.contains(&&**name),
                "no hasher is named {name:?}; they are: {}",
                known.join(", ")
            );
        }
        hashers.retain(|hasher| self.hashers.is_empty() || self.hashers.contains(&hasher.name));
        Ok(hashers)
    }
}

pub(super) fn run(args: &Args, suite: &Suite, out: &mut dyn Write) -> anyhow::Result<Outcome> {
    let (ids, hashers) = (args.selected()?, args.chosen_hashers(suite)?);
    let selected = |id: &str| ids.iter().any(|chosen| chosen == id);
    let folder = Folder::prepare(&args.out)?;
    let mut results = blank_results(Run {
        command: "verify".to_owned(),
        filter: args.filter.clone(),
        seed: args.seed,
        ..Run::default()
    });
    catch_interrupts();
    let (start, mut printed) = (Instant::now(), Ok(()));
    let mut pending = verify::run(&selected, args.seed, Effort::Full);
    while printed.is_ok()
        && !interrupted()
        && let Some(experiment) = pending.next()
    {
        printed = print(&experiment, out);
        results.experiments.push(experiment);
    }
    let (guarantees, mut cards) = (results.experiments.len(), Vec::new());
    let mut pending = verify::quality::run(&hashers, &selected, args.seed, Effort::Full);
    while printed.is_ok()
        && !interrupted()
        && let Some(card) = pending.next()
    {
        printed = quality::print(&card, out);
        results.experiments.push(card.experiment());
        cards.push(card);
    }
    results.run.seconds = start.elapsed().as_secs_f64().round();
    results.run.interrupted = printed.is_err() || interrupted();
    results.save(folder.path())?;
    printed?;
    quality::conclude(&cards, out)?;
    let outcome = match guarantees {
        0 => Outcome::Success,
        _ => conclude(&results.experiments[..guarantees], out)?,
    };
    if args.filter.is_none() && args.hashers.is_empty() {
        writeln!(
            out,
            "`hashlab verify quality` tests how random each hasher looks."
        )?;
    }
    folder.report(&[results], out)?;
    Ok(if interrupted() && outcome == Outcome::Success {
        Outcome::Interrupted
    } else {
        outcome
    })
}

const COLUMNS: usize = 100;
const VERDICT_COLUMNS: usize = "expected failure".len();
const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();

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

/// Joins pieces into lines of at most `width` characters, without breaking any piece.
fn wrap<'a>(pieces: impl IntoIterator<Item = &'a str>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if line.chars().count() + piece.chars().count() < width => {
                line.push(' ');
                line.push_str(piece);
            }
            _ => lines.push(piece.into()),
        }
    }
    lines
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

fn print_heading(title: &str, id: &str, explanation: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{BOLD}{title}{BOLD:#}  {DIM}{id}{DIM:#}")?;
    let lines = wrap(explanation.split_whitespace(), COLUMNS);
    lines
        .iter()
        .try_for_each(|line| writeln!(out, "{DIM}{line}{DIM:#}"))
}

/// Prints each check's verdict, claim, observed value and bound, under its subject.
fn print(experiment: &Experiment, out: &mut dyn Write) -> io::Result<()> {
    print_heading(
        &experiment.title,
        &experiment.id,
        &experiment.explanation,
        out,
    )?;
    for checks in experiment.checks.chunk_by(|a, b| a.subject == b.subject) {
        writeln!(out, "  {}", checks[0].subject)?;
        checks
            .iter()
            .try_for_each(|check| print_check(check, out))?;
    }
    writeln!(out)
}

/// Prints the tally, and names the experiments in which something is broken.
fn conclude(experiments: &[Experiment], out: &mut dyn Write) -> io::Result<Outcome> {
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
    writeln!(
        out,
        "Given the marked allowances, sound code raises a false alarm with probability below \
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

    fn shown(experiment: Experiment) -> (Outcome, String) {
        let mut out = anstream::StripStream::new(Vec::new());
        print(&experiment, &mut out).unwrap();
        let outcome = conclude(&[experiment], &mut out).unwrap();
        (outcome, String::from_utf8(out.into_inner()).unwrap())
    }

    #[test]
    fn a_broken_family_fails_the_command() {
        let (outcome, text) = shown(examine(DROPPED_BYTE));
        assert_eq!(outcome, Outcome::Failure);
        assert!(text.ends_with("BROKEN  verify/test\n"), "{text}");
    }

    #[test]
    fn a_sound_family_succeeds_within_the_columns() {
        let (outcome, text) = shown(examine(SOUND));
        assert_eq!(outcome, Outcome::Success);
        assert!(text.contains("Broken: 0."), "{text}");
        assert!(
            text.lines().all(|line| line.chars().count() <= COLUMNS),
            "{text}"
        );
    }
}
