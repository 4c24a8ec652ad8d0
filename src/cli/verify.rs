//! `hashlab verify`: each guarantee, and the quality of each hasher, tested by experiment.

mod guarantees;
mod quality;
mod store;
mod text;

use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::ensure;

use super::Outcome;
use super::output::{DEFAULT_FOLDER, Folder, tell};
use super::progress::{catch_interrupts, interrupted};
use super::selection::matcher;
use crate::suite::Suite;
use crate::suite::measure::session::blank_results;
use crate::suite::results::Run;
use crate::suite::verify::quality::{QualityTest, TESTS, TestedHasher, every_hasher};
use crate::suite::verify::{self, Effort};

const EXAMPLES: &str = "\
Examples:
  hashlab verify                        every guarantee, in under a minute
  hashlab verify 'F6|T5' --seed 7       tabulation and linear probing, with other draws
  hashlab verify tabulation --all       one topic, with every check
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
    /// Print every check and statistic, not only the verdicts and what is broken
    #[arg(long)]
    all: bool,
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
        printed = guarantees::print(&experiment, args.all, out);
        results.experiments.push(experiment);
    }
    let (on_guarantees, mut cards) = (results.experiments.len(), Vec::new());
    let mut pending = verify::quality::run(&hashers, &selected, args.seed, Effort::Full);
    while printed.is_ok()
        && !interrupted()
        && let Some(card) = pending.next()
    {
        if args.all {
            printed = quality::print(&card, out);
        } else {
            tell(format_args!("Tested {}", card.test.id()));
        }
        results.experiments.push(card.experiment());
        cards.push(card);
    }
    results.run.seconds = start.elapsed().as_secs_f64().round();
    let (done, wanted) = (results.experiments.len(), ids.len());
    results.run.interrupted = done < wanted && (printed.is_err() || interrupted());
    let partial = (results.run.interrupted).then(|| {
        format!(
            "{}: it finished {done} of {wanted} experiments",
            store::PARTIAL
        )
    });
    results.run.warnings.extend(partial.clone());
    let guarantees = results.experiments[..on_guarantees].to_vec();
    let stored = match done == 0 && folder.has_earlier_results() {
        true => None,
        false => Some(store::store(results, &folder)?),
    };
    printed?;
    quality::conclude(&cards, out)?;
    let outcome = match on_guarantees {
        0 => Outcome::Success,
        _ => guarantees::conclude(&guarantees, out)?,
    };
    if let Some(partial) = partial {
        writeln!(out, "{partial}.")?;
    }
    if !args.all {
        writeln!(
            out,
            "--all prints every check, and the report has them too."
        )?;
    }
    if args.filter.is_none() && args.hashers.is_empty() {
        writeln!(
            out,
            "`hashlab verify quality` tests how random each hasher looks."
        )?;
    }
    if let Some(results) = stored {
        folder.report(&[results], out)?;
    }
    Ok(if interrupted() && outcome == Outcome::Success {
        Outcome::Interrupted
    } else {
        outcome
    })
}
