//! What one test found about every hasher.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::QualityTest;
use super::finding::{Finding, Grade, Input};
use super::hashers::{AnyHash, TestedHasher};
use crate::suite::results::{Check, Experiment, HeatMap, Verdict};

pub(crate) struct Scorecard {
    pub test: &'static QualityTest,
    pub rows: Vec<Row>,
    heat_maps: Vec<HeatMap>,
}

pub(crate) struct Row {
    pub hasher: String,
    /// In the order of `Input::ALL`.
    pub scores: [Score; 2],
}

/// How a hasher did on one kind of input.
pub(crate) enum Score {
    /// One finding for each of the test's statistics.
    Tested(Vec<Finding>),
    /// A family of integers has no function for strings.
    NotApplicable,
    /// As a hasher that is meant for integers may do on a string.
    Panicked,
}

impl Score {
    /// The worst over the statistics.
    pub(crate) fn grade(&self) -> Option<Grade> {
        match self {
            Score::Tested(findings) => findings.iter().map(Finding::grade).max(),
            Score::NotApplicable => None,
            Score::Panicked => Some(Grade::Weak),
        }
    }

    fn checks(&self, subject: &str) -> Vec<Check> {
        match self {
            Score::Tested(findings) => findings.iter().map(|one| one.check(subject)).collect(),
            Score::NotApplicable => Vec::new(),
            Score::Panicked => vec![Check {
                subject: subject.to_owned(),
                claim: "hashes every key".to_owned(),
                bound: "no panic".to_owned(),
                observed: "it panicked".to_owned(),
                verdict: Verdict::Weak,
            }],
        }
    }
}

/// Tests a hasher's functions, one for each seed, on one kind of input.
type Examine<'a> = &'a dyn Fn(&[Box<dyn AnyHash>], Input) -> (Vec<Finding>, Option<HeatMap>);

impl Scorecard {
    pub(super) fn new(
        test: &'static QualityTest,
        hashers: &[TestedHasher],
        seeds: &[u64],
        examine: Examine,
    ) -> Self {
        let (mut rows, mut heat_maps) = (Vec::new(), Vec::new());
        for hasher in hashers {
            let seeds = if hasher.seeded { seeds } else { &seeds[..1] };
            let functions: Vec<_> = seeds.iter().map(|&seed| (hasher.make)(seed)).collect();
            let mut score = |input| {
                if input == Input::Strings && functions[0].bytes(b"").is_none() {
                    return Score::NotApplicable;
                }
                let (findings, picture) = examine(&functions, input);
                heat_maps.extend(picture.map(|picture| HeatMap {
                    title: hasher.name.clone(),
                    ..picture
                }));
                Score::Tested(findings)
            };
            let scores = Input::ALL.map(|input| {
                catch_unwind(AssertUnwindSafe(|| score(input))).unwrap_or(Score::Panicked)
            });
            rows.push(Row {
                hasher: hasher.name.clone(),
                scores,
            });
        }
        Scorecard {
            test,
            rows,
            heat_maps,
        }
    }

    pub(crate) fn experiment(&self) -> Experiment {
        let mut checks = Vec::new();
        for row in &self.rows {
            for (score, input) in row.scores.iter().zip(Input::ALL) {
                checks.extend(score.checks(&format!("{}, {}", row.hasher, input.name())));
            }
        }
        Experiment {
            id: self.test.id(),
            title: self.test.title.into(),
            explanation: self.test.explanation.into(),
            checks,
            charts: Vec::new(),
            heat_maps: self.heat_maps.clone(),
        }
    }
}
