//! Choosing cases, for `run` and `list`.

use anyhow::{Context, ensure};
use regex_lite::Regex;

use crate::suite::cases::{Comparison, Plan, Profile};
use crate::suite::measure::machine;
use crate::suite::results::Machine;

#[derive(clap::Args)]
pub(super) struct Selection {
    /// A regular expression over case ids, which `hashlab list` prints
    pub filter: Option<String>,
    /// How much to measure
    #[arg(long, value_enum, default_value_t)]
    pub profile: Profile,
}

/// The test that a FILTER argument stands for.
pub(super) fn matcher(filter: Option<&str>) -> anyhow::Result<impl Fn(&str) -> bool + use<>> {
    let filter = filter.unwrap_or_default();
    let pattern = Regex::new(filter)
        .with_context(|| format!("the filter {filter:?} is not a regular expression"))?;
    Ok(move |id: &str| pattern.is_match(id))
}

pub(super) fn plan(profile: Profile, seed: u64, machine: &Machine) -> Plan {
    Plan::new(profile, seed, machine, machine::available_memory)
}

impl Selection {
    /// Keeps the cases that match. It is an error if none does.
    pub(super) fn narrow(
        &self,
        mut comparisons: Vec<Comparison>,
    ) -> anyhow::Result<Vec<Comparison>> {
        let matches = matcher(self.filter.as_deref())?;
        let example = comparisons
            .iter()
            .rev()
            .find_map(|comparison| Some(comparison.id(comparison.cases.first()?)));
        comparisons
            .iter_mut()
            .for_each(|comparison| comparison.retain(&matches));
        comparisons.retain(|comparison| !comparison.cases.is_empty());
        ensure!(
            !comparisons.is_empty(),
            "the filter {:?} matches no case of the {} profile; ids look like {}, and `hashlab list` prints them",
            self.filter.as_deref().unwrap_or_default(),
            self.profile.name(),
            example.unwrap_or_default()
        );
        Ok(comparisons)
    }
}
