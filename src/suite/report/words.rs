//! Numbers and ids as people read them.

use super::view::Group;
use crate::suite::results::Reason;
use crate::suite::results::stats::Estimate;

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

/// A speed-up as a win, a tie or a loss.
pub(crate) fn outcome(speed_up: Estimate) -> &'static str {
    match speed_up {
        _ if speed_up.is_tie() => "tie",
        Estimate { value: 1.0.., .. } => "win",
        _ => "loss",
    }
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
    match (group.case.area, group.case.workload) {
        ("hash", "batch") => "Hashing in batches",
        ("hash", "single") => "Hashing one key at a time",
        ("hash", "dependent") => "Hash latency",
        ("hash", "independence") => "The cost of independence",
        ("string", "hash") if group.case.keys.starts_with("u128") => "Hashing 128-bit ids",
        ("string", "hash") => "Hashing strings",
        (_, "slide") => "Sliding a window",
        (_, "compare") => "Comparing substrings",
        (_, "get-hit") => "Hits",
        (_, "get-miss") => "Misses",
        (_, "get-half") => "Half hits",
        (_, "get-zipf") => "Zipf-distributed hits",
        (_, "get-dependent") => "Dependent hits",
        (_, "insert-reserved") => "Inserts, reserved",
        (_, "insert-growing") => "Inserts, growing",
        (_, "build") => "Building",
        (_, "churn") => "Remove and insert",
        (_, "iterate") => "Iteration",
        (_, other) => other,
    }
}

/// On which keys, and how many.
pub(crate) fn setting(group: &Group) -> String {
    let case = group.case;
    let keys = if case.keys == "file" {
        "of your"
    } else {
        case.keys
    };
    match (case.parameter("n"), case.parameters.strip_prefix("len=")) {
        (Some(n), _) if !group.is_sweep() => format!("{} {keys} keys", count(n as u64)),
        (_, Some(length)) => format!("{} bytes", length.parse().map_or(length.to_owned(), count)),
        _ => format!("{}, {}", case.keys, case.parameters),
    }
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
    }
}
