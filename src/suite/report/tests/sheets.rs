use super::*;
use crate::suite::cases::contenders::Roster;
use crate::suite::cases::{Plan, Profile, catalogue, shortlist};
use crate::suite::report::sheets::{self, Cell};
use crate::suite::results::sizes::SMALL;
use crate::suite::results::{CaseId, Machine};

#[test]
fn the_state_of_the_host_is_shown_where_it_changes_a_ratio() {
    let mut results = run().with_table(Workload::Hits, SMALL, &[(MAP, 10.0), (HASHBROWN, 20.0)]);
    let comparison = CaseId::parse(&results.measurements[0].id)
        .unwrap()
        .comparison();
    results
        .host_probe
        .insert(comparison, [1.0, 2.0].repeat(ROUNDS / 2));
    assert!(!page(&results).contains("x quiet"));

    results.measurements[1].samples = [20.0, 40.0].repeat(ROUNDS / 2);
    assert!(page(&results).contains("Hits, 20,000 keys (2.00x quiet, 4.00x busy)"));
}

/// A time for every case of a run without a filter.
fn measured(profile: Profile) -> Results {
    let mut results = run();
    let plan = Plan::new(profile, 1, &Machine::default(), || None);
    let mut comparisons = catalogue(plan, &Roster::standard());
    shortlist(profile, &mut comparisons);
    for comparison in comparisons {
        for case in &comparison.cases {
            results
                .contenders
                .insert(case.contender.clone(), case.about.clone());
            let times = [(case.contender.as_str(), 1.0)];
            results = results.with(
                comparison.workload,
                comparison.keys,
                &comparison.parameters,
                &times,
            );
        }
    }
    results
}

#[test]
fn the_catalogue_measures_every_fixed_row() {
    for profile in [Profile::Quick, Profile::Full] {
        let results = measured(profile);
        let view = View::new(&results);
        for row in [sheets::map(&view).rows, sheets::kernels(&view).rows].concat() {
            if let [Cell::Text(label), Cell::Text(missing)] = &row[..] {
                panic!("{profile:?}: {label} is {missing}");
            }
        }
    }
}
