//! From text to rows of cells.
//!
//! The `csv` crate accepts an unclosed quote, which swallows the keys after it, and does not count
//! lines that end in CR.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};

use super::limits::{self, MAX_COLUMNS};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Each line is one cell, quotes and all.
    Lines,
    /// Each row is one cell, which may be quoted.
    OneColumn,
    /// Cells may be quoted, and are separated by this ASCII character.
    Delimited(u8),
}

#[derive(Clone, Default)]
pub(super) struct Row<'a> {
    /// Where the row starts, counted from 1.
    pub(super) line: usize,
    pub(super) cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    /// The cell without surrounding spaces; empty if the row is too short.
    pub(super) fn trimmed(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }

    pub(super) fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !is_blank(cell)).count()
    }
}

pub(super) fn is_blank(cell: &str) -> bool {
    cell.chars().all(char::is_whitespace)
}

/// A position in a text, from which rows are read.
#[derive(Clone)]
pub(super) struct Rows<'a> {
    rest: &'a str,
    line: usize,
    dialect: Dialect,
    /// Whether a space after a delimiter belongs to the delimiter.
    spaced: bool,
}

impl<'a> Rows<'a> {
    pub(super) fn new(text: &'a str, dialect: Dialect) -> Self {
        Self {
            rest: text,
            line: 1,
            dialect,
            spaced: false,
        }
    }

    pub(super) fn with_spaced_delimiters(self, spaced: bool) -> Self {
        Self { spaced, ..self }
    }

    pub(super) fn dialect(&self) -> Dialect {
        self.dialect
    }

    pub(super) fn skip(&mut self, count: usize) -> Result<()> {
        let mut row = Row::default();
        (0..count).try_for_each(|_| self.read(&mut row).map(drop))
    }

    /// Fills `row` with the next row that is not blank, or returns false at the end.
    pub(super) fn read(&mut self, row: &mut Row<'a>) -> Result<bool> {
        while !self.rest.is_empty() {
            let length_before = self.rest.len();
            row.line = self.line;
            row.cells.clear();
            loop {
                row.cells.push(self.cell()?);
                if !self.skip_separator() {
                    break;
                }
                ensure!(
                    row.cells.len() < MAX_COLUMNS,
                    "line {}: more than the limit of {MAX_COLUMNS} columns",
                    row.line
                );
            }
            limits::check_row(row.line, length_before - self.rest.len())?;
            if !row.cells.iter().all(|cell| is_blank(cell)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The first rows, up to any damage: that is reported when the keys are read.
    pub(super) fn sample(mut self) -> Vec<Row<'a>> {
        const ROWS: usize = 200;
        let mut sample = Vec::new();
        let mut row = Row::default();
        while sample.len() < ROWS && self.read(&mut row).unwrap_or(false) {
            sample.push(row.clone());
        }
        sample
    }

    #[inline]
    fn cell(&mut self) -> Result<Cow<'a, str>> {
        if self.dialect != Dialect::Lines
            && matches!(self.rest.as_bytes().first(), Some(b'"' | b' '))
            && let Some(inside) = self.after_padding().strip_prefix('"')
        {
            return self.quoted_cell(inside);
        }
        Ok(Cow::Borrowed(self.take_until_separator()))
    }

    fn after_padding(&self) -> &'a str {
        match self.dialect {
            Dialect::Delimited(b' ') => self.rest,
            _ => self.rest.trim_start_matches(' '),
        }
    }

    fn quoted_cell(&mut self, inside: &'a str) -> Result<Cow<'a, str>> {
        const ADVICE: &str = "if quotes are part of the keys, give --format lines";
        let line = self.line;
        let mut end = 0;
        let mut has_doubled_quotes = false;
        loop {
            let Some(offset) = inside[end..].find('"') else {
                bail!("line {line}: a quote is opened and never closed; {ADVICE}");
            };
            end += offset;
            if !inside[end + 1..].starts_with('"') {
                break;
            }
            has_doubled_quotes = true;
            end += 2;
        }
        let content = &inside[..end];
        self.line += count_line_ends(content.as_bytes());
        self.rest = &inside[end + 1..];
        ensure!(
            is_blank(self.take_until_separator()),
            "line {line}: a quote is not closed at the end of its cell; {ADVICE}"
        );
        // A file's line ends must not change its keys.
        Ok(if has_doubled_quotes || content.contains('\r') {
            let unescaped = content.replace("\"\"", "\"");
            Cow::Owned(unescaped.replace("\r\n", "\n").replace('\r', "\n"))
        } else {
            Cow::Borrowed(content)
        })
    }

    #[inline]
    fn take_until_separator(&mut self) -> &'a str {
        let delimiter = match self.dialect {
            Dialect::Delimited(delimiter) => delimiter,
            _ => b'\n',
        };
        let end = find_any(self.rest.as_bytes(), [delimiter, b'\n', b'\r']);
        let (cell, rest) = self.rest.split_at(end);
        self.rest = rest;
        cell
    }

    /// Steps over what ends a cell, and tells whether the row goes on.
    #[inline]
    fn skip_separator(&mut self) -> bool {
        let (length, row_goes_on) = match self.rest.as_bytes() {
            [] => (0, false),
            [b'\r', b'\n', ..] => (2, false),
            [b'\r' | b'\n', ..] => (1, false),
            [_, b' ', ..] if self.spaced => (2, true),
            _ => (1, true),
        };
        self.rest = &self.rest[length..];
        self.line += usize::from(!row_goes_on);
        row_goes_on
    }
}

/// The position of the first of `needles`, or the length. Tests eight bytes at a time.
#[inline]
fn find_any(bytes: &[u8], needles: [u8; 3]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    // The lowest bit of the result is in the first zero byte.
    let zero_bytes = |word: u64| word.wrapping_sub(ONES) & !word & (ONES << 7);
    let (words, tail) = bytes.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        let [a, b, c] = needles.map(|needle| zero_bytes(word ^ (ONES * u64::from(needle))));
        if a | b | c != 0 {
            return index * 8 + (a | b | c).trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + tail.iter().take_while(|b| !needles.contains(b)).count()
}

/// Counts LF, CR and CRLF, each once.
pub(super) fn count_line_ends(bytes: &[u8]) -> usize {
    let ends_line = |&at: &usize| {
        bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
    };
    (0..bytes.len()).filter(ends_line).count()
}
