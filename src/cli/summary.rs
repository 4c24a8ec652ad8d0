//! A run's results, for the terminal. They end on one screen, with the page's answer.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use crate::suite::keys::file::printable;
use crate::suite::report::answer::answer;
use crate::suite::report::headlines::{NOT_MEASURED, Ratio, Sheet};
use crate::suite::report::recommendation::recommendation;
use crate::suite::report::remarks;
use crate::suite::report::view::{Entry, Group, Outcome, View};
use crate::suite::report::words::{self, number};
use crate::suite::results::Role;

const HEADING: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();
const PLAIN: Style = Style::new();
/// With more comparisons than this, their rankings are left to the page.
const FEW: usize = 16;
const COLUMNS: usize = 100;

pub(super) fn print(view: &View, out: &mut dyn Write) -> io::Result<()> {
    if view.groups.len() <= FEW {
        for group in &view.groups {
            print_ranking(view, group, out)?;
        }
    }
    print_answer(view, out)
}

pub(super) fn print_answer(view: &View, out: &mut dyn Write) -> io::Result<()> {
    if view.results.key_file.is_some() {
        print_recommendation(view, out)?;
    } else if !view.groups.is_empty() {
        print_headlines(view, out)?;
        print_advice(view, out)?;
    }
    writeln!(out)?;
    paragraph(&remarks::notes(view).join(" "), FAINT, 0, out)?;
    paragraph(&remarks::cautions(view).join(" "), PLAIN, 0, out)?;
    let errors = remarks::errors(view);
    (errors.iter()).try_for_each(|error| writeln!(out, "{HEADING}{}{HEADING:#}", printable(error)))
}

/// Breaks `text` into lines between its words.
fn paragraph(text: &str, style: Style, indent: usize, out: &mut dyn Write) -> io::Result<()> {
    let mut lines: Vec<String> = Vec::new();
    for word in printable(text).split_whitespace() {
        match lines.last_mut() {
            Some(line) if indent + line.len() + word.len() < COLUMNS => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    (lines.iter()).try_for_each(|line| writeln!(out, "{:indent$}{style}{line}{style:#}", ""))
}

fn print_ranking(view: &View, group: &Group, out: &mut dyn Write) -> io::Result<()> {
    let baseline = group.baseline();
    let over = baseline.map(|baseline| format!(", and speed-up over {}", baseline.name));
    let (unit, over) = (words::unit(group), over.unwrap_or_default());
    writeln!(
        out,
        "\n{HEADING}{}{HEADING:#}  {FAINT}{unit}{over}{FAINT:#}",
        group.id
    )?;
    let measured = group.entries.iter().map(|entry| entry.name);
    let names = measured.chain(group.unmeasured.iter().map(|(name, _)| *name));
    let width = names.map(str::len).max().unwrap_or(0);
    let mut rank = 0;
    for &entry in &group.entries {
        let (place, style) = if entry.role() == Role::Yardstick {
            (String::new(), FAINT)
        } else {
            rank += 1;
            (rank.to_string(), PLAIN)
        };
        let ratio = baseline
            .filter(|baseline| baseline.name != entry.name)
            .map(|baseline| {
                let duel = view.duel(entry, baseline);
                match duel.outcome {
                    Outcome::Tie => words::speed_up(&duel),
                    _ => format!(
                        "{} ({})",
                        words::speed_up(&duel),
                        words::interval(duel.speed_up)
                    ),
                }
            });
        let (time, ratio) = (
            number(entry.measurement.ns_per_op),
            ratio.unwrap_or_default(),
        );
        let line = format!(
            "{place:>4} {:width$} {time:>7} ns  {ratio:22}{}",
            entry.name,
            further_figures(&entry)
        );
        writeln!(out, "{style}{}{style:#}", line.trim_end())?;
        let simulated = entry.measurement.simulated.iter();
        let counts: Vec<String> = simulated
            .map(|(name, &count)| format!("{} {name}", number(count)))
            .collect();
        if !counts.is_empty() {
            writeln!(
                out,
                "{FAINT}       simulated: {}{FAINT:#}",
                counts.join(", ")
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

fn further_figures(entry: &Entry) -> String {
    let case = entry.measurement;
    let figures = [
        (case.bytes_per_entry, "B/entry"),
        (case.peak_bytes_per_entry, "B/entry at peak"),
        (case.worst_ns, "ns at worst"),
    ];
    let figure =
        |(value, unit): (Option<f64>, &str)| Some(format!(" {:>6} {unit}", number(value?)));
    figures.into_iter().filter_map(figure).collect()
}

fn print_headlines(view: &View, out: &mut dyn Write) -> io::Result<()> {
    let rows = Sheet::Headlines.rows(view);
    if rows.iter().all(|row| row.figures.is_none()) {
        return writeln!(
            out,
            "\n{FAINT}The {} headlines were {NOT_MEASURED} in this run.{FAINT:#}",
            rows.len()
        );
    }
    writeln!(
        out,
        "\n{HEADING}Headlines{HEADING:#}  {FAINT}Speed-ups over the usual choice and the fastest rivals. Below 1x is a loss, ~ a tie.{FAINT:#}"
    )?;
    for row in &rows {
        write!(out, "  {:33}", row.case.replace(" million", "M"))?;
        let Some(figures) = &row.figures else {
            writeln!(out, "{FAINT}{NOT_MEASURED} in this run{FAINT:#}")?;
            continue;
        };
        let main = &figures.main;
        write!(out, "{:14}{}", main.duel.subject.name, coloured(main))?;
        write!(
            out,
            " {:9}",
            printable(words::product(view.results, main.duel.other.name))
        )?;
        for (place, rival) in figures.rivals.iter().enumerate() {
            if place > 0 {
                write!(out, "\n{:66}", "")?;
            }
            if figures.repeats(rival) {
                write!(out, "   {FAINT}which is the fastest rival{FAINT:#}")?;
            } else {
                let name = printable(rival.duel.other.name);
                write!(out, " {} {name}", coloured(rival))?;
            }
        }
        writeln!(out)?;
        let others = (figures.rivals.iter()).filter(|rival| !figures.repeats(rival));
        for ratio in [main].into_iter().chain(others) {
            let states = ratio
                .states()
                .map(|states| format!("over {}: {states}", ratio.duel.other.name));
            paragraph(&states.unwrap_or_default(), FAINT, 4, out)?;
        }
    }
    Ok(())
}

/// Seven columns wide.
fn coloured(ratio: &Ratio) -> String {
    let (style, mark) = match ratio.duel.outcome {
        Outcome::Win => (AnsiColor::Blue.on_default(), ""),
        Outcome::Tie => (PLAIN, "~"),
        Outcome::Loss => (AnsiColor::Yellow.on_default(), ""),
    };
    format!(
        "{style}{:>7}{style:#}",
        mark.to_owned() + &words::times(ratio.duel.speed_up.value)
    )
}

fn print_advice(view: &View, out: &mut dyn Write) -> io::Result<()> {
    for (place, advice) in answer(view).iter().enumerate() {
        if place == 0 {
            writeln!(out, "\n{HEADING}What to use on this machine{HEADING:#}")?;
        }
        let topic = printable(&advice.topic);
        writeln!(
            out,
            "  {HEADING}{topic}{HEADING:#}  {FAINT}against the best rival: {}{FAINT:#}",
            advice.score
        )?;
        paragraph(&words::plain(view.results, &advice.verdict), PLAIN, 4, out)?;
    }
    Ok(())
}

fn print_recommendation(view: &View, out: &mut dyn Write) -> io::Result<()> {
    let (Some(file), Some(advice)) = (&view.results.key_file, recommendation(view)) else {
        return Ok(());
    };
    let [count, distinct] = [file.count, file.distinct].map(words::count);
    let (name, kind) = (printable(&file.name), printable(&file.kind));
    writeln!(
        out,
        "\n{HEADING}Recommendation for {name}{HEADING:#} ({count} {kind} keys, {distinct} distinct)"
    )?;
    for sentence in &advice.reading {
        writeln!(out, "  {FAINT}{}{FAINT:#}", printable(sentence))?;
    }
    for sentence in advice.verdict.iter().chain(&advice.cautions) {
        paragraph(sentence, PLAIN, 2, out)?;
    }
    writeln!(out)?;
    for (purpose, choice) in &advice.choices {
        writeln!(out, "  {:33}{}", format!("{purpose}:"), printable(choice))?;
    }
    for (name, code) in &advice.usage {
        writeln!(out, "\n  {FAINT}// {}{FAINT:#}", printable(name))?;
        (code.lines()).try_for_each(|line| writeln!(out, "  {}", printable(line)))?;
    }
    Ok(())
}
