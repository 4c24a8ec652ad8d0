//! What went wrong in a run, and what a reader must know to trust the rest.

use super::view::View;
use super::words;
use crate::suite::results::{Reason, Verdict};

pub(crate) fn errors(view: &View) -> Vec<String> {
    let results = view.results;
    let wrong = (results.unmeasured.iter())
        .filter(|case| case.reason == Reason::WrongAnswer)
        .map(|case| format!("Wrong answer from {}: {}.", case.id, case.detail));
    let broken = (results.experiments.iter())
        .filter(|experiment| {
            experiment
                .checks
                .iter()
                .any(|check| check.verdict == Verdict::Broken)
        })
        .map(|experiment| format!("A guarantee is broken in {}.", experiment.id));
    wrong.chain(broken).collect()
}

/// Why the answer may mislead. The recommendation for a key file has cautions of its own.
pub(crate) fn cautions(view: &View) -> Vec<&'static str> {
    let (results, run) = (view.results, &view.results.run);
    let has_answer = !view.groups.is_empty() && results.key_file.is_none();
    [
        (
            results.machine.emulated,
            "Emulated: these times say nothing about any real CPU.",
        ),
        (
            run.interrupted,
            "This run was interrupted, and holds only what it finished.",
        ),
        (
            has_answer && run.profile == "smoke",
            "A smoke run is too short to trust: use --profile quick before you choose.",
        ),
        (
            has_answer && run.filter.is_some(),
            "Only the cases that the filter chose took part.",
        ),
    ]
    .into_iter()
    .filter_map(|(applies, caution)| applies.then_some(caution))
    .collect()
}

pub(crate) fn noise(view: &View) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(noise) = view.noise_floor {
        notes.push(format!(
            "A difference within the noise floor, {:.1}%, is a tie.",
            100.0 * noise
        ));
    }
    if let Some(share) = view.results.busy_share() {
        notes.push(format!(
            "The host was busy in {:.0}% of the rounds.",
            100.0 * share
        ));
    }
    notes
}

/// The noise, the cases without a time, and the guarantees.
pub(crate) fn notes(view: &View) -> Vec<String> {
    let results = view.results;
    let mut notes = noise(view);
    for reason in [Reason::Degenerate, Reason::Skipped] {
        let cases = results
            .unmeasured
            .iter()
            .filter(|case| case.reason == reason);
        if let count @ 1.. = cases.count() {
            notes.push(format!("Cases {}: {count}.", words::reason(reason)));
        }
    }
    let checks = || {
        results
            .experiments
            .iter()
            .flat_map(|experiment| &experiment.checks)
    };
    let [holds, broken, expected] = [Verdict::Holds, Verdict::Broken, Verdict::ExpectedFailure]
        .map(|verdict| checks().filter(|check| check.verdict == verdict).count());
    if holds + broken + expected > 0 {
        notes.push(format!("Of the guarantees tested, {holds} hold and {broken} are broken; {expected} failures came as the theory predicts."));
    }
    notes
}
