//! What to use on this machine, in a few sentences. The page and the terminal both print these.

use super::bout::{self, Bout, Class, Division};
use super::view::{Entry, Group, Outcome, View};
use super::words::{self, times};
use crate::suite::arrange::distinct;
use crate::suite::results::{KeyKind, Role, Unit, Workload, names};

/// Below this many entries, a table is mostly in the cache.
const MANY_KEYS: f64 = 1e6;
/// An average margin below this is no reason to change tables, however quiet the machine.
const WORTH_A_CHANGE: f64 = 0.03;

/// Its sentences have names in backquotes: see [`words::pieces`].
pub(crate) struct Advice {
    pub topic: String,
    pub verdict: String,
    /// Wins, ties and losses against the best rival of each comparison.
    pub score: String,
    /// The widest win and the widest loss.
    pub extremes: Vec<String>,
}

pub(crate) fn answer(view: &View) -> Vec<Advice> {
    let ours = bout::our_bouts(view);
    let mut answer = Vec::new();
    for division in Division::TABLES.into_iter().chain([Division::Hashing]) {
        let bouts: Vec<&Bout> = ours
            .iter()
            .filter(|bout| bout.division == division)
            .collect();
        let verdict = match division {
            Division::Single => table_verdict(view, &bouts, Class::SINGLE),
            Division::Batch => table_verdict(view, &bouts, Class::BATCH),
            Division::BuiltOnce => table_verdict(view, &bouts, Class::BUILT_ONCE),
            Division::Hashing => hash_verdict(&bouts),
        };
        answer.extend(advice(division.title().to_owned(), verdict, &bouts));
    }
    let contenders = view.results.contenders.iter();
    for (name, _) in contenders.filter(|(_, about)| about.role == Role::Custom) {
        let bouts = bout::bouts(view, &|entry| entry.name == name);
        let average = bout::average(bouts.iter().map(|bout| bout.duel.speed_up.value));
        let verdict = average.map(|average| {
            format!(
                "On average it has {} the speed of the best rival.",
                times(average)
            )
        });
        let bouts: Vec<&Bout> = bouts.iter().collect();
        answer.extend(advice(format!("Your {name}"), verdict, &bouts));
    }
    answer
}

fn advice(topic: String, verdict: Option<String>, bouts: &[&Bout]) -> Option<Advice> {
    let margin = |bout: &Bout| bout.duel.speed_up.value.ln().abs();
    let extreme = |(outcome, label)| {
        let alike = bouts.iter().filter(|bout| bout.duel.outcome == outcome);
        let Bout { group, duel, .. } = alike.max_by(|a, b| margin(a).total_cmp(&margin(b)))?;
        Some(format!(
            "{label}: `{}` at {} the speed of `{}` ({}).",
            duel.subject.name,
            times(duel.speed_up.value),
            duel.other.name,
            words::comparison(group),
        ))
    };
    let extremes = [(Outcome::Win, "Widest win"), (Outcome::Loss, "Widest loss")];
    Some(Advice {
        topic,
        verdict: verdict?,
        score: bout::score(bouts),
        extremes: extremes.into_iter().filter_map(extreme).collect(),
    })
}

/// A choice for small tables and one for large ones.
fn table_verdict(view: &View, bouts: &[&Bout], class: Class) -> Option<String> {
    let mut groups: Vec<&Group> = bouts.iter().map(|bout| bout.group).collect();
    groups.dedup_by_key(|group| &group.id);
    // Only lookups are common to the tables with a batch call, or that are built once.
    let is_lookup = |group: &Group| group.workload.map(Workload::unit) == Some(Unit::Lookup);
    if class != Class::SINGLE && groups.iter().any(|group| is_lookup(group)) {
        groups.retain(|group| is_lookup(group));
    }
    let (small, large): (Vec<&Group>, Vec<&Group>) = groups
        .into_iter()
        .partition(|group| group.size() < MANY_KEYS);
    let [small, large] = [small, large].map(|groups| choice(view, &groups, class));
    let one = |size: &str, choice: &Choice| {
        format!(
            "{size} a million keys, use {}, since {}.",
            choice.pick(),
            choice.reason()
        )
    };
    match (&small, &large) {
        (Some(small), Some(large)) if small.is_like(large) => Some(format!(
            "Use {}, since {} under a million keys, and {} above.",
            small.pick(),
            small.reason(),
            times(large.speed_up),
        )),
        (Some(small), Some(large)) => Some(one("Under", small) + " " + &one("Over", large)),
        (Some(small), None) => Some(one("Under", small)),
        (None, large) => large.as_ref().map(|large| one("Over", large)),
    }
}

/// Our table of one class against the best alternative, on average over several comparisons.
struct Choice<'a> {
    ours: &'a str,
    other: &'a str,
    speed_up: f64,
    outcome: Outcome,
}

impl Choice<'_> {
    fn pick(&self) -> String {
        winner(self.outcome, self.ours, self.other)
    }

    fn reason(&self) -> String {
        let (ours, other, ratio) = (self.ours, self.other, times(self.speed_up));
        match self.outcome {
            Outcome::Win => format!("it has {ratio} the speed of `{other}`"),
            Outcome::Tie => format!("they tie, at {ratio}"),
            Outcome::Loss => format!("`{ours}` has {ratio} its speed"),
        }
    }

    fn is_like(&self, choice: &Choice) -> bool {
        (self.ours, self.other, self.outcome) == (choice.ours, choice.other, choice.outcome)
    }
}

fn winner(outcome: Outcome, ours: &str, other: &str) -> String {
    match outcome {
        Outcome::Win => format!("`{ours}`"),
        Outcome::Tie => format!("`{other}` or `{ours}`"),
        Outcome::Loss => format!("`{other}`"),
    }
}

/// One table must serve all of a program's workloads, so each side is its best all-rounder.
fn choice<'a>(view: &View, groups: &[&Group<'a>], class: Class) -> Option<Choice<'a>> {
    let margin = 1.0 + view.noise_floor.unwrap_or(0.0).max(WORTH_A_CHANGE);
    let is_ours = |entry: &Entry| entry.role() == Role::Ours && Class::of(entry) == class;
    let is_alternative = |entry: &Entry| match entry.role() {
        Role::Rival => class.admits(entry),
        // Our changing tables can also hold a set that never changes.
        Role::Ours => class.built_once && Class::SINGLE.admits(entry),
        _ => false,
    };
    let ours = all_rounder(view, groups, &is_ours)?;
    let mut other = all_rounder(view, groups, &is_alternative)?;
    if overall(view, groups, other, names::HASHBROWN).is_some_and(|lead| lead <= margin) {
        other = names::HASHBROWN;
    }
    let speed_up = overall(view, groups, ours, other)?;
    let outcome = match speed_up {
        _ if speed_up > margin => Outcome::Win,
        _ if speed_up.recip() > margin => Outcome::Loss,
        _ => Outcome::Tie,
    };
    Some(Choice {
        ours,
        other,
        speed_up,
        outcome,
    })
}

/// The fastest on average of those that took part in most of the comparisons.
fn all_rounder<'a>(
    view: &View,
    groups: &[&Group<'a>],
    eligible: &dyn Fn(&Entry) -> bool,
) -> Option<&'a str> {
    let entries = groups.iter().flat_map(|group| &group.entries);
    let candidates = distinct(
        entries
            .filter(|entry| eligible(entry))
            .map(|entry| entry.name),
    );
    let attendance = |name: &str| {
        groups
            .iter()
            .filter(|group| group.entry(name).is_some())
            .count()
    };
    let regular = candidates
        .iter()
        .copied()
        .max_by_key(|name| attendance(name))?;
    let rated = (candidates.iter().copied())
        .filter(|name| 2 * attendance(name) > attendance(regular))
        .filter_map(|name| Some((name, overall(view, groups, name, regular)?)));
    rated
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(name, _)| name)
}

/// The average speed-up over the comparisons in which both took part.
fn overall(view: &View, groups: &[&Group], subject: &str, other: &str) -> Option<f64> {
    let speed_up = |group: &&Group| {
        Some(
            view.speed_up(group.entry(subject)?, group.entry(other)?)
                .value,
        )
    };
    bout::average(groups.iter().filter_map(speed_up))
}

fn hash_verdict(bouts: &[&Bout]) -> Option<String> {
    let uses = [
        (Workload::HashSingle, KeyKind::Random, "single integers"),
        (Workload::HashBatch, KeyKind::Random, "integers in batches"),
        (Workload::StringHash, KeyKind::MixedBytes, "short strings"),
        (Workload::StringHash, KeyKind::Bytes, "strings of "),
    ];
    let clause = |(workload, keys, purpose): (Workload, KeyKind, &str)| {
        let length = |bout: &Bout| bout.group.case.parameter("len").unwrap_or(0.0) as u64;
        let Bout { group, duel, .. } = (bouts.iter())
            .filter(|bout| (bout.group.workload, bout.group.keys) == (Some(workload), Some(keys)))
            .max_by_key(|bout| length(bout))?;
        let winner = winner(duel.outcome, duel.subject.name, duel.other.name);
        let length = (keys == KeyKind::Bytes).then(|| words::setting(group));
        Some(format!(
            "{winner} for {purpose}{}",
            length.unwrap_or_default()
        ))
    };
    let clauses: Vec<String> = uses.into_iter().filter_map(clause).collect();
    (!clauses.is_empty())
        .then(|| format!("Fastest, whatever their quality: {}.", clauses.join("; ")))
}
