//! Text whose lines are not records, and would otherwise be mistaken for keys.

use anyhow::{Result, bail};

use super::scan::filled_lines;

const LINES: usize = 200;

pub(super) fn check(text: &str) -> Result<()> {
    let text = text.trim();
    let lines: Vec<_> = filled_lines(text).map(str::trim).take(LINES).collect();
    let what = if is_fasta(&lines) {
        "a FASTA file"
    } else if is_fastq(&lines) {
        "a FASTQ file"
    } else if is_markup(text) {
        "an XML or HTML document"
    } else if text.starts_with("%PDF-") {
        "a PDF document"
    } else if text.starts_with("{\\rtf") {
        "an RTF document"
    } else {
        return Ok(());
    };
    bail!(
        "this is {what}, whose lines are not keys; extract the keys, \
         or give --format lines to read every line anyway"
    )
}

/// Bases in either case, or amino acids in capitals. A long line needs no such proof.
fn is_sequence(line: &str) -> bool {
    let is_gap = |c: char| "-.*".contains(c);
    let letters = || line.chars().filter(|&c| !is_gap(c));
    letters().all(|c| c.is_ascii_uppercase() || "acgtun".contains(c))
        || (line.len() >= 30 && letters().all(|c| c.is_ascii_alphabetic()))
}

/// `>name`, then its sequence. The last line of a sequence may be too short to tell.
fn is_fasta(lines: &[&str]) -> bool {
    let comments = lines.iter().take_while(|line| line.starts_with(';'));
    let is_part = |line: &&str| {
        line.starts_with(['>', ';'])
            || line
                .chars()
                .all(|c| c.is_ascii_alphabetic() || "-.*".contains(c))
    };
    matches!(lines[comments.count()..], [name, first, ..]
        if name.starts_with('>') && name.contains(char::is_alphanumeric) && is_sequence(first))
        && lines.iter().all(is_part)
}

/// `@name`, its sequence, `+` with or without the name, then the qualities.
fn is_fastq(lines: &[&str]) -> bool {
    let Some(name) = lines.first().and_then(|line| line.strip_prefix('@')) else {
        return false;
    };
    let sequence = lines[1..]
        .iter()
        .take_while(|line| is_sequence(line))
        .count();
    let repeated = (lines.get(1 + sequence)).and_then(|line| line.strip_prefix('+'));
    sequence > 0 && repeated.is_some_and(|repeated| name.starts_with(repeated))
}

/// A declaration, or an element around the whole text. `<s>` and `<id@host>` may be keys.
fn is_markup(mut text: &str) -> bool {
    while let Some((before, _)) =
        (text.strip_suffix("-->")).and_then(|text| text.rsplit_once("<!--"))
    {
        text = before.trim_end();
    }
    let starts_with = |start: &str| {
        (text.get(..start.len())).is_some_and(|found| found.eq_ignore_ascii_case(start))
    };
    let root = (text
        .strip_suffix('>')
        .and_then(|text| text.rsplit_once("</")))
    .map(|(_, name)| name.trim());
    let is_root = |name: &str| {
        let opening = [">", " ", "\n", "\r", "\t"].map(|end| format!("<{name}{end}"));
        starts_with("<!--") || opening.iter().any(|tag| starts_with(tag))
    };
    starts_with("<?xml") || starts_with("<!DOCTYPE ") || root.is_some_and(is_root)
}
