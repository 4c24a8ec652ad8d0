//! What a user can say about a key file.

use std::str::FromStr;

use encoding_rs::Encoding;

/// Overrides for the detection: whatever is `None` is detected.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) column: Option<Column>,
    pub(crate) format: Option<Format>,
    pub(crate) kind: Option<Kind>,
    pub(crate) encoding: Option<&'static Encoding>,
    /// An ASCII character.
    pub(crate) delimiter: Option<u8>,
    /// Whether text starts with a header row, or a binary file with a count.
    pub(crate) header: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// One key a line, taken literally
    Lines,
    /// Delimited columns with CSV quoting, including TSV
    #[value(alias = "tsv")]
    Csv,
    /// Raw little-endian 32-bit integers
    U32,
    /// Raw little-endian 64-bit integers
    U64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Kind {
    Integer,
    Text,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Column {
    Name(String),
    /// Counted from 0, although users count from 1.
    Index(usize),
}

impl FromStr for Column {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.trim().parse::<usize>() {
            Ok(0) => Err("columns are numbered from 1"),
            Ok(position) => Ok(Self::Index(position - 1)),
            Err(_) if text.trim().is_empty() => Err("expected a name or a position"),
            Err(_) => Ok(Self::Name(text.trim().to_owned())),
        }
    }
}
