//! Which cells of a table are its keys.

use anyhow::{Result, ensure};

use super::collect::{KeyCells, Visit};
use super::column::{Columns, Header};
use super::count_line::{self, CountLine};
use super::dialect::Split;
use super::filler::{Filler, Sieve};
use super::number::is_numeric;
use super::rows::{Row, Rows, usual_width};
use super::scan::is_blank;
use crate::suite::keys::file::options::{Format, Kind, Options};
use crate::suite::keys::file::remarks::{Occurrences, Remarks, plural};
use crate::suite::keys::operations::Operation;

pub(super) struct Layout<'a> {
    /// Positioned after the titles and the header.
    rows: Rows<'a>,
    column: usize,
    operations: Option<usize>,
    /// The cells in the header, or else in most rows.
    width: usize,
    sieve: Option<Sieve<'a>>,
}

impl<'a> Layout<'a> {
    pub(super) fn detect(
        mut rows: Rows<'a>,
        options: &Options,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let is_literal = options.format == Some(Format::Lines);
        let comments = rows.dialect.comments.opening(rows.rest());
        let mut sample = rows.sample();
        if options.header.is_none() && !is_literal && skips_count_line(&rows, &sample, remarks) {
            rows.skip(1)?;
            sample.remove(0);
        }
        if sample.is_empty() {
            return Ok(Self {
                rows,
                column: 0,
                operations: None,
                width: 1,
                sieve: None,
            });
        }
        // Damage cuts the sample short, and explains more than what then goes wrong.
        let damage_first = |error| rows.clone().skip(sample.len() + 1).err().unwrap_or(error);
        let columns =
            Columns::find(&sample, &comments, rows.dialect, options).map_err(damage_first)?;
        columns.explain(&sample, rows.dialect, remarks);
        let (header, column) = (columns.header, columns.keys);

        let heading_rows = match (header, rows.dialect.split) {
            (Header::Row(0), Split::Drawn(drawing)) => drawing.header_rows.clamp(1, sample.len()),
            (Header::Row(index), _) => index + 1,
            _ => 0,
        };
        rows.skip(heading_rows)?;
        let (heading, body) = sample.split_at(heading_rows);
        let width = match heading.last() {
            // A name may have a space in it, and a count line may be narrow.
            Some(header)
                if rows.dialect.split != Split::Spaces && !is_numeric(header.trimmed(0)) =>
            {
                header.cells.len()
            }
            _ => usual_width(body),
        };
        let as_text = options.kind == Some(Kind::Text);
        let sieve =
            (!is_literal && !options.keep_all).then(|| Sieve::new(heading, body, column, as_text));
        Ok(Self {
            rows,
            column,
            operations: columns.operations,
            width,
            sieve,
        })
    }

    /// Whether a row may have fewer cells than usual, and whether more. In a trace, only the rows that
    /// store have a value. The operation's word shows that the cells up to the next are in place.
    fn leeway(&self, operation: &str) -> (bool, bool) {
        let is_in_place = self.operations.is_some_and(|at| self.column <= at + 1);
        match Operation::from_word(operation).filter(|_| is_in_place) {
            Some(Operation::Get | Operation::Delete) => (true, false),
            Some(Operation::Set) => (false, true),
            Some(Operation::Increment) => (true, true),
            None => (false, false),
        }
    }

    /// Whether the row's quoted cells hold just the delimiters that would make its lines whole rows.
    fn hides_rows(&self, row: &Row) -> bool {
        let Split::At(delimiter) = self.rows.dialect.split else {
            return false;
        };
        let hidden = row.cells.iter().map(|cell| cell.matches(delimiter).count());
        hidden.sum::<usize>() == row.inner_line_ends * (self.width - 1)
    }
}

impl KeyCells for Layout<'_> {
    fn start_their_lines(&self) -> bool {
        self.column == 0
    }

    fn for_each(&self, remarks: &mut Remarks, visit: &mut Visit) -> Result<bool> {
        let (mut rows, mut row) = (self.rows.clone(), Row::default());
        let [mut short, mut long, mut joined, mut empty] = [Occurrences::default(); 4];
        let mut fillers = [Occurrences::default(); Filler::ALL.len()];
        let is_split_at_spaces = rows.dialect.split == Split::Spaces;
        while rows.read(&mut row)? {
            let (line, cells) = (row.line, &row.cells);
            if let Some(sieve) = &self.sieve
                && let Some(filler) = sieve.filler(&row, &rows)?
            {
                fillers[filler as usize].record(line);
                continue;
            }
            let operation = self.operations.map_or("", |column| row.trimmed(column));
            let (may_be_short, may_be_long) = self.leeway(operation);
            let overflows =
                !may_be_long && !cells.iter().skip(self.width).all(|cell| is_blank(cell));
            ensure!(
                self.column < cells.len() && (!overflows || is_split_at_spaces),
                "line {line}: {} where {} are expected; the row is damaged or lacks quotes \
                 (--format lines reads whole lines)",
                plural(cells.len(), "cell"),
                self.width.max(self.column + 1)
            );
            // Spaces inside a cell cannot move the first column.
            if !is_split_at_spaces || self.column > 0 {
                if overflows {
                    long.record(line);
                } else if cells.len() < self.width && !may_be_short {
                    short.record(line);
                }
            }
            if row.inner_line_ends > 0 && self.hides_rows(&row) {
                joined.record(line);
            }
            if is_blank(&cells[self.column]) {
                empty.record(line);
            } else if !visit(line, &cells[self.column], operation)? {
                return Ok(false);
            }
        }
        rows.report_asides(remarks);
        short.warn("the row is short of cells, and may be cut off", remarks);
        long.warn(
            "the row has extra cells, so a space may have split a value",
            remarks,
        );
        joined.warn(
            "a quoted cell spans lines that look like rows; --quotes no reads them so",
            remarks,
        );
        empty.warn("skipped, because the key's cell is empty", remarks);
        for filler in Filler::ALL {
            fillers[filler as usize].warn(&filler.warning(), remarks);
        }
        Ok(true)
    }
}

fn skips_count_line(rows: &Rows, sample: &[Row], remarks: &mut Remarks) -> bool {
    let found = count_line::detect(rows, sample);
    let what = match found {
        CountLine::No => return false,
        CountLine::Maybe => {
            "read as a key, but it may be the number of rows after it; give --header yes if it is a count"
        }
        CountLine::Yes => "skipped as a count of what follows; give --header no if it holds a key",
    };
    remarks.warn(format!("line {}: {what}", sample[0].line));
    found == CountLine::Yes
}
