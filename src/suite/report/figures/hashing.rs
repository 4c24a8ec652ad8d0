//! Plots of hash functions.

use super::{Figures, Section, caches, chart, contender_lines, exact, extend_line, time_axis};
use crate::suite::report::plot::{Line, Look, Scale};
use crate::suite::report::view::{Entry, Group, View};
use crate::suite::results::stats::Estimate;

pub(super) fn add(figures: &mut Figures, view: &View) {
    for (workload, caption) in [
        (
            "batch",
            "From one array into another. Ours use hash_batch; the rivals have no batch call and run a plain loop.",
        ),
        (
            "single",
            "Independent keys, without vector code, as a table's single lookups hash them.",
        ),
        ("dependent", "Each key waits for the hash before it."),
    ] {
        for group in view.by_size("hash", workload, "u64-random") {
            figures.add_ranking(Section::Hashing, group, caption);
        }
    }
    independence(figures, view);
    widths(figures, view);
    strings(figures, view);
}

fn independence(figures: &mut Figures, view: &View) {
    let Some(group) = view.by_size("hash", "independence", "u64-random").pop() else {
        return;
    };
    let mut lines = Vec::new();
    for entry in &group.entries {
        let Some(rest) = entry.name.strip_prefix("polynomial-") else {
            continue;
        };
        let (k, kernel) = rest.split_at(rest.find('-').unwrap_or(rest.len()));
        if let Ok(k) = k.parse() {
            let name = format!("polynomial{kernel}");
            extend_line(&mut lines, &name, Look::of(&name), (k, entry.time()));
        }
    }
    for entry in group
        .entries
        .iter()
        .filter(|entry| entry.name.starts_with("tabulation"))
    {
        for k in [2.0, 32.0] {
            extend_line(
                &mut lines,
                entry.name,
                Look::of(entry.name),
                (k, entry.time()),
            );
        }
    }
    let kind = chart(
        Scale::Doubling.titled("K, the independence of the polynomial"),
        time_axis(),
        Some(lines),
        Vec::new(),
    );
    let caption = "Batches in L1. Each degree of independence costs a multiplication. Tabulation, drawn level, is only 3-independent, yet serves tables that need 5 or log n.";
    figures.add(
        Section::Hashing,
        "independence",
        "The cost of independence".to_owned(),
        caption,
        kind,
    );
}

fn widths(figures: &mut Figures, view: &View) {
    for keys in ["u64-random", "u32-random"] {
        let mut lines: Vec<Line> = Vec::new();
        let mut widths = Vec::new();
        for (workload, name) in [
            ("width-quiet", "quiet cache"),
            ("width-crowded", "other data fills L1"),
        ] {
            let look = Look::distinct(
                name,
                &lines.iter().map(|line| line.look).collect::<Vec<_>>(),
            );
            for entry in view
                .by_size("hash", workload, keys)
                .into_iter()
                .flat_map(|group| &group.entries)
            {
                let Some(bytes) = entry.measurement.table_bytes else {
                    continue;
                };
                extend_line(&mut lines, name, look, (bytes as f64, entry.time()));
                widths.push((
                    bytes,
                    entry
                        .name
                        .trim_start_matches("tabulation-")
                        .trim_end_matches("-bit"),
                ));
            }
        }
        widths.sort_unstable();
        widths.dedup();
        let widths: Vec<&str> = widths.into_iter().map(|(_, width)| width).collect();
        let x = Scale::Bytes.titled(&format!(
            "table bytes; characters of {} bits",
            widths.join(", ")
        ));
        let caption = "Scalar code. Wider characters mean fewer look-ups in larger tables, which pays only while the tables stay in the cache. The crowded line includes reading four other cache lines a key.";
        let title = format!("Tabulation's character width, {} keys", &keys[..3]);
        figures.add(
            Section::Hashing,
            &format!("widths-{keys}"),
            title,
            caption,
            chart(x, time_axis(), Some(lines), caches(view, 1.0)),
        );
    }
}

fn strings(figures: &mut Figures, view: &View) {
    let throughput = |group: &Group, entry: &Entry| {
        let (len, time) = (group.case.parameter("len")?, entry.time());
        Some((
            len,
            Estimate {
                low: len / time.high,
                high: len / time.low,
                ..exact(len / time.value)
            },
        ))
    };
    let lines = contender_lines(&view.by_size("string", "hash", "bytes-random"), throughput);
    let kind = chart(
        Scale::Bytes.titled("length"),
        Scale::Log.titled("GB/s (higher is faster)"),
        lines,
        Vec::new(),
    );
    figures.add(Section::Hashing, "strings", "Hashing strings".to_owned(), "Strings of one length, in L1. Only string-polynomial and polymur-hash have a proven collision bound.", kind);
    for (keys, caption) in [
        (
            "bytes-mixed",
            "Lengths vary at random, so branches on the length are mispredicted.",
        ),
        ("u128-random", ""),
    ] {
        for group in view.by_size("string", "hash", keys) {
            figures.add_ranking(Section::Hashing, group, caption);
        }
    }
    for (workload, title) in [
        ("slide", "Sliding a window by one byte"),
        ("compare", "Comparing two substrings"),
    ] {
        let lines = contender_lines(
            &view.by_size("string", workload, "bytes-random"),
            |group, entry| Some((group.case.parameter("len")?, entry.time())),
        );
        let kind = chart(
            Scale::Bytes.titled("length"),
            time_axis(),
            lines,
            Vec::new(),
        );
        figures.add(
            Section::Hashing,
            workload,
            title.to_owned(),
            "The rolling hash against reading all the bytes each time.",
            kind,
        );
    }
}
