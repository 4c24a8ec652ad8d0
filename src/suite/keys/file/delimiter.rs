//! Whether text has columns, and what separates them.

use std::cmp::Reverse;

use super::number::Number;
use super::options::{Column, Format, Options};
use super::remarks::Remarks;
use super::rows::{Dialect, Row, Rows};

/// In rising order of preference: a tab is rarely data, and a comma often is.
const CANDIDATES: [u8; 4] = *b"|,;\t";

/// Chooses the dialect, and returns the rows from the start of `text`.
pub(super) fn detect<'a>(
    text: &'a str,
    name: &str,
    options: &Options,
    remarks: &mut Remarks,
) -> Rows<'a> {
    let (dialect, text) = match (options.format, split_sep_line(text)) {
        (Some(Format::Lines), _) => (Dialect::Lines, text),
        (_, Some((declared, rest))) => {
            let delimiter = options.delimiter.unwrap_or(declared);
            (Dialect::Delimited(delimiter), rest)
        }
        _ => (infer(text, name, options, remarks), text),
    };
    remarks.note(match dialect {
        Dialect::Lines => "one key a line".to_owned(),
        Dialect::OneColumn => "one CSV column".to_owned(),
        Dialect::Delimited(byte) => format!("columns separated by {:?}", char::from(byte)),
    });
    let rows = Rows::new(text, dialect);
    let spaced = is_spaced(&rows.clone().sample());
    rows.with_spaced_delimiters(spaced)
}

/// Whether the rows are typed as `a, b, c`. Quoted cells have lost their space already.
fn is_spaced(rows: &[Row]) -> bool {
    let later_cells = || rows.iter().flat_map(|row| &row.cells[1..]);
    later_cells().filter(|cell| cell.starts_with(' ')).count() * 2 > later_cells().count()
}

/// Excel's `sep=;` line: the delimiter, and the text from that line's end.
fn split_sep_line(text: &str) -> Option<(u8, &str)> {
    let (first_line, rest) = text.split_at(text.find(['\r', '\n'])?);
    match first_line.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter] => Some((*delimiter, rest)),
        _ => None,
    }
}

fn infer(text: &str, name: &str, options: &Options, remarks: &mut Remarks) -> Dialect {
    if let Some(delimiter) = options.delimiter {
        return Dialect::Delimited(delimiter);
    }
    let sample = |dialect| Rows::new(text, dialect).sample();
    let is_table = options.format == Some(Format::Csv)
        || options.column.is_some()
        || name.ends_with(".csv")
        || name.ends_with(".tsv");
    let lines = sample(Dialect::Lines);
    let best = CANDIDATES
        .into_iter()
        .map(|delimiter| (delimiter, sample(Dialect::Delimited(delimiter))))
        .filter(|(_, rows)| usual_width(rows) > 1 && !is_one_named_column(rows, options))
        .max_by_key(|(_, rows)| agreeing_rows(rows));

    if let Some((delimiter, rows)) = best {
        let start = rows
            .iter()
            .position(|row| row.cells.len() == usual_width(&rows));
        let body = &rows[start.unwrap_or(0)..];
        let is_regular = body.len() > 1 && agreeing_rows(&rows) * 10 >= body.len() * 9;
        if is_table || (is_regular && (delimiter == b'\t' || !starts_with_address(&rows[0]))) {
            return Dialect::Delimited(delimiter);
        }
        if is_regular || !starts_with_address(&rows[0]) {
            remarks.warn(format!(
                "the lines contain {:?} but are read whole; --column picks a column",
                char::from(delimiter)
            ));
        }
    }
    if is_table || is_quoted(&lines) {
        Dialect::OneColumn
    } else {
        Dialect::Lines
    }
}

/// The commonest number of cells; on a tie the larger, since titles are narrow.
pub(super) fn usual_width(rows: &[Row]) -> usize {
    let mut widths: Vec<usize> = rows.iter().map(|row| row.cells.len()).collect();
    widths.sort_unstable_by_key(|&width| Reverse(width));
    let runs = widths.chunk_by(|a, b| a == b);
    runs.min_by_key(|run| Reverse(run.len()))
        .map_or(1, |run| run[0])
}

fn agreeing_rows(rows: &[Row]) -> usize {
    let width = usual_width(rows);
    rows.iter().filter(|row| row.cells.len() == width).count()
}

/// A lone header over URLs or numbers that contain the would-be delimiter.
fn is_one_named_column(rows: &[Row], options: &Options) -> bool {
    let [first, second, ..] = rows else {
        return false;
    };
    let is_asked_for = |cell: &str| matches!(&options.column, Some(Column::Name(name)) if name.eq_ignore_ascii_case(cell));
    let repeats_below = second.cells.iter().any(|cell| is_asked_for(cell.trim()));
    first.cells.len() == 1
        && !repeats_below
        && (is_asked_for(first.trimmed(0)) || starts_with_address(second))
}

/// URLs, paths and user agents have slashes, and often commas and semicolons too.
fn starts_with_address(row: &Row) -> bool {
    let cell = row.trimmed(0);
    cell.contains('/') && cell.contains(char::is_alphabetic)
}

/// Whether quotes wrap the keys, rather than belong to them.
fn is_quoted(lines: &[Row]) -> bool {
    fn inside<'a>(row: &'a Row) -> Option<&'a str> {
        row.trimmed(0).strip_prefix('"')?.strip_suffix('"')
    }
    let is_integer = |cell| matches!(Number::parse(cell), Number::Integer(_));
    // The first line may be a header.
    let body = &lines[usize::from(lines.len() > 1)..];
    lines.iter().any(|row| inside(row).is_some())
        && body
            .iter()
            .all(|row| inside(row).is_some() || is_integer(row.trimmed(0)))
}
