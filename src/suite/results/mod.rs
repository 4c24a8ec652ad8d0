//! The stored format and its statistics. Measuring and reporting meet only here.

mod case_id;
pub(crate) mod compare;
mod contender;
mod experiment;
mod format;
mod json_layout;
mod key_file;
mod load;
mod machine;
mod noise;
mod save;
mod spreadsheet;
pub(crate) mod stats;

pub(crate) use case_id::CaseId;
pub(crate) use contender::*;
pub(crate) use experiment::*;
pub(crate) use format::*;
pub(crate) use key_file::*;
pub(crate) use machine::*;

/// A format 1 file with every field, and made-up numbers.
#[cfg(test)]
fn example_json() -> String {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/format-1.json");
    std::fs::read_to_string(path).unwrap()
}
