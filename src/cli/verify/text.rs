//! Headings and wrapped lines.

use std::io::{self, Write};

use anstyle::Style;

pub(super) const COLUMNS: usize = 100;
pub(super) const BOLD: Style = Style::new().bold();
pub(super) const DIM: Style = Style::new().dimmed();

/// Joins pieces into lines of at most `width` characters, without breaking any piece.
pub(super) fn wrap<'a>(pieces: impl IntoIterator<Item = &'a str>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if line.chars().count() + piece.chars().count() < width => {
                line.push(' ');
                line.push_str(piece);
            }
            _ => lines.push(piece.into()),
        }
    }
    lines
}

pub(super) fn print_heading(
    title: &str,
    id: &str,
    explanation: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "{BOLD}{title}{BOLD:#}  {DIM}{id}{DIM:#}")?;
    let lines = wrap(explanation.split_whitespace(), COLUMNS);
    lines
        .iter()
        .try_for_each(|line| writeln!(out, "{DIM}{line}{DIM:#}"))
}
