//! How the lines of a text become rows of cells.

use super::comments::{Comments, doubtful_marker};
use super::delimiter;
use super::drawing::{Drawing, is_row_count};
use super::number::Number;
use super::rows::{Row, Rows, usual_width};
use super::scan::first_line;
use crate::suite::keys::file::options::{Comment, Format, Options};
use crate::suite::keys::file::remarks::Remarks;

#[derive(Clone, Copy, Default)]
pub(super) struct Dialect<'a> {
    pub(super) split: Split<'a>,
    /// Whether quotes wrap cells, as in CSV, rather than belong to them.
    pub(super) quotes: bool,
    pub(super) padding: Padding,
    pub(super) comments: Comments<'a>,
    /// Whether a footer such as `(2 rows)`, and a Markdown code fence, are skipped.
    pub(super) captions: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Split<'a> {
    /// A row is one cell.
    #[default]
    Whole,
    At(&'a str),
    /// At each run of spaces and tabs.
    Spaces,
    /// A count and the rest of the line, as `uniq -c` prints them.
    Counted,
    Drawn(Drawing<'a>),
}

impl Split<'_> {
    /// Whether it is a delimiter whose files always follow CSV's rules for quotes.
    pub(super) fn is_csv(self) -> bool {
        matches!(self, Split::At("," | ";"))
    }
}

/// The spaces that are not part of a cell.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Padding {
    #[default]
    None,
    /// `a, b, c`
    AfterDelimiter,
    /// `a  | b  | c`
    Around,
}

/// A line that is not a row.
pub(super) enum Aside {
    Comment,
    /// Text around a table, such as a prompt.
    Caption,
    /// Part of a drawn table's rules or footer.
    Frame,
}

impl<'a> Dialect<'a> {
    /// Each line whole, apart from those that are no rows under any way of splitting.
    pub(super) fn of_lines(text: &str, options: &'a Options) -> Self {
        let is_literal = options.format == Some(Format::Lines);
        let comments = match &options.comment {
            Some(Comment::StartsWith(marker)) => Comments::all_that_start_with(marker),
            None if !is_literal => Comments::detect(text),
            _ => Comments::None,
        };
        Dialect {
            comments,
            captions: !is_literal && !options.keep_all,
            ..Dialect::default()
        }
    }

    /// What the first line of `text` is, unless it is a row. `number` is that line's number.
    #[inline]
    pub(super) fn aside(&self, text: &str, number: usize) -> Option<Aside> {
        if let Split::Drawn(drawing) = &self.split {
            return drawing.aside(first_line(text), number);
        }
        if self.comments.starts(text, self.split) {
            return Some(Aside::Comment);
        }
        let is_caption = match text.as_bytes() {
            [b'(', ..] => is_row_count(first_line(text)),
            [b'`', ..] => is_code_fence(first_line(text)),
            _ => false,
        };
        (self.captions && is_caption).then_some(Aside::Caption)
    }

    pub(super) fn is_plain_lines(&self) -> bool {
        self.split == Split::Whole && !self.quotes
    }

    fn describe(&self) -> String {
        match self.split {
            Split::Whole if self.quotes => "one CSV column".to_owned(),
            Split::Whole => "one key a line".to_owned(),
            Split::At(text) => format!("columns separated by '{}'", text.escape_debug()),
            Split::Spaces => "columns separated by spaces".to_owned(),
            Split::Counted => "a count and a value a line".to_owned(),
            Split::Drawn(_) => "a table drawn with rules".to_owned(),
        }
    }
}

/// Chooses the dialect, and returns the rows from the start of `text`.
pub(super) fn detect<'a>(
    text: &'a str,
    name: &str,
    options: &'a Options,
    remarks: &mut Remarks,
) -> Rows<'a> {
    let is_literal = options.format == Some(Format::Lines);
    let (declared, text) = match split_sep_line(text) {
        Some((delimiter, rest)) if !is_literal => (Some(Split::At(delimiter)), rest),
        _ => (None, text),
    };
    let mut rows = Rows::new(text, Dialect::of_lines(text, options));
    if !is_literal {
        let is_table = delimiter::is_table(name, options);
        let given = options
            .delimiter
            .as_ref()
            .map(|given| delimiter::given(&rows, given));
        let split = given
            .or(declared)
            .or_else(|| Drawing::find(text).map(Split::Drawn))
            .unwrap_or_else(|| delimiter::infer(&rows, name, options, remarks));
        rows.dialect.split = split;
        rows.dialect.quotes = options.quotes.unwrap_or_else(|| match split {
            Split::Counted | Split::Drawn(_) => false,
            _ if split.is_csv() => true,
            Split::Whole if !is_table => quotes_wrap_every_key(&rows.sample()),
            Split::Whole if name.ends_with(".csv") || options.format == Some(Format::Csv) => true,
            _ => quotes_wrap_cells(&rows, remarks),
        });
        rows.dialect.padding = padding(&rows);
        if rows.dialect.is_plain_lines()
            && options.comment.is_none()
            && let Some(marker) = doubtful_marker(&rows.sample())
        {
            remarks.warn(format!(
                "the first key starts like a comment; --comment '{marker}' skips such lines"
            ));
        }
    }
    remarks.note(rows.dialect.describe());
    rows
}

fn is_code_fence(line: &str) -> bool {
    let language = line.trim_end().strip_prefix("```");
    language.is_some_and(|language| language.chars().all(char::is_alphanumeric))
}

/// Excel's `sep=;` line: the delimiter, and the text from that line's end.
fn split_sep_line(text: &str) -> Option<(&str, &str)> {
    let (line, rest) = text.split_at(first_line(text).len());
    let (start, delimiter) = line.trim_matches('"').split_at_checked("sep=".len())?;
    (start.eq_ignore_ascii_case("sep=") && delimiter.len() == 1 && !rest.is_empty())
        .then_some((delimiter, rest))
}

fn padding(rows: &Rows) -> Padding {
    let Split::At(delimiter) = rows.dialect.split else {
        return Padding::None;
    };
    // Quoted cells have lost their space already.
    let sample = rows.sample();
    let later_cells = || sample.iter().flat_map(|row| &row.cells[1..]);
    let spaced = later_cells().filter(|cell| cell.starts_with(' ')).count();
    match delimiter {
        _ if spaced * 2 <= later_cells().count() => Padding::None,
        "|" => Padding::Around,
        _ => Padding::AfterDelimiter,
    }
}

fn quotes_wrap_every_key(lines: &[Row]) -> bool {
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

/// Spreadsheets quote the cells of TSV, and databases do not. Quotes are taken for plain text if
/// they would break or join rows that are whole without them. One stray quote anywhere can do
/// that, so all the rows are read. `plain` reads them as plain text.
fn quotes_wrap_cells(plain: &Rows, remarks: &mut Remarks) -> bool {
    if !plain.rest().contains('"') {
        return true;
    }
    let mut quoted = plain.clone();
    quoted.dialect.quotes = true;
    let width = usual_width(&plain.sample());
    let (mut plain, mut row) = (plain.clone(), Row::default());
    let (mut first_quote, mut in_table) = (None, false);
    while plain.read(&mut row).unwrap_or(false) {
        // Titles above the table may have any width, and so may rows that are split at spaces.
        let is_whole = row.cells.len() == width;
        if in_table && !is_whole && plain.dialect.split != Split::Spaces {
            return true;
        }
        in_table |= is_whole;
        if first_quote.is_none()
            && row
                .cells
                .iter()
                .any(|cell| cell.trim_start().starts_with('"'))
        {
            first_quote = Some(row.line);
        }
    }
    let Some(line) = first_quote else {
        return true;
    };
    let keeps_the_rows = loop {
        match quoted.read(&mut row) {
            Ok(true) if row.inner_line_ends == 0 => {}
            Ok(false) => break true,
            _ => break false,
        }
    };
    remarks.warn(if keeps_the_rows {
        format!("line {line}: quotes around a cell are dropped; --quotes no keeps them")
    } else {
        format!("line {line}: quotes are read as plain text; --quotes yes reads them as in CSV")
    });
    keeps_the_rows
}
