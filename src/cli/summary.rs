//! A run's results, for the terminal.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use crate::suite::keys::file::printable;
use crate::suite::report::findings::findings;
use crate::suite::report::headlines::headlines;
use crate::suite::report::recommendation::recommendation;
use crate::suite::report::view::{Group, View};
use crate::suite::report::words::{self, number};
use crate::suite::results::Role;

const HEADING: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();
/// With more comparisons than this, only the main ones are ranked here.
const FEW: usize = 16;

pub(super) fn print(view: &View, out: &mut dyn Write) -> io::Result<()> {
    for group in ranked(view) {
        print_ranking(view, group, out)?;
    }
    print_headlines(view, out)?;
    for finding in findings(view) {
        writeln!(out, "\n{HEADING}{}{HEADING:#}", finding.heading)?;
        finding
            .sentences
            .iter()
            .try_for_each(|sentence| writeln!(out, "  {sentence}"))?;
    }
    print_recommendation(view, out)
}

fn ranked<'a>(view: &'a View) -> Vec<&'a Group<'a>> {
    let hits = view.by_size("table", "get-hit", "u64-random");
    let mut main = view.by_size("hash", "batch", "u64-random");
    main.extend(
        hits.iter()
            .rev()
            .find(|group| group.entry("std-hashmap").is_some()),
    );
    main.extend(hits.iter().find(|group| group.size() >= 2e7));
    if view.groups.len() <= FEW || main.is_empty() {
        view.groups.iter().collect()
    } else {
        main
    }
}

fn print_ranking(view: &View, group: &Group, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n{HEADING}{}{HEADING:#}", group.id)?;
    let names = group
        .entries
        .iter()
        .map(|entry| entry.name)
        .chain(group.unmeasured.iter().map(|(name, _)| *name));
    let width = names.map(str::len).max().unwrap_or(0);
    let mut rank = 0;
    for &entry in &group.entries {
        let is_yardstick = entry.role() == Role::Yardstick;
        rank += usize::from(!is_yardstick);
        let (place, style) = if is_yardstick {
            (String::new(), FAINT)
        } else {
            (rank.to_string(), Style::new())
        };
        let ratio = group
            .winner()
            .filter(|winner| winner.name != entry.name)
            .map(|winner| view.speed_up(winner, entry));
        let ratio = ratio.map_or(String::new(), |ratio| {
            if ratio.is_tie() {
                "tie".to_owned()
            } else {
                format!("{}x ({})", number(ratio.value), words::interval(ratio))
            }
        });
        let memory = entry
            .measurement
            .bytes_per_entry
            .map_or(String::new(), |bytes| {
                format!("{:>6} B/entry", number(bytes))
            });
        let line = format!(
            "{place:>4} {:width$} {:>7} ns  {ratio:22}{memory}",
            entry.name,
            number(entry.measurement.ns_per_op)
        );
        writeln!(out, "{style}{}{style:#}", line.trim_end())?;
        if !entry.measurement.simulated.is_empty() {
            let counts = entry
                .measurement
                .simulated
                .iter()
                .map(|(name, &count)| format!("{} {name}", number(count)));
            writeln!(
                out,
                "{FAINT}       simulated: {}{FAINT:#}",
                counts.collect::<Vec<_>>().join(", ")
            )?;
        }
    }
    for (name, case) in &group.unmeasured {
        writeln!(
            out,
            "     {name:width$} {}: {}",
            words::reason(case.reason),
            case.detail
        )?;
    }
    Ok(())
}

fn print_headlines(view: &View, out: &mut dyn Write) -> io::Result<()> {
    let headlines = headlines(view);
    if !headlines.is_empty() {
        writeln!(out, "\n{HEADING}Headline speed-ups{HEADING:#}")?;
    }
    for row in headlines {
        let outcome = words::outcome(row.speed_up);
        let style = match outcome {
            "win" => AnsiColor::Blue.on_default(),
            "loss" => AnsiColor::Yellow.on_default(),
            _ => Style::new(),
        };
        let pair = format!("{} / {}", row.ours, row.rival);
        writeln!(
            out,
            "  {style}{:>5}x {outcome:4}{style:#}  {pair:33}  {}",
            number(row.speed_up.value),
            row.case
        )?;
    }
    Ok(())
}

pub(super) fn print_markdown(view: &View, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "| Case | Ours | Against | ns, ours / theirs | Speed-up (95% interval) |\n|---|---|---|--:|--:|"
    )?;
    for row in headlines(view) {
        let [ours, theirs] = row.ns.map(number);
        let speed_up = format!(
            "**{}x** ({})",
            number(row.speed_up.value),
            words::interval(row.speed_up)
        );
        writeln!(
            out,
            "| {} | {} | {} | {ours} / {theirs} | {speed_up} |",
            row.case, row.ours, row.rival
        )?;
    }
    Ok(())
}

fn print_recommendation(view: &View, out: &mut dyn Write) -> io::Result<()> {
    let (Some(file), Some(advice)) = (&view.results.key_file, recommendation(view)) else {
        return Ok(());
    };
    let counts = format!(
        "{} {} keys, {} distinct",
        words::count(file.count),
        file.kind,
        words::count(file.distinct)
    );
    writeln!(
        out,
        "\n{HEADING}Recommendation for {}{HEADING:#} ({counts})",
        printable(&file.name)
    )?;
    advice
        .verdict
        .iter()
        .try_for_each(|verdict| writeln!(out, "  {verdict}\n"))?;
    for (purpose, choice) in &advice.choices {
        writeln!(out, "  {:33}{choice}", format!("{purpose}:"))?;
    }
    for (name, code) in &advice.usage {
        writeln!(out, "\n  {FAINT}// {name}{FAINT:#}")?;
        code.lines()
            .try_for_each(|line| writeln!(out, "  {line}"))?;
    }
    Ok(())
}
