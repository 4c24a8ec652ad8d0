//! Raw little-endian integers, with or without a leading `u64` count.

use anyhow::{Result, bail, ensure};

use crate::suite::keys::file::limits::{self, MAX_KEYS};
use crate::suite::keys::file::options::{Format, Options};
use crate::suite::keys::file::remarks::Remarks;
use crate::suite::keys::file::source::Source;

const COUNT_BYTES: usize = 8;

pub(super) fn read(
    source: Source,
    name: &str,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<Vec<u64>> {
    ensure!(
        options.column.is_none(),
        "raw integers have no columns; if this file is text, give --encoding"
    );
    let stated_width = match options.format {
        Some(Format::U32) => Some(4),
        Some(Format::U64) => Some(8),
        _ => width_in_name(name),
    };
    let count = source.head().first_chunk().map(|&b| u64::from_le_bytes(b));
    let count = count.filter(|_| options.header != Some(false));
    let possible_count = count.filter(|&count| count <= MAX_KEYS as u64);
    const ASK_FOR_WIDTH: &str =
        "give --format u32 or --format u64 for raw integers, or --encoding if it is text";
    // Only a count can tell the width, so without one there is no need to load the rest.
    let count_may_fit = possible_count.is_some_and(|n| n > 0 || source.head().len() == COUNT_BYTES);
    ensure!(
        stated_width.is_some() || count_may_fit,
        "binary data with no leading count to tell its width; {ASK_FOR_WIDTH}"
    );

    let bytes = source.into_bytes()?;
    let after_count = bytes.get(COUNT_BYTES..).unwrap_or_default();
    let count_fits =
        |width: usize| possible_count.is_some_and(|n| n * width as u64 == after_count.len() as u64);
    let Some(width) = stated_width.or([8, 4].into_iter().find(|&width| count_fits(width))) else {
        bail!(
            "binary data that starts with {}, which as a count does not match the {} bytes after \
             it: the file is truncated, or has no count; {ASK_FOR_WIDTH}",
            count.unwrap_or_default(),
            after_count.len()
        );
    };
    let form = format!("little-endian u{}", width * 8);
    ensure!(
        bytes.len() % width == 0,
        "truncated: {} bytes are not a whole number of {form} keys; the last starts at byte {}",
        bytes.len(),
        bytes.len() / width * width
    );
    limits::check_count(after_count.len() / width)?;

    if count_fits(width) {
        remarks.note(format!("{form} after a leading count"));
        if width == 4 && stated_width.is_none() && after_count.len() % 8 == 0 {
            remarks
                .warn("read as u32 by its count; if these are u64 keys, half of them are cut off");
        }
        return all_integers(after_count, width);
    }
    let expects_count = options.header.unwrap_or_else(|| {
        is_sosd_name(name) || possible_count.is_some_and(|n| stands_apart(n, after_count, width))
    });
    if expects_count && !bytes.is_empty() {
        bail!(
            "the leading count says {} keys but {} follow, so the file is truncated or damaged; \
             if it has no count, give --header no",
            count.unwrap_or_default(),
            after_count.len() / width
        );
    }
    let keys = (bytes.len() / width) as u64;
    if options.header.is_none() && possible_count.is_some_and(|count| count >= keys) {
        remarks.warn("the first value is read as a key; if it is a count, the file is truncated");
    }
    remarks.note(format!("{form} with no leading count"));
    all_integers(&bytes, width)
}

fn all_integers(bytes: &[u8], width: usize) -> Result<Vec<u64>> {
    let mut keys = Vec::new();
    limits::reserve(&mut keys, bytes.len() / width)?;
    keys.extend(integers(bytes, width));
    Ok(keys)
}

fn integers(bytes: &[u8], width: usize) -> impl Iterator<Item = u64> {
    bytes.chunks_exact(width).map(|chunk| match *chunk {
        [a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
        _ => u64::from_le_bytes(chunk.try_into().expect("keys have 4 or 8 bytes")),
    })
}

/// Whether `first` is more like the count of a file that was cut short than like one of its keys.
fn stands_apart(first: u64, rest: &[u8], width: usize) -> bool {
    let next: Vec<u64> = integers(rest, width).take(1000).collect();
    if next.len() < 8 || first <= (rest.len() / width) as u64 {
        return false;
    }
    let breaks_the_order = next.is_sorted() && first > next[0];
    let far_smaller = next.iter().filter(|&&key| key / 1000 > first).count() * 2 > next.len();
    // As u32 keys, a count is a number followed by a zero.
    let leaves_a_lone_zero = width == 4 && !next[1..].contains(&0);
    breaks_the_order || far_smaller || leaves_a_lone_zero
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|c: char| !c.is_ascii_alphanumeric())
}

pub(super) fn width_in_name(name: &str) -> Option<usize> {
    let widths = words(name).filter_map(|word| match word {
        "u32" | "u32le" | "uint32" => Some(4),
        "u64" | "u64le" | "uint64" => Some(8),
        _ => None,
    });
    widths.last()
}

/// SOSD files are named like `books_200M_uint32`, and always start with a count.
fn is_sosd_name(name: &str) -> bool {
    let is_size = |word: &str| {
        word.strip_suffix('m')
            .is_some_and(|n| n.parse::<u32>().is_ok())
    };
    (name.ends_with("_uint32") || name.ends_with("_uint64")) && words(name).any(is_size)
}
