//! Key files: bytes in, keys out, with an account of every choice made on the way.
//!
//! 1. `source` gives the bytes: decompressed, within the `limits` and the `memory`, and in no `foreign` format.
//! 2. `binary` reads them if they are raw integers or a NumPy array.
//! 3. `text` reads all others, in stages of its own.

mod binary;
mod foreign;
mod keys;
mod limits;
mod memory;
mod options;
mod remarks;
mod source;
mod text;

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result};

pub(crate) use keys::{Keys, TextKeys, set_bytes};
pub(crate) use options::{Column, Comment, Delimiter, Format, Kind, Options};
pub(crate) use remarks::{printable, quoted};

use keys::Contents;
use memory::Budget;
use remarks::{Remarks, Warning};
use source::Source;

use super::Operations;
use crate::suite::results::KeyFileSummary;

/// The keys of one file, and how they were read.
pub(crate) struct KeyFile {
    /// The file's name without its folder, or "standard input".
    pub(crate) name: String,
    /// In file order, with repeats.
    pub(crate) keys: Keys,
    /// Whether the integers are the two's complement of `i64` values, some of them negative.
    pub(crate) signed: bool,
    pub(crate) operations: Option<Operations>,
    /// How the file was read. These quote no keys.
    pub(crate) notes: Vec<String>,
    /// What was assumed or skipped, for standard error.
    pub(crate) warnings: Vec<Warning>,
}

impl KeyFile {
    /// What results may store about the file. The caller adds `distinct` and `spread`.
    pub(crate) fn summary(&self) -> KeyFileSummary {
        let kind = match self.keys {
            Keys::Integers(_) => "integer",
            Keys::Text(_) => "text",
        };
        let warnings = self.warnings.iter().map(|warning| warning.stored.clone());
        KeyFileSummary {
            name: self.name.clone(),
            kind: kind.to_owned(),
            count: self.keys.len() as u64,
            read_as: self.notes.clone(),
            warnings: warnings.collect(),
            ..KeyFileSummary::default()
        }
    }
}

/// Reads the file at `path`, or standard input if it is `-`.
pub(crate) fn read(path: &Path, options: &Options) -> Result<KeyFile> {
    if path == Path::new("-") {
        let name = "standard input";
        return read_from(name, std::io::stdin().lock(), options).context(name);
    }
    let name = path.file_name().unwrap_or(path.as_os_str());
    source::open(path)
        .and_then(|file| read_from(&name.to_string_lossy(), file, options))
        .with_context(|| printable(&path.to_string_lossy()))
}

fn read_from(name: &str, input: impl Read, options: &Options) -> Result<KeyFile> {
    let mut remarks = Remarks::default();
    let budget = Budget::new(options.available_memory);
    let source = Source::new(input, &budget, &mut remarks)?;
    let lowercase_name = name.to_lowercase();
    let hint = lowercase_name.trim_end_matches(".gz");

    foreign::check_content(source.head())?;
    let Contents {
        keys,
        signed,
        trace,
    } = if binary::is_binary(source.head(), hint, options) {
        binary::read(source, hint, options, &mut remarks)?
    } else {
        text::read(source, hint, options, &mut remarks)?
    };
    Ok(KeyFile {
        name: name.to_owned(),
        keys,
        signed,
        operations: trace
            .map(Operations::Trace)
            .or(options.mix.map(Operations::Mix)),
        notes: remarks.notes,
        warnings: remarks.warnings,
    })
}

/// Reads arbitrary bytes as a key file. The first byte chooses the name and the options.
#[cfg(fuzzing)]
pub fn fuzz_key_file(data: &[u8]) {
    let Some((&choice, content)) = data.split_first() else {
        return;
    };
    let pick = |shift: u8| usize::from(choice >> shift & 3);
    let name = ["keys", "keys.csv", "keys.u32", "keys_1M_uint64"][pick(0)];
    let options = Options {
        column: [None, Some("1"), Some("2"), Some("id")][pick(2)].and_then(|c| c.parse().ok()),
        kind: [None, None, Some(Kind::Integer), Some(Kind::Text)][pick(4)],
        operations: [None, Some("1"), None, None][pick(4)].and_then(|c| c.parse().ok()),
        header: [None, None, Some(true), Some(false)][pick(6)],
        ..Options::default()
    };
    if let Ok(file) = read_from(name, content, &options) {
        assert!(file.keys.count_distinct(None).unwrap() <= file.keys.len());
        if let Some(Operations::Trace(trace)) = &file.operations {
            assert_eq!(trace.len(), file.keys.len());
        }
        if let Keys::Text(keys) = &file.keys {
            assert!(keys.iter().all(|key| !key.is_empty()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::draws::Draws;

    #[test]
    fn a_file_is_refused_before_it_outgrows_the_memory() {
        const ROOM: usize = 4 << 20;
        let options = Options {
            available_memory: Some(ROOM as u64),
            ..Options::default()
        };
        let read = |name, bytes: &mut &[u8]| read_from(name, bytes, &options).map(|_| ());
        let is_refused = |name, bytes: &mut &[u8]| {
            read(name, bytes).is_err_and(|error| error.to_string().contains("(4 MiB are left)"))
        };
        let large = "1234567\n".repeat(ROOM / 4);
        let mut unread = large.as_bytes();
        assert!(is_refused("k", &mut unread) && unread.len() > ROOM);
        // Each of these fits, but not together with its keys.
        assert!(is_refused("k", &mut "1\n".repeat(ROOM / 8).as_bytes()));
        assert!(is_refused(
            "k",
            &mut format!("{:x<999}\n", "").repeat(2000).as_bytes()
        ));
        assert!(is_refused("k.u32", &mut &vec![0x80; ROOM / 2][..]));
        read("k", &mut &large.as_bytes()[..ROOM / 64]).unwrap();
    }

    #[test]
    fn any_mix_of_syntax_gives_keys_or_an_error() {
        #[rustfmt::skip]
        const PIECES: [&str; 32] = [
            "\n", "\n", "\n", "\r", "1", "2", "id", "é", " ", "   ", "\t", ",", "|", "│", "::", "\"",
            "#", "# ", "--", "+--+", "\n--\n", "(2 rows)", "Total", "NULL", "{\"id\":1}", "[1]",
            "sep=", "1e+00", "\u{feff}", "```", "get", "[",
        ];
        let mut draws = Draws::new(1);
        let mut below = |bound: usize| draws.bits() as usize % bound;
        let mut read = 0;
        for _ in 0..1000 {
            let text: String = (0..below(16))
                .map(|_| PIECES[below(PIECES.len())])
                .collect();
            let options = Options {
                column: ["", "1", "2", "id"][below(4)].parse().ok(),
                delimiter: ["", "", "", "", " ", "│"][below(6)].parse().ok(),
                header: [None, None, Some(true), Some(false)][below(4)],
                operations: ["", "", "", "", "1", "id"][below(6)].parse().ok(),
                ..Options::default()
            };
            if let Ok(file) = read_from("keys", text.as_bytes(), &options) {
                read += 1;
                if let Keys::Text(keys) = &file.keys {
                    assert!(keys.iter().all(|key| !key.trim().is_empty()), "{text:?}");
                }
            }
        }
        assert!(read > 100, "{read}");
    }
}
