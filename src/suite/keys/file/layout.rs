//! Where in a text the keys are.

use anyhow::{Result, bail, ensure};

use super::limits::{self, MAX_KEY_BYTES};
use super::number::is_numeric;
use super::options::{Column, Format, Options};
use super::remarks::{Occurrences, Remarks, plural};
use super::rows::{Dialect, Row, Rows, is_blank};
use super::{delimiter, header};

pub(super) struct Layout<'a> {
    /// Positioned after the titles and the header.
    rows: Rows<'a>,
    column: usize,
    /// The cells in the header, or else in most rows.
    width: usize,
}

impl<'a> Layout<'a> {
    pub(super) fn detect(
        text: &'a str,
        name: &str,
        options: &Options,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let mut rows = delimiter::detect(text, name, options, remarks);
        let sample = rows.clone().sample();
        if sample.is_empty() {
            return Ok(Self {
                rows,
                column: 0,
                width: 1,
            });
        }
        // Damage cuts the sample short, and explains more than what then goes wrong.
        let damage_first = |error| rows.clone().skip(sample.len() + 1).err().unwrap_or(error);
        let (header, column) = locate(&sample, rows.dialect(), options).map_err(damage_first)?;
        let Some(index) = header else {
            let first = sample[0].trimmed(column);
            let may_be_header = rows.dialect() != Dialect::Lines || header::is_column_name(first);
            if options.header.is_none() && may_be_header && !is_numeric(first) {
                remarks.warn_about(first, |first| {
                    format!(
                        "line {}: {first} is read as a key; give --header yes if it is a header",
                        sample[0].line
                    )
                });
            }
            let width = delimiter::usual_width(&sample);
            remarks.note("no header");
            return Ok(Self {
                rows,
                column,
                width,
            });
        };

        let (line, title) = (sample[index].line, sample[index].trimmed(column));
        remarks.note(format!(
            "column {} under the header on line {line}",
            column + 1
        ));
        if index > 0 {
            remarks.warn_about(sample[0].trimmed(0), |first| {
                format!(
                    "line {}: skipped {} above the header, starting with {first}",
                    sample[0].line,
                    plural(index, "title row")
                )
            });
        }
        if options.header.is_none() && !matches!(options.column, Some(Column::Name(_))) {
            remarks.warn_about(title, |title| {
                format!("line {line}: skipped {title} as a header; give --header no if it is a key")
            });
        }
        rows.skip(index + 1)?;
        let width = sample[index].cells.len();
        Ok(Self {
            rows,
            column,
            width,
        })
    }

    /// Calls `visit` with each key's line and text until it returns false.
    ///
    /// Irregular rows are reported only by a pass that reaches the end.
    pub(super) fn for_each_key(
        &self,
        remarks: &mut Remarks,
        mut visit: impl FnMut(usize, &str) -> Result<bool>,
    ) -> Result<bool> {
        let (mut rows, mut row) = (self.rows.clone(), Row::default());
        let (mut short_rows, mut empty_cells) = <(Occurrences, Occurrences)>::default();
        let mut count = 0;
        while rows.read(&mut row)? {
            let (line, cells) = (row.line, &row.cells);
            let overflows = cells.iter().skip(self.width).any(|cell| !is_blank(cell));
            ensure!(
                self.column < cells.len() && !overflows,
                "line {line}: {} where {} are expected; the row is damaged or lacks quotes \
                 (--format lines reads whole lines)",
                plural(cells.len(), "cell"),
                self.width
            );
            if cells.len() < self.width {
                short_rows.record(line);
            }
            let key = &cells[self.column];
            if is_blank(key) {
                empty_cells.record(line);
                continue;
            }
            ensure!(
                key.len() <= MAX_KEY_BYTES,
                "line {line}: a key of {} bytes is longer than the limit of {} MiB",
                key.len(),
                MAX_KEY_BYTES >> 20
            );
            count += 1;
            limits::check_count(count)?;
            if !visit(line, key)? {
                return Ok(false);
            }
        }
        short_rows.warn("the row is short of cells, and may be cut off", remarks);
        empty_cells.warn("skipped, because the key's cell is empty", remarks);
        Ok(true)
    }
}

/// The header's index in `sample`, if there is one, and the key column.
fn locate(sample: &[Row], dialect: Dialect, options: &Options) -> Result<(Option<usize>, usize)> {
    let start = header::table_start(sample);
    let first = &sample[start];
    let column = match &options.column {
        Some(Column::Name(name)) => {
            ensure!(
                options.header != Some(false),
                "with --header no, give --column a position"
            );
            let (index, column) = header::find_name(sample, name)?;
            return Ok((Some(index), column));
        }
        Some(Column::Index(column)) if *column < first.cells.len() => *column,
        Some(Column::Index(column)) => {
            bail!(
                "there is no column {}; {}",
                column + 1,
                header::list_columns(first)
            )
        }
        None => only_column(&sample[start..])?,
    };
    let detected = || header::detect(sample, column, dialect == Dialect::Lines);
    let header = match options.header {
        Some(true) => detected().or(Some(start)),
        Some(false) => None,
        None if options.format == Some(Format::Lines) => None,
        None => detected(),
    };
    Ok((header, column))
}

/// The one column in use: spreadsheets save empty ones around it.
fn only_column(table: &[Row]) -> Result<usize> {
    let is_used = |&column: &usize| table.iter().any(|row| !row.trimmed(column).is_empty());
    let mut used = (0..table[0].cells.len()).filter(is_used);
    match (used.next(), used.next()) {
        (Some(column), None) => Ok(column),
        _ => bail!(
            "choose the keys with --column NAME or --column N: {}; \
             or give --format lines if each whole line is a key",
            header::list_columns(&table[0])
        ),
    }
}
