//! Plots of tables against something besides their size.

use std::collections::BTreeSet;

use super::{Figures, Section, chart, contender_lines, exact, time_axis};
use crate::suite::report::plot::Scale;
use crate::suite::report::view::{Entry, Group, View};
use crate::suite::report::words;
use crate::suite::results::stats::Estimate;

pub(super) fn add(figures: &mut Figures, view: &View) {
    let having = |parameter: &str| view.select(|group| group.case.parameter(parameter).is_some());
    for (parameter, title, x, caption) in [
        (
            "ahead",
            "How far ahead to prefetch",
            "keys between prefetch and use",
            "\"Both\" loads both buckets this far ahead. \"In turn\", the default for large tables, \
             loads the second only for a key that is not in the first, and always 128 keys ahead.",
        ),
        (
            "batch",
            "How many keys a call needs",
            "keys in each get_batch call",
            "Short batches pay for setting up and draining the pipeline.",
        ),
    ] {
        let groups = having(parameter);
        let lines = contender_lines(&groups, |group, entry| {
            Some((group.case.parameter(parameter)?, entry.time()))
        });
        let title = format!(
            "{title}: hits among {} entries",
            words::count(groups.first().map_or(0, |group| group.size() as u64))
        );
        figures.add(
            Section::Lookups,
            parameter,
            title,
            caption,
            chart(Scale::Doubling.titled(x), time_axis(), lines, Vec::new()),
        );
    }
    let loads = having("load");
    let slots = |group: &Group| group.case.parameter("slots").unwrap_or(0.0) as u64;
    for (index, count) in loads
        .iter()
        .map(|group| slots(group))
        .collect::<BTreeSet<_>>()
        .into_iter()
        .rev()
        .enumerate()
    {
        let groups: Vec<&Group> = loads
            .iter()
            .copied()
            .filter(|group| slots(group) == count)
            .collect();
        let by_load = |y: &str, value: &dyn Fn(&Entry) -> Option<Estimate>| {
            let lines = contender_lines(&groups, |group, entry| {
                Some((group.case.parameter("load")?, value(entry)?))
            });
            chart(
                Scale::Linear.titled("load, in percent"),
                Scale::FromZero.titled(y),
                lines,
                Vec::new(),
            )
        };
        let caption = "Past 87.5%, hashbrown doubles its slots and is half as full. To run the cuckoo table at a lower load, reserve more than you need.";
        let kind = by_load("ns per operation (lower is faster)", &|entry| {
            Some(entry.time())
        });
        figures.add(
            Section::Lookups,
            &format!("load-{count}"),
            format!("Half hits by load, {} slots", words::count(count)),
            caption,
            kind,
        );
        let kind = by_load("bytes per entry", &|entry| {
            entry.measurement.bytes_per_entry.map(exact)
        })
        .filter(|_| index == 0);
        figures.add(
            Section::Lookups,
            "load-memory",
            format!("Memory by load, {} slots", words::count(count)),
            "Contenders that share a layout lie on one line.",
            kind,
        );
    }
}
