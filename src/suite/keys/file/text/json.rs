//! JSON lines: one field of each line is the key.

use std::collections::BTreeMap;
use std::fmt;

use anyhow::{Result, anyhow, bail};
use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::dialect::Dialect;
use super::rows::{Row, Rows};
use super::scan::{filled_lines, is_blank};
use super::{KeyCells, Visit};
use crate::suite::keys::file::limits;
use crate::suite::keys::file::options::{Column, Format, Options};
use crate::suite::keys::file::remarks::{Occurrences, Remarks, quoted};

pub(super) struct JsonField<'a> {
    /// Positioned at the first record.
    lines: Rows<'a>,
    /// Names, or positions from 1, with dots between them.
    path: String,
}

impl<'a> JsonField<'a> {
    /// `None` if the text is not JSON.
    pub(super) fn detect(
        text: &'a str,
        options: &'a Options,
        remarks: &mut Remarks,
    ) -> Result<Option<Self>> {
        let mut lines = Rows::new(text, Dialect::of_lines(text, options));
        lines.skip_asides();
        let text = lines.rest();
        let is_json = match options.format {
            Some(format) => format == Format::Jsonl,
            None => options.delimiter.is_none() && is_json_lines(text)?,
        };
        if !is_json {
            return Ok(None);
        }
        let path = match &options.column {
            Some(Column::Name(name)) => name.clone(),
            Some(Column::Index(index)) => (index + 1).to_string(),
            None => match &fields(text)?[..] {
                [only] => only.clone(),
                _ => bail!(
                    "JSON lines: choose the keys with --column: {}; \
                     or give --format lines if each whole line is a key",
                    list_fields(text)?
                ),
            },
        };
        remarks.note("one field of JSON lines");
        Ok(Some(Self { lines, path }))
    }
}

impl KeyCells for JsonField<'_> {
    fn for_each(&self, remarks: &mut Remarks, visit: &mut Visit) -> Result<bool> {
        let (mut rows, mut row) = (self.lines.clone(), Row::default());
        let (mut missing, mut is_anywhere) = (Occurrences::default(), false);
        while rows.read(&mut row)? {
            let line = row.line;
            let mut json =
                serde_json::Deserializer::from_str(row.trimmed(0).trim_start_matches('\u{feff}'));
            let found = Path(Some(&self.path)).deserialize(&mut json);
            let found = found
                .and_then(|found| json.end().map(|()| found))
                .map_err(|error| {
                    let place = format!(" at line 1 column {}", error.column());
                    let cause = error.to_string().replace(&place, "");
                    anyhow!(
                        "line {line}, byte {}: cannot read the JSON: {cause}",
                        error.column()
                    )
                })?;
            is_anywhere |= found.is_some();
            match found.filter(|key| !is_blank(key)) {
                Some(key) if !visit(line, &key)? => return Ok(false),
                Some(_) => {}
                None => missing.record(line),
            }
        }
        if !is_anywhere && !is_blank(self.lines.rest()) {
            bail!(
                "no line has a field {}; {}",
                quoted(&self.path),
                list_fields(self.lines.rest())?
            );
        }
        rows.report_asides(remarks);
        missing.warn(
            "skipped, because the field is missing, null or empty",
            remarks,
        );
        Ok(true)
    }
}

/// Refuses JSON that is not one value a line, whose lines would pass for keys.
fn is_json_lines(text: &str) -> Result<bool> {
    let text = text.trim();
    if !text.starts_with(['{', '[']) {
        return Ok(false);
    }
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    if !matches!(values.next(), Some(Ok(_))) {
        return Ok(false);
    }
    let (first, rest) = text.split_at(values.byte_offset());
    let is_array = text.starts_with('[');
    if first.contains(['\n', '\r']) || (is_array && rest.is_empty()) {
        let filter = if is_array { ".[]" } else { "." };
        bail!(
            "this is JSON, but not one record a line; convert it with jq -c '{filter}', \
             or give --format lines if each whole line is a key"
        );
    }
    // A list of keys may start with {} or [1].
    let lines: Vec<_> = filled_lines(text).take(20).collect();
    let is_record = |line: &&&str| {
        line.trim_start().starts_with(['{', '['])
            && serde_json::from_str::<IgnoredAny>(line).is_ok()
    };
    Ok(lines.iter().filter(is_record).count() * 2 >= lines.len())
}

/// The first fields of the first line; none if it is not an object.
fn fields(text: &str) -> Result<Vec<String>> {
    const MAX_LISTED: usize = 30;
    let line = filled_lines(text).next().unwrap_or_default();
    limits::check_row(1, line.len())?;
    let object: BTreeMap<String, IgnoredAny> = serde_json::from_str(line).unwrap_or_default();
    Ok(object.into_keys().take(MAX_LISTED).collect())
}

fn list_fields(text: &str) -> Result<String> {
    let names: Vec<_> = fields(text)?.iter().map(|name| quoted(name)).collect();
    Ok(if names.is_empty() {
        "the items of an array are numbered from 1".to_owned()
    } else {
        format!("the fields of the first line are {}", names.join(", "))
    })
}

/// The way from a value down to the key; `None` at the key itself.
///
/// It yields the key as text, which is empty for null, and builds nothing of the other fields.
#[derive(Clone, Copy)]
struct Path<'a>(Option<&'a str>);

impl Path<'_> {
    /// The rest of the way, if it leads through `name`. A name may itself contain dots.
    fn through(self, name: &str) -> Option<Self> {
        match self.0?.strip_prefix(name)? {
            "" => Some(Path(None)),
            rest => Some(Path(Some(rest.strip_prefix('.')?))),
        }
    }

    fn arrive<E>(self, key: impl ToString) -> Result<Option<String>, E> {
        Ok(self.0.is_none().then(|| key.to_string()))
    }

    fn check_goes_on<E: de::Error>(self) -> Result<(), E> {
        const NESTED: &str =
            "the field is an object or an array; name a part, as in user.id or tags.1";
        self.0.map(drop).ok_or_else(|| E::custom(NESTED))
    }
}

impl<'de> DeserializeSeed<'de> for Path<'_> {
    type Value = Option<String>;

    fn deserialize<D: de::Deserializer<'de>>(self, json: D) -> Result<Self::Value, D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Path<'_> {
    type Value = Option<String>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        self.arrive("")
    }

    fn visit_bool<E>(self, value: bool) -> Result<Self::Value, E> {
        self.arrive(value)
    }

    fn visit_i64<E>(self, value: i64) -> Result<Self::Value, E> {
        self.arrive(value)
    }

    fn visit_u64<E>(self, value: u64) -> Result<Self::Value, E> {
        self.arrive(value)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Self::Value, E> {
        if self.0.is_none() && value.abs() >= (1_u64 << f64::MANTISSA_DIGITS) as f64 {
            return Err(E::custom(
                "the number is no 64-bit integer and would be rounded; write it as a string",
            ));
        }
        self.arrive(format_args!("{value:?}"))
    }

    fn visit_str<E>(self, value: &str) -> Result<Self::Value, E> {
        self.arrive(value)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        self.check_goes_on()?;
        let mut found = None;
        for position in 1_usize.. {
            let item = match self.through(&position.to_string()) {
                Some(path) => items.next_element_seed(path)?,
                None => items.next_element::<IgnoredAny>()?.map(|_| None),
            };
            let Some(key) = item else { break };
            found = found.or(key);
        }
        Ok(found)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Self::Value, A::Error> {
        self.check_goes_on()?;
        let mut found = None;
        while let Some(name) = fields.next_key::<String>()? {
            match self.through(&name) {
                Some(path) => found = fields.next_value_seed(path)?.or(found),
                None => fields.next_value().map(|IgnoredAny| ())?,
            }
        }
        Ok(found)
    }
}
