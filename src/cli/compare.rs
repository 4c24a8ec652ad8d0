//! `hashlab compare`.

use std::io::Write;

use super::Outcome;

#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn run(_: &Args, _: &mut dyn Write) -> anyhow::Result<Outcome> {
    anyhow::bail!("not implemented yet")
}
