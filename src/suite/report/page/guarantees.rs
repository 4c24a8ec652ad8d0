//! The experiments on the guarantees.

use maud::{Markup, html};

use super::{plots, run_label, table};
use crate::suite::report::figures::{Figure, Section};
use crate::suite::report::view::View;
use crate::suite::results::{Experiment, Verdict};

const VERDICTS: [(Verdict, &str); 6] = [
    (Verdict::Broken, "broken"),
    (Verdict::Holds, "holds"),
    (Verdict::ExpectedFailure, "expected failure"),
    (Verdict::NoProvenBound, "no proven bound"),
    (Verdict::Passes, "passes"),
    (Verdict::Weak, "weak"),
];

pub(super) fn experiments(views: &[View], figures: &[Vec<Figure>]) -> Option<Markup> {
    let mut seen = std::collections::HashSet::new();
    let all = views.iter().flat_map(|view| &view.results.experiments);
    let distinct: Vec<&Experiment> = all
        .filter(|experiment| seen.insert(&experiment.id))
        .collect();
    (!distinct.is_empty()).then(|| {
        html! {
            p {
                "Each guarantee is a probability over the draw of the function, for keys chosen without knowing it. "
                "None holds against an adversary who sees hash values or timings."
            }
            @for experiment in distinct {
                h3 { (experiment.title) }
                p { (experiment.explanation) }
                @if let Some(plots) = plots(views, figures, &Section::Guarantee(experiment.id.clone())) { (plots) }
                @for (index, view) in views.iter().enumerate() {
                    @for own in view.results.experiments.iter().filter(|own| own.id == experiment.id) {
                        (checks(own, run_label(views, index)))
                    }
                }
            }
        }
    })
}

fn checks(experiment: &Experiment, run: Option<String>) -> Markup {
    let count = |verdict| {
        experiment
            .checks
            .iter()
            .filter(|check| check.verdict == verdict)
            .count()
    };
    let tally = VERDICTS
        .iter()
        .filter(|(verdict, _)| count(*verdict) > 0)
        .map(|(verdict, name)| format!("{name}: {}", count(*verdict)));
    let head =
        html! { th { "Verdict" } th { "Subject" } th { "Claim" } th { "Bound" } th { "Observed" } };
    html! {
        details open[count(Verdict::Broken) > 0] {
            summary { @if let Some(run) = run { (run) ". " } code { (experiment.id) } " (" (tally.collect::<Vec<_>>().join(", ")) ")" }
            (table(head, html! {
                @for check in &experiment.checks {
                    tr {
                        @for (_, name) in VERDICTS.iter().filter(|(verdict, _)| *verdict == check.verdict) { td.(name.replace(' ', "-")) { (name) } }
                        td { (check.subject) } td { (check.claim) } td { (check.bound) } td { (check.observed) }
                    }
                }
            }))
        }
    }
}
