//! `hashlab run --against`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::Outcome;
use super::compare::percentage;
use super::keys::ReadArgs;
use super::selection::Selection;
use crate::suite::Suite;

const HEADING: &str = "Regression gate";

// Clap would show a doc comment as help.
#[derive(clap::Args)]
#[group(id = "gate")]
pub(super) struct Args {
    /// Set this build against an earlier build of the same program, and write against.json
    #[arg(long, value_name = "PROGRAM", conflicts_with = "simulate", help_heading = HEADING)]
    against: Option<PathBuf>,
    /// Exit with status 1 if a case is more than this much slower than in PROGRAM
    #[arg(long, value_name = "PERCENT", requires = "against", value_parser = percentage, allow_negative_numbers = true, help_heading = HEADING)]
    fail_above: Option<f64>,
    #[arg(long, hide = true)]
    gate_worker: bool,
}

impl Args {
    /// Whether `run` is to hand over to [`run`].
    pub(super) fn any_given(&self) -> bool {
        self.against.is_some() || self.gate_worker
    }
}

/// The options of `hashlab run` that the gate shares.
#[expect(dead_code)]
pub(super) struct RunOptions<'a> {
    pub selection: &'a Selection,
    pub keys: Option<&'a Path>,
    pub read: &'a ReadArgs,
    pub core: Option<usize>,
    pub seed: u64,
    pub folder: &'a Path,
}

pub(super) fn run(
    _args: &Args,
    _options: &RunOptions,
    _suite: &Suite,
    _out: &mut dyn Write,
) -> anyhow::Result<Outcome> {
    anyhow::bail!("this build cannot be set against another")
}
