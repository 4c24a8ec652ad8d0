//! Who wins where: each of our contenders, and the user's, against the fastest rival everywhere.

use super::view::{Entry, Group, View};
use super::words;
use crate::suite::results::stats::Estimate;
use crate::suite::results::{Reason, Role, Verdict};

/// One contender against the fastest rival of one comparison.
#[derive(Clone)]
pub(crate) struct Duel<'a> {
    pub rival: &'a str,
    pub setting: String,
    pub speed_up: Estimate,
}

/// One contender's duels in one workload.
pub(crate) struct Record<'a> {
    pub contender: &'a str,
    pub role: Role,
    pub workload: &'a str,
    pub is_table: bool,
    /// Worst first. Never empty.
    pub duels: Vec<Duel<'a>>,
}

impl<'a> Record<'a> {
    pub(crate) fn count(&self, outcome: &str) -> usize {
        self.duels
            .iter()
            .filter(|duel| words::outcome(duel.speed_up) == outcome)
            .count()
    }

    pub(crate) fn worst(&self) -> &Duel<'a> {
        &self.duels[0]
    }

    pub(crate) fn best(&self) -> &Duel<'a> {
        &self.duels[self.duels.len() - 1]
    }

    fn sentence(&self, duel: &Duel) -> String {
        let (speed, value) = (duel.speed_up, duel.speed_up.value);
        let margin = match words::outcome(speed) {
            "win" => format!("is {}x as fast as", words::number(value)),
            "tie" => "ties with".to_owned(),
            _ => format!("takes {}x as long as", words::number(value.recip())),
        };
        format!(
            "{}, {}: {} {margin} {}.",
            self.workload, duel.setting, self.contender, duel.rival
        )
    }
}

pub(crate) fn records<'a>(view: &View<'a>) -> Vec<Record<'a>> {
    let mut records: Vec<Record> = Vec::new();
    let contested = |group: &&Group| group.case.area != "matrix" && !group.is_sweep();
    for group in view.groups.iter().filter(contested) {
        let Some(rival) = group.fastest(|entry| entry.role() == Role::Rival) else {
            continue;
        };
        let workload = words::workload(group);
        for &entry in group
            .entries
            .iter()
            .filter(|entry| matches!(entry.role(), Role::Ours | Role::Custom))
        {
            let duel = Duel {
                rival: rival.name,
                setting: words::setting(group),
                speed_up: view.speed_up(entry, rival),
            };
            match records
                .iter_mut()
                .find(|record| (record.contender, record.workload) == (entry.name, workload))
            {
                Some(record) => record.duels.push(duel),
                None => records.push(new_record(entry, group, duel)),
            }
        }
    }
    for record in &mut records {
        record
            .duels
            .sort_by(|a, b| a.speed_up.value.total_cmp(&b.speed_up.value));
    }
    records
}

fn new_record<'a>(entry: Entry<'a>, group: &Group<'a>, duel: Duel<'a>) -> Record<'a> {
    Record {
        contender: entry.name,
        role: entry.role(),
        workload: words::workload(group),
        is_table: group.case.area == "table",
        duels: vec![duel],
    }
}

/// A heading and its sentences.
pub(crate) struct Finding {
    pub heading: &'static str,
    pub sentences: Vec<String>,
}

pub(crate) fn findings(view: &View) -> Vec<Finding> {
    let records = records(view);
    let custom = records
        .iter()
        .filter(|record| record.role == Role::Custom)
        .map(|record| {
            let middle = &record.duels[record.duels.len() / 2];
            record.sentence(middle)
        });
    let all = [
        ("Errors", errors(view)),
        (
            "Your contenders against the fastest rival, in a middling case of each workload",
            custom.collect(),
        ),
        (
            "Where hashlab wins most, against the fastest rival",
            extremes(&records, "win"),
        ),
        (
            "Where hashlab loses most, against the fastest rival",
            extremes(&records, "loss"),
        ),
        ("In all", totals(view, &records)),
    ];
    all.into_iter()
        .filter(|(_, sentences)| !sentences.is_empty())
        .map(|(heading, sentences)| Finding { heading, sentences })
        .collect()
}

/// The widest margins, each contender's once: up to four for tables, then two for hash functions.
fn extremes(records: &[Record], outcome: &str) -> Vec<String> {
    let mut duels: Vec<(&Record, &Duel)> = (records.iter())
        .filter(|record| record.role == Role::Ours)
        .map(|record| {
            (
                record,
                if outcome == "win" {
                    record.best()
                } else {
                    record.worst()
                },
            )
        })
        .filter(|(_, duel)| words::outcome(duel.speed_up) == outcome)
        .collect();
    let margin = |duel: &Duel| duel.speed_up.value.ln().abs();
    duels.sort_by(|a, b| margin(b.1).total_cmp(&margin(a.1)));
    let mut seen = std::collections::HashSet::new();
    duels.retain(|(record, _)| seen.insert(record.contender));
    let top = |is_table, count| {
        duels
            .iter()
            .filter(move |(record, _)| record.is_table == is_table)
            .take(count)
    };
    top(true, 4)
        .chain(top(false, 2))
        .map(|(record, duel)| record.sentence(duel))
        .collect()
}

fn errors(view: &View) -> Vec<String> {
    let wrong = view
        .results
        .unmeasured
        .iter()
        .filter(|case| case.reason == Reason::WrongAnswer);
    let broken = view.results.experiments.iter().filter(|experiment| {
        experiment
            .checks
            .iter()
            .any(|check| check.verdict == Verdict::Broken)
    });
    wrong
        .map(|case| format!("Wrong answer from {}: {}.", case.id, case.detail))
        .chain(broken.map(|experiment| format!("A guarantee is broken in {}.", experiment.id)))
        .collect()
}

fn totals(view: &View, records: &[Record]) -> Vec<String> {
    let results = view.results;
    let mut sentences = Vec::new();
    for (kind, is_table) in [("tables", true), ("hash functions", false)] {
        let ours = || {
            records
                .iter()
                .filter(|record| record.role == Role::Ours && record.is_table == is_table)
        };
        let [wins, ties, losses] = ["win", "tie", "loss"]
            .map(|outcome| ours().map(|record| record.count(outcome)).sum::<usize>());
        if wins + ties + losses > 0 {
            sentences.push(format!("Against the fastest rival of each comparison, hashlab's {kind} win {wins}, tie {ties} and lose {losses}."));
        }
    }
    let largest = view.by_size("table", "get-hit", "u64-random").pop();
    let memory = |name| {
        largest?
            .entry(name)?
            .measurement
            .bytes_per_entry
            .map(words::number)
    };
    if let (Some(group), Some(ours), Some(theirs)) =
        (largest, memory("cuckoo"), memory("hashbrown-foldhash"))
    {
        sentences.push(format!(
            "With {}, the cuckoo table takes {ours} bytes an entry and hashbrown {theirs}.",
            words::setting(group)
        ));
    }
    let verdicts = |verdict| {
        results
            .experiments
            .iter()
            .flat_map(|experiment| &experiment.checks)
            .filter(|check| check.verdict == verdict)
            .count()
    };
    if !results.experiments.is_empty() {
        let [holds, expected, broken] =
            [Verdict::Holds, Verdict::ExpectedFailure, Verdict::Broken].map(verdicts);
        sentences.push(format!("Of the guarantees tested, {holds} hold and {broken} are broken; {expected} failures came as the theory predicts."));
    }
    for reason in [Reason::Degenerate, Reason::Skipped] {
        let count = results
            .unmeasured
            .iter()
            .filter(|case| case.reason == reason)
            .count();
        if count > 0 {
            sentences.push(format!("Cases {}: {count}.", words::reason(reason)));
        }
    }
    if let Some(noise) = results.noise_floor() {
        sentences.push(format!("Noise floor: a contender measured against its own copy differs by at most {:.1}% nine times in ten.", 100.0 * noise));
    }
    sentences
}
