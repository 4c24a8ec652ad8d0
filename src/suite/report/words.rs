//! Numbers and ids as people read them.

use super::events;
use super::view::{Duel, Entry, Group, Outcome, View};
use crate::suite::results::stats::Estimate;
use crate::suite::results::{KeyKind, Reason, Results, Role, Workload, names};

/// Three significant digits, or all the whole ones.
pub(crate) fn number(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        ..0.001 => format!("{value:.1e}"),
        ..0.1 => format!("{value:.3}"),
        ..9.995 => format!("{value:.2}"),
        ..99.95 => format!("{value:.1}"),
        _ => count(value.round() as u64),
    }
}

/// With commas between the thousands.
pub(crate) fn count(value: u64) -> String {
    match value {
        0..1000 => value.to_string(),
        _ => format!("{},{:03}", count(value / 1000), value % 1000),
    }
}

pub(crate) fn bytes(value: u64) -> String {
    let unit = (value.max(1).ilog2() as usize / 10).min(3);
    let scaled = value as f64 / f64::from(1 << (10 * unit));
    format!(
        "{} {}",
        (scaled * 10.0).round() / 10.0,
        ["B", "KiB", "MiB", "GiB"][unit]
    )
}

pub(crate) fn interval(estimate: Estimate) -> String {
    format!("{} to {}", number(estimate.low), number(estimate.high))
}

/// A large count to two digits, such as `5.2 million`.
pub(crate) fn roughly(value: f64) -> String {
    match value / 1e6 {
        ..1.0 => count(value as u64),
        millions @ ..9.95 => format!("{millions:.1} million"),
        millions => format!("{millions:.0} million"),
    }
}

pub(crate) fn times(ratio: f64) -> String {
    format!("{}x", number(ratio))
}

/// A duel's speed-up, marked if it is a tie.
pub(crate) fn speed_up(duel: &Duel) -> String {
    let mark = if duel.outcome == Outcome::Tie {
        " (tie)"
    } else {
        ""
    };
    times(duel.speed_up.value) + mark
}

pub(crate) fn reason(reason: Reason) -> &'static str {
    match reason {
        Reason::WrongAnswer => "wrong answer",
        Reason::Degenerate => "cut off",
        Reason::Skipped => "skipped",
    }
}

/// What a comparison's contenders do.
pub(crate) fn workload<'a>(group: &Group<'a>) -> &'a str {
    group
        .workload
        .map_or(group.case.workload, |known| known.title())
}

pub(crate) fn unit(group: &Group) -> &'static str {
    group
        .workload
        .map_or("ns an operation", |known| known.unit().label())
}

/// On which keys, and how many.
pub(crate) fn setting(group: &Group) -> String {
    let case = group.case;
    let kind = group.keys.map_or(case.keys, |known| known.title());
    let (size, length) = (case.parameter("n"), case.parameters.strip_prefix("len="));
    match (group.keys, size.map(roughly), length) {
        _ if group.is_sweep() => format!("{kind}, {}", case.parameters),
        (_, Some(n), _) if group.workload == Some(Workload::SmallMaps) => format!("up to {n} keys"),
        (Some(KeyKind::Random), Some(n), _) => format!("{n} keys"),
        (Some(KeyKind::File), Some(n), _) => format!("{n} of {kind}"),
        (_, Some(n), _) => format!("{n} {kind}"),
        (Some(KeyKind::Ids), ..) => kind.to_owned(),
        (.., Some(length)) => length.parse().map_or_else(
            |_| format!("{} bytes", length.replace('-', " to ")),
            |length| format!("{} bytes", count(length)),
        ),
        _ => format!("{kind}, {}", case.parameters),
    }
}

pub(crate) fn comparison(group: &Group) -> String {
    format!("{}, {}", workload(group), setting(group))
}

/// All that is known of one case, in a few lines.
pub(crate) fn reading(view: &View, group: &Group, entry: &Entry) -> String {
    let case = entry.measurement;
    let time = format!(
        "{} {} ({})",
        number(case.ns_per_op),
        unit(group),
        interval(entry.time())
    );
    let mut lines = vec![entry.name.to_owned(), setting(group), time];
    if let Some(baseline) = group
        .baseline()
        .filter(|baseline| baseline.name != entry.name)
    {
        lines.push(format!(
            "{} the speed of {}",
            speed_up(&view.duel(*entry, baseline)),
            baseline.name
        ));
    }
    lines.extend(
        case.worst_ns
            .map(|ns| format!("slowest insert {} µs", number(ns / 1e3))),
    );
    lines.extend(
        case.bytes_per_entry
            .map(|bytes| format!("{} bytes an entry", number(bytes))),
    );
    lines.extend(
        case.peak_bytes_per_entry
            .map(|bytes| format!("{} bytes an entry at the peak", number(bytes))),
    );
    for event in events::telling(&[case]) {
        lines.extend(
            event
                .count(case)
                .map(|count| format!("{} {}, {}", number(count), event.name, event.origin.name())),
        );
    }
    lines.join("\n")
}

/// A heading broken at the space or hyphen nearest to its middle.
pub(crate) fn two_lines(heading: &str) -> [String; 2] {
    let breaks = heading.match_indices([' ', '-']).map(|(at, _)| at + 1);
    let at = breaks.min_by_key(|at| at.abs_diff(heading.len() / 2));
    let (upper, lower) = heading.split_at(at.unwrap_or(0));
    [upper.trim_end().to_owned(), lower.to_owned()]
}

/// The CPU, the kernel level and the profile.
pub(crate) fn conditions(results: &Results) -> String {
    let machine = &results.machine;
    let parts = [
        (&machine.cpu, ""),
        (&machine.kernel, " kernels"),
        (&results.run.profile, " profile"),
    ];
    let known = parts.iter().filter(|(value, _)| !value.is_empty());
    let known: Vec<String> = known
        .map(|(value, label)| format!("{value}{label}"))
        .collect();
    if known.is_empty() {
        "an unknown machine".to_owned()
    } else {
        known.join(", ")
    }
}

/// A contender as a sentence names it: by what a program would use.
pub(crate) fn product<'a>(results: &Results, contender: &'a str) -> &'a str {
    let about = results.contenders.get(contender);
    match contender {
        _ if about.is_some_and(|about| about.role == Role::Custom) => contender,
        names::MAP | names::MAP_BATCH => "hashlab::HashMap",
        names::CUCKOO | names::CUCKOO_BATCH => "CuckooMap",
        names::FKS | names::FKS_BATCH => "FksMap",
        names::RANDOM_STATE => "hashlab::RandomState",
        names::HASHBROWN => "hashbrown",
        names::HASHBROWN_AS_SHIPPED => "hashbrown as shipped",
        names::HASHBROWN_PREFETCH => "hand-prefetched hashbrown",
        names::PTR_HASH | names::PTR_HASH_BATCH => "ptr_hash",
        _ => contender,
    }
}

/// The report's sentences put contenders' names in backquotes, so that the page can explain them.
/// Gives each piece of a sentence, and whether it is such a name.
pub(crate) fn pieces(sentence: &str) -> impl Iterator<Item = (&str, bool)> {
    sentence.split('`').zip([false, true].into_iter().cycle())
}

/// A sentence with each name as its [`product`].
pub(crate) fn plain(results: &Results, sentence: &str) -> String {
    pieces(sentence)
        .map(|(piece, is_name)| {
            if is_name {
                product(results, piece)
            } else {
                piece
            }
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_three_digits() {
        let values = [0.0, 0.0002, 0.0123, 0.5, 9.999, 12.34, 1234.5];
        assert_eq!(
            values.map(number),
            ["0", "2.0e-4", "0.012", "0.50", "10.0", "12.3", "1,235"]
        );
        assert_eq!(
            [512, 32768, 3 << 19].map(bytes),
            ["512 B", "32 KiB", "1.5 MiB"]
        );
        assert_eq!(count(20_000_007), "20,000,007");
        assert_eq!(
            [2e4, 5242880.0, 20971520.0].map(roughly),
            ["20,000", "5.2 million", "21 million"]
        );
    }
}
