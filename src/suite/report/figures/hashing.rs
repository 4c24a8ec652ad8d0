//! Plots of hash functions.

use super::charts::{Chart, time_axis};
use super::{Figures, Section, explained};
use crate::suite::report::plot::{Point, Scale};
use crate::suite::report::view::{Entry, Group, View};
use crate::suite::report::words;
use crate::suite::results::stats::Estimate;
use crate::suite::results::{KeyKind, Role, Workload, names};

pub(super) fn add(figures: &mut Figures, view: &View) {
    for (workload, keys, remark) in [
        (
            Workload::HashBatch,
            KeyKind::Random,
            "The rivals have no batch call, and run a plain loop.",
        ),
        (
            Workload::HashSingle,
            KeyKind::Random,
            "A table's single lookups hash this way.",
        ),
        (Workload::HashDependent, KeyKind::Random, ""),
        (
            Workload::StringHash,
            KeyKind::MixedBytes,
            "Lengths vary at random, so branches on the length are mispredicted.",
        ),
        (Workload::StringHash, KeyKind::Ids, ""),
    ] {
        for group in view.by_size(workload, keys) {
            figures.add_ranking(Section::Hashing, view, group, remark);
        }
    }
    independence(figures, view);
    widths(figures, view, KeyKind::Random);
    widths(figures, view, KeyKind::Random32);
    strings(figures, view);
    substrings(figures, view, Workload::Slide);
    substrings(figures, view, Workload::CompareSubstrings);
}

fn point(view: &View, group: &Group, entry: &Entry, x: f64) -> Point {
    Point {
        x,
        y: entry.time(),
        reading: words::reading(view, group, entry),
    }
}

fn independence(figures: &mut Figures, view: &View) {
    let Some(group) = view.by_size(Workload::Independence, KeyKind::Random).pop() else {
        return;
    };
    // Only its name says how many coefficients a polynomial has: `polynomial-8-avx2`.
    let parts = |entry: &Entry| {
        let mut parts: Vec<&str> = entry.name.split('-').collect();
        let k: f64 = parts.get(1)?.parse().ok()?;
        parts.remove(1);
        Some((parts.join("-"), k))
    };
    let ks = || group.entries.iter().filter_map(parts).map(|(_, k)| k);
    let ends = [ks().reduce(f64::min), ks().reduce(f64::max)];
    let mut chart = Chart::new(
        Scale::Doubling.titled("K, the independence of the polynomial"),
        time_axis(group),
    );
    for entry in &group.entries {
        match parts(entry) {
            Some((line, k)) => chart.extend(&line, point(view, group, entry, k)),
            None => ends
                .into_iter()
                .flatten()
                .for_each(|k| chart.extend(entry.name, point(view, group, entry, k))),
        }
    }
    let remark = "Each degree of independence costs a multiplication. Tabulation, drawn level, is only 3-independent, yet serves tables that need 5 or log n.";
    let title = Workload::Independence.title();
    if figures.add(
        Section::Hashing,
        "independence",
        title,
        &explained(group, remark),
        chart.lines(),
    ) {
        figures.cover(&[group]);
    }
}

fn widths(figures: &mut Figures, view: &View, keys: KeyKind) {
    let lines = [
        (Workload::WidthQuiet, "quiet cache"),
        (Workload::WidthCrowded, "other data fills L1"),
    ];
    let lines = lines.map(|(workload, name)| Some((view.by_size(workload, keys).pop()?, name)));
    let groups: Vec<&Group> = lines.iter().flatten().map(|&(group, _)| group).collect();
    let Some(first) = groups.first() else { return };
    let mut chart = Chart::new(Scale::Bytes.titled("size of the tables"), time_axis(first))
        .with_caches(view, 1.0);
    for (group, name) in lines.into_iter().flatten() {
        for entry in &group.entries {
            if let Some(bytes) = entry.measurement.table_bytes {
                chart.extend(name, point(view, group, entry, bytes as f64));
            }
        }
    }
    let caption = "Scalar code, with one point for each width of character. Wider characters mean fewer look-ups in larger tables, \
        which pays only while the tables stay in the cache. The crowded line includes reading the other data.";
    let title = format!("Tabulation's character width, {}", keys.title());
    if figures.add(
        Section::Hashing,
        &format!("widths-{}", keys.name()),
        &title,
        caption,
        chart.lines(),
    ) {
        figures.cover(&groups);
    }
}

fn strings(figures: &mut Figures, view: &View) {
    let groups = view.by_size(Workload::StringHash, KeyKind::Bytes);
    let throughput = |group: &Group, entry: &Entry| {
        let (len, time) = (group.case.parameter("len")?, entry.time());
        Some((
            len,
            Estimate {
                value: len / time.value,
                low: len / time.high,
                high: len / time.low,
            },
        ))
    };
    let is_lead = |name: &str| {
        let role = view.results.contenders.get(name).map(|about| about.role);
        matches!(role, Some(Role::Ours | Role::Custom))
            || [names::FOLDHASH, names::RAPIDHASH, names::POLYMUR].contains(&name)
            || groups
                .last()
                .and_then(|longest| longest.fastest(|entry| entry.role() == Role::Rival))
                .is_some_and(|rival| rival.name == name)
    };
    let kind = Chart::new(
        Scale::Bytes.titled("length"),
        Scale::Log.titled("GB/s (higher is faster)"),
    )
    .with_contenders(view, &groups, &throughput)
    .led_by(&is_lead)
    .lines();
    let workload = Workload::StringHash;
    if figures.add(
        Section::Hashing,
        "strings",
        workload.title(),
        workload.explanation(),
        kind,
    ) {
        figures.cover(&groups);
    }
}

fn substrings(figures: &mut Figures, view: &View, workload: Workload) {
    let groups = view.by_size(workload, KeyKind::Bytes);
    let Some(first) = groups.first() else { return };
    let kind = Chart::new(Scale::Bytes.titled("length"), time_axis(first))
        .with_contenders(view, &groups, &|group, entry| {
            Some((group.case.parameter("len")?, entry.time()))
        })
        .lines();
    let caption = explained(
        first,
        "The rolling hash against reading all the bytes each time.",
    );
    if figures.add(
        Section::Hashing,
        workload.name(),
        workload.title(),
        &caption,
        kind,
    ) {
        figures.cover(&groups);
    }
}
