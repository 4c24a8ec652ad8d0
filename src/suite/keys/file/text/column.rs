//! Which columns hold the keys and the operations, and where their names are.

use anyhow::{Result, bail, ensure};

use super::dialect::{Dialect, Split};
use super::header;
use super::number::is_numeric;
use super::rows::{Row, Rows, usual_width};
use crate::suite::keys::file::options::{Column, Format, Options};
use crate::suite::keys::file::remarks::{Remarks, plural};
use crate::suite::keys::operations::Operation;

/// Where the names of the columns are.
#[derive(Clone, Copy)]
pub(super) enum Header {
    None,
    InComment,
    /// The index of a row. Those above it are titles.
    Row(usize),
}

pub(super) struct Columns {
    pub(super) header: Header,
    pub(super) keys: usize,
    pub(super) operations: Option<usize>,
    /// Whether nothing that the user said or the file drew settles the header.
    is_guess: bool,
}

impl Columns {
    pub(super) fn find(
        sample: &[Row],
        comments: &[&str],
        dialect: Dialect,
        options: &Options,
    ) -> Result<Self> {
        let is_named = |column: &Option<Column>| matches!(column, Some(Column::Name(_)));
        let (mut for_keys, mut operations) = (options.clone(), None);
        if options.operations.is_some() {
            let for_operations = Options {
                column: options.operations.clone(),
                ..options.clone()
            };
            let (header, column) = locate(sample, comments, dialect, &for_operations, None)?;
            operations = Some(column);
            // A header stands above the operations, and is not one of them.
            if Operation::from_word(sample[0].trimmed(column)).is_some() {
                for_keys.header = options
                    .header
                    .or((!is_named(&options.column)).then_some(false));
            } else if is_named(&options.operations) && matches!(header, Header::Row(_)) {
                for_keys.header = Some(true);
            }
        }
        let (header, keys) = locate(sample, comments, dialect, &for_keys, operations)?;
        ensure!(
            Some(keys) != operations,
            "--column and --operations both name column {}",
            keys + 1
        );
        Ok(Columns {
            header,
            keys,
            operations,
            is_guess: for_keys.header.is_none()
                && !is_named(&options.column)
                && !dialect.split.is_listing()
                && !matches!(dialect.split, Split::Drawn(_)),
        })
    }

    /// Notes where the header is, and warns if that was a guess.
    pub(super) fn explain(&self, sample: &[Row], dialect: Dialect, remarks: &mut Remarks) {
        let (column, is_guess) = (self.keys, self.is_guess);
        let (first_line, position) = (sample[0].line, column + 1);
        match self.header {
            Header::InComment => remarks.note(format!("column {position}, named in a comment")),
            Header::None => {
                let first = sample[0].trimmed(column);
                let may_be_header = !dialect.is_plain_lines() || header::is_column_name(first);
                if is_guess && may_be_header && !is_numeric(first) {
                    remarks.warn_about(first, |first| {
                    format!("line {first_line}: {first} is read as a key; give --header yes if it is a header")
                });
                }
                remarks.note(match dialect.split {
                    Split::Whole => "no header".to_owned(),
                    _ => format!("column {position} with no header"),
                });
            }
            Header::Row(index) => {
                let line = sample[index].line;
                remarks.note(format!("column {position} under the header on line {line}"));
                if index > 0 {
                    remarks.warn_about(sample[0].trimmed(0), |first| {
                    let titles = plural(index, "title row");
                    format!("line {first_line}: skipped {titles} above the header, starting with {first}")
                });
                }
                if is_guess {
                    remarks.warn_about(sample[index].trimmed(column), |name| {
                    format!(
                        "line {line}: skipped {name} as a header; give --header no if it is a key"
                    )
                });
                }
            }
        }
    }
}

/// The header and the column that the options name. If they name none, any but `taken` will do.
fn locate(
    sample: &[Row],
    comments: &[&str],
    dialect: Dialect,
    options: &Options,
    taken: Option<usize>,
) -> Result<(Header, usize)> {
    let drawn_header = match dialect.split {
        Split::Drawn(drawing) => Some((drawing.header_rows > 0).then_some(0)),
        _ => None,
    };
    let start = if drawn_header.is_some() {
        0
    } else {
        header::table_start(sample)
    };
    let commented = headers_in_comments(comments, dialect, usual_width(sample));
    let column = match &options.column {
        Some(Column::Name(name)) => {
            ensure!(
                options.header != Some(false),
                "with --header no, give --column a position"
            );
            let in_comment =
                commented
                    .iter()
                    .find_map(|row| match header::columns_called(row, name)[..] {
                        [column] => Some(column),
                        _ => None,
                    });
            return match (header::find_name(sample, name), in_comment) {
                (Ok((index, column)), _) => {
                    if dialect.split == Split::Spaces {
                        check_spaced_header(
                            &sample[start.min(index)..],
                            index.saturating_sub(start),
                            column,
                        )?;
                    }
                    Ok((Header::Row(index), column))
                }
                (_, Some(column)) => Ok((Header::InComment, column)),
                (Err(error), None) => Err(error),
            };
        }
        Some(Column::Index(column))
            if *column < sample[start].cells.len().max(usual_width(sample)) =>
        {
            *column
        }
        Some(Column::Index(column)) => {
            bail!(
                "there is no column {}; {}",
                column + 1,
                header::list_columns(&sample[start])
            )
        }
        None => only_column(&sample[start..], taken)?,
    };
    let detected =
        || drawn_header.unwrap_or_else(|| header::detect(sample, column, dialect.is_plain_lines()));
    let header = match options.header {
        Some(true) => detected().or(Some(start)),
        Some(false) => None,
        None if options.format == Some(Format::Lines) || dialect.split.is_listing() => None,
        None => detected(),
    };
    Ok((header.map_or(Header::None, Header::Row), column))
}

/// Split at spaces, any line may hold the name as one of its words, and a name may have several.
fn check_spaced_header(table: &[Row], index: usize, column: usize) -> Result<()> {
    let (header, body) = (&table[index], &table[index + 1..]);
    let (line, names, cells) = (header.line, header.cells.len(), usual_width(body));
    ensure!(
        index == 0,
        "line {line} has that name but is not the first row, so it is no header; give --column a position"
    );
    ensure!(
        names == cells || body.is_empty() || (column == 0 && names > cells),
        "line {line}: {} over rows of {}, split at spaces; give --column a position",
        plural(names, "name"),
        plural(cells, "cell")
    );
    Ok(())
}

/// Those of the comments that have a name for each column.
fn headers_in_comments<'a>(
    comments: &[&'a str],
    dialect: Dialect<'a>,
    width: usize,
) -> Vec<Row<'a>> {
    let as_header = |comment: &'a str, split| {
        let mut row = Rows::new(comment, Dialect { split, ..dialect })
            .sample()
            .pop()?;
        // As in "Fields: date host".
        let label = row.trimmed(0).to_lowercase();
        if row.cells.len() == width + 1 && (label.ends_with(':') || label == "fields") {
            row.cells.remove(0);
        }
        (row.cells.len() == width).then_some(row)
    };
    let headers = comments.iter().flat_map(|comment| {
        let unlabelled = comment
            .split_once(": ")
            .map_or(*comment, |(_, names)| names);
        [
            (*comment, dialect.split),
            (unlabelled, dialect.split),
            (unlabelled, Split::Spaces),
        ]
    });
    headers
        .filter_map(|(names, split)| as_header(names, split))
        .collect()
}

/// The one column in use: spreadsheets save empty ones around it.
fn only_column(table: &[Row], taken: Option<usize>) -> Result<usize> {
    let is_used = |&column: &usize| {
        Some(column) != taken && table.iter().any(|row| !row.trimmed(column).is_empty())
    };
    let mut used = (0..table[0].cells.len().max(usual_width(table))).filter(is_used);
    match (used.next(), used.next()) {
        (Some(column), None) => Ok(column),
        _ => bail!(
            "choose the keys with --column NAME or --column N: {}; \
             or give --format lines if each whole line is a key",
            header::list_columns(&table[0])
        ),
    }
}
