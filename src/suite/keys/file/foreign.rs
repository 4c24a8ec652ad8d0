//! Formats that are not read, and would otherwise be mistaken for raw integers.

use anyhow::{Result, bail};

const UNPACK: &str = "unpack it first";
const EXPORT: &str = "export the keys as CSV";

/// What it is, what to do, the bytes that mark it with their offsets, and the extensions of its
/// variants that have no such mark.
type Foreign = (
    &'static str,
    &'static str,
    Signatures,
    &'static [&'static str],
);
type Signatures = &'static [(usize, &'static [u8])];

#[rustfmt::skip]
const FORMATS: &[Foreign] = &[
    ("a tar archive", UNPACK, &[(257, b"ustar\0"), (257, b"ustar  \0")], &["tar", "tgz"]),
    ("a zip archive, a spreadsheet or a NumPy .npz file", "unpack it, or export the keys as CSV",
        &[(0, b"PK\x03\x04"), (0, b"PK\x05\x06")], &[]),
    ("a 7z archive", UNPACK, &[(0, b"7z\xbc\xaf\x27\x1c")], &[]),
    ("a RAR archive", UNPACK, &[(0, b"Rar!\x1a\x07")], &[]),
    // The fourth byte is the level; then comes a block, or the end of an empty stream.
    ("compressed with bzip2", UNPACK, &[(4, b"1AY&SY"), (4, b"\x17rE8P\x90")], &[]),
    ("compressed with zstd", UNPACK, &[(0, b"\x28\xb5\x2f\xfd"), (0, b"\x50\x2a\x4d\x18")], &["zst"]),
    ("compressed with lz4", UNPACK, &[(0, b"\x04\x22\x4d\x18"), (0, b"\x02\x21\x4c\x18")], &["lz4"]),
    ("compressed with xz", UNPACK, &[(0, b"\xfd7zXZ\0")], &["lzma"]),
    ("compressed with lzip", UNPACK, &[(0, b"LZIP\x01")], &[]),
    ("compressed with lzop", UNPACK, &[(0, b"\x89LZO\0")], &[]),
    ("compressed with Snappy", UNPACK, &[(0, b"\xff\x06\0\0sNaPpY")], &["snappy", "sz"]),
    ("compressed with Brotli", UNPACK, &[], &["br"]),
    ("compressed with compress or zlib", UNPACK, &[], &["z", "zz", "zlib"]),
    ("an Excel workbook", EXPORT, &[(0, b"\xd0\xcf\x11\xe0\xa1\xb1")], &[]),
    ("a Parquet file", EXPORT, &[(0, b"PAR1\x15")], &["parquet"]),
    ("an Arrow or Feather file", EXPORT, &[(0, b"ARROW1\0\0"), (0, b"FEA1\0\0\0\0")],
        &["arrow", "arrows", "feather", "ipc"]),
    ("an Avro file", EXPORT, &[(0, b"Obj\x01")], &[]),
    ("an ORC file", EXPORT, &[], &["orc"]),
    ("an HDF5 file", EXPORT, &[(0, b"\x89HDF\r\n\x1a\n")], &["h5", "hdf5", "mat"]),
    ("an SQLite database", EXPORT, &[(0, b"SQLite format 3\0")], &[]),
    ("a DuckDB database", EXPORT, &[], &["duckdb"]),
    ("a Python pickle", EXPORT, &[], &["pkl", "pickle"]),
    ("an R data file", EXPORT, &[], &["rds", "rdata", "rda"]),
];

/// Refuses a file that starts with `head` if it has a foreign signature.
pub(super) fn check_content(head: &[u8]) -> Result<()> {
    let is_there = |&(offset, bytes): &(usize, &[u8])| {
        head.get(offset..)
            .is_some_and(|rest| rest.starts_with(bytes))
    };
    refuse(|(_, _, signatures, _)| signatures.iter().any(is_there))
}

/// Refuses binary data by the end of its name, which is in lower case.
pub(super) fn check_name(name: &str) -> Result<()> {
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    refuse(|(.., extensions)| extensions.contains(&extension))
}

fn refuse(matches: impl Fn(&Foreign) -> bool) -> Result<()> {
    match FORMATS.iter().find(|format| matches(format)) {
        Some((what, advice, ..)) => bail!("this is {what}; {advice}"),
        None => Ok(()),
    }
}
