//! Choosing cases, for `run` and `list`.

use anyhow::{Context, bail};
use regex_lite::Regex;

use crate::suite::cases::{Comparison, Plan, Profile};
use crate::suite::measure::machine;
use crate::suite::results::{Area, KeyKind, Machine};
use crate::suite::verify::{self, Effort};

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
    // A pasted id must match itself, though some hold a `+`.
    let literal = filter.to_owned();
    Ok(move |id: &str| pattern.is_match(id) || id.contains(&literal))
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
            .filter(|comparison| comparison.workload.area() == Area::Table)
            .find_map(|comparison| Some(comparison.id(comparison.cases.first()?)));
        let on_a_file = comparisons
            .iter()
            .any(|comparison| comparison.keys == KeyKind::File);
        comparisons
            .iter_mut()
            .for_each(|comparison| comparison.retain(&matches));
        comparisons.retain(|comparison| !comparison.cases.is_empty());
        if !comparisons.is_empty() {
            return Ok(comparisons);
        }
        let filter = self.filter.as_deref().unwrap_or_default();
        let (example, profile) = (example.unwrap_or_default(), self.profile.name());
        if on_a_file {
            bail!("the filter {filter:?} matches no case on these keys; ids look like {example}");
        }
        let advice = if verify::ids_of_run(Effort::Full)
            .iter()
            .any(|id| matches(id))
        {
            "it matches an experiment, which `hashlab verify` runs".to_owned()
        } else {
            format!("ids look like {example}, and `hashlab list --profile {profile}` prints them")
        };
        bail!("the filter {filter:?} matches no case of the {profile} profile; {advice}")
    }
}
