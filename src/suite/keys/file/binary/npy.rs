//! NumPy's `.npy` files: a signature, a version, a Python dictionary, and then the array.

use anyhow::{Context, Result, bail, ensure};

use crate::suite::keys::file::limits;
use crate::suite::keys::file::options::Column;
use crate::suite::keys::file::remarks::{Remarks, quoted};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

/// The keys, and whether any is negative.
pub(super) fn read(
    bytes: &[u8],
    column: Option<&Column>,
    remarks: &mut Remarks,
) -> Result<(Vec<u64>, bool)> {
    let (header, data) =
        Header::parse(bytes).context("the NumPy header is truncated or damaged")?;
    let element = Element::parse(header.dtype).with_context(|| {
        format!(
            "a NumPy array of type {}, not of integers; convert it with astype, \
             or write text with savetxt",
            quoted(header.dtype)
        )
    })?;
    let (rows, columns) = match header.shape[..] {
        [] => (1, 1),
        [rows] => (rows, 1),
        [1, length] if column.is_none() => (length, 1),
        [rows, columns] => (rows, columns),
        _ => bail!(
            "a NumPy array of {} dimensions; save one of 1 or 2",
            header.shape.len()
        ),
    };
    let column = match column {
        None if columns == 1 => 0,
        Some(&Column::Index(column)) if column < columns => column,
        _ => bail!("choose the keys with --column N, from 1 to the NumPy array's {columns}"),
    };
    let size = rows
        .checked_mul(columns)
        .and_then(|n| n.checked_mul(element.bytes));
    ensure!(
        size == Some(data.len()),
        "the NumPy header promises {rows} by {columns} values of {} bytes, but {} bytes follow; \
         the file is truncated, or holds several arrays",
        element.bytes,
        data.len()
    );
    limits::check_count(rows)?;

    let (first, step) = if header.by_column {
        (column * rows, 1)
    } else {
        (column, columns)
    };
    let values = data.chunks_exact(element.bytes).skip(first).step_by(step);
    let (mut keys, mut signed) = (Vec::new(), false);
    limits::reserve(&mut keys, rows)?;
    for bytes in values.take(rows) {
        let value = element.value(bytes).with_context(|| {
            format!(
                "value {} of the NumPy array is a float that is not an exact integer",
                keys.len() + 1
            )
        })?;
        signed |= value < 0;
        keys.push(value as u64);
    }
    remarks.note(format!("a NumPy array of {}", element.name()));
    if columns > 1 {
        remarks.note(format!("column {}", column + 1));
    }
    Ok((keys, signed))
}

struct Header<'a> {
    /// Such as `<u8`.
    dtype: &'a str,
    by_column: bool,
    shape: Vec<usize>,
}

impl<'a> Header<'a> {
    /// The header, and the bytes after it.
    fn parse(bytes: &'a [u8]) -> Option<(Self, &'a [u8])> {
        const MAX_DIMENSIONS: usize = 64;
        let (length, rest) = match *bytes.strip_prefix(MAGIC)? {
            [1, _, a, b, ref rest @ ..] => (u32::from_le_bytes([a, b, 0, 0]), rest),
            [2 | 3, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]), rest),
            _ => return None,
        };
        let (dictionary, data) = rest.split_at_checked(length as usize)?;
        let dictionary = std::str::from_utf8(dictionary).ok()?;
        let value_of = |key: &str| {
            let (_, rest) = dictionary.split_once(key)?;
            Some(rest.split_once(':')?.1.trim_start())
        };
        let dtype = match value_of("descr")?.strip_prefix(['\'', '"']) {
            Some(rest) => rest.split(['\'', '"']).next()?,
            None => "record",
        };
        let (shape, _) = value_of("shape")?.strip_prefix('(')?.split_once(')')?;
        // Python 2 wrote an L after a long integer.
        let sizes = shape.split(',').map(|size| size.trim_matches([' ', 'L']));
        let sizes = sizes.filter(|size| !size.is_empty()).take(MAX_DIMENSIONS);
        let header = Header {
            dtype,
            by_column: value_of("fortran_order")?.starts_with("True"),
            shape: sizes.map(|size| size.parse().ok()).collect::<Option<_>>()?,
        };
        Some((header, data))
    }
}

#[derive(Clone, Copy)]
enum Class {
    Unsigned,
    Signed,
    Float,
}

struct Element {
    class: Class,
    bytes: usize,
    is_big_endian: bool,
}

impl Element {
    fn parse(dtype: &str) -> Option<Self> {
        let &[order, class, size] = dtype.as_bytes() else {
            return None;
        };
        let class = match (class, size) {
            (b'u', b'1' | b'2' | b'4' | b'8') => Class::Unsigned,
            (b'i', b'1' | b'2' | b'4' | b'8') => Class::Signed,
            (b'f', b'4' | b'8') => Class::Float,
            _ => return None,
        };
        Some(Element {
            class,
            bytes: usize::from(size - b'0'),
            is_big_endian: order == b'>',
        })
    }

    fn name(&self) -> String {
        let class = match self.class {
            Class::Unsigned => "uint",
            Class::Signed => "int",
            Class::Float => "float",
        };
        format!("{class}{}", self.bytes * 8)
    }

    /// `None` for a float that has a fraction, or is so large that it may have been rounded.
    fn value(&self, bytes: &[u8]) -> Option<i128> {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.is_big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rfold(0, append)
        };
        let exact = |float: f64, digits: u32| {
            (float.fract() == 0.0 && float.abs() < (1_u64 << digits) as f64)
                .then_some(float as i128)
        };
        let unused = 64 - 8 * self.bytes;
        match (self.class, self.bytes) {
            (Class::Unsigned, _) => Some(bits.into()),
            (Class::Signed, _) => Some(((bits << unused) as i64 >> unused).into()),
            (Class::Float, 4) => exact(f32::from_bits(bits as u32).into(), f32::MANTISSA_DIGITS),
            (Class::Float, _) => exact(f64::from_bits(bits), f64::MANTISSA_DIGITS),
        }
    }
}
