//! The advice in words. The page and the terminal both print these.

use super::words::times;
use crate::suite::advice::by_keys;
use crate::suite::advice::candidate::title;
use crate::suite::advice::choice::{Choice, Lead};
use crate::suite::advice::class::over_best_rivals;
use crate::suite::advice::view::{Outcome, View, geometric_mean};
use crate::suite::results::Role;

/// A heading, and under it each purpose with its advice.
pub(crate) type Topic = (&'static str, Vec<(String, String)>);

pub(crate) fn answer(view: &View) -> Vec<Topic> {
    let tables = by_keys::tables(view).into_iter().map(|advice| {
        let size = if advice.is_large { "over" } else { "under" };
        let mut text = advised(&advice.plain);
        for choice in &advice.for_lookups {
            let purpose = if choice.pick.is_batch() {
                "many lookups at once"
            } else {
                "keys that never change"
            };
            text += &format!(" For {purpose}, {}", advised(choice));
        }
        (format!("{}, {size} a million", advice.keys), text)
    });
    let hashes = (by_keys::hashes(view).into_iter())
        .map(|(purpose, choice)| (purpose.to_owned(), advised(&choice)));
    let topics: [Topic; 3] = [
        ("Which map to use on this machine", tables.collect()),
        ("Which hash function, if speed is all", hashes.collect()),
        ("Your own contenders", yours(view)),
    ];
    topics
        .into_iter()
        .filter(|(_, lines)| !lines.is_empty())
        .collect()
}

/// Such as `CuckooMap: 1.40x the speed of hashbrown.`
pub(super) fn advised(choice: &Choice) -> String {
    format!("{}{}.", title(&choice.pick), margins(choice, ": "))
}

/// By how much the pick leads what, and which other choices come close. Empty if it stood alone.
pub(super) fn margins(choice: &Choice, opening: &str) -> String {
    let percent = |lead: Lead, tiny: &str| match 100.0 * (lead.speed_up - 1.0) {
        ..1.0 => tiny.to_owned(),
        percent => format!("{percent:.0}%"),
    };
    let (mut text, mut near_enough) = (String::new(), choice.near_enough);
    if let Some(lead) = choice.lead {
        text = format!(
            "{opening}{} the speed of {}",
            times(lead.speed_up),
            title(&lead.other)
        );
        if near_enough
            .take_if(|near| near.other.name == lead.other.name)
            .is_some()
        {
            text += ", which is simpler and near enough";
        }
    }
    if let Some(near) = near_enough {
        text += &format!(
            "; {} is simpler and near enough, within {}",
            title(&near.other),
            percent(near, "1%")
        );
    }
    // Beside a lead of its own, a pick needs no excuse.
    if let (None, Some(forgone)) = (choice.lead, choice.forgone) {
        text += &format!(
            "{opening}nearly the speed of {}, which is {} ahead but less simple",
            title(&forgone.other),
            percent(forgone, "under 1%")
        );
    }
    text
}

fn yours(view: &View) -> Vec<(String, String)> {
    let line = |name: &String| {
        let ratios = over_best_rivals(view, &|case| case.name == name);
        let [won, tied, lost] = [Outcome::Win, Outcome::Tie, Outcome::Loss].map(|outcome| {
            ratios
                .iter()
                .filter(|ratio| ratio.outcome == outcome)
                .count()
        });
        let mean = times(geometric_mean(&ratios)?);
        Some((
            name.clone(),
            format!(
                "On average {mean} the speed of the best rival: {won} won, {tied} tied, {lost} lost."
            ),
        ))
    };
    let contenders = view.results.contenders.iter();
    contenders
        .filter(|(_, about)| about.role == Role::Custom)
        .filter_map(|(name, _)| line(name))
        .collect()
}
