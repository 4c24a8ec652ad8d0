//! Finding one field in a JSON value. The others are passed over as text, and never built.

use anyhow::{Result, bail};
use serde::de::IgnoredAny;
use serde_json::Value;

/// The value that `text` starts with, and what follows it. Both are empty at the end of the text.
pub(super) fn split_value(text: &str) -> serde_json::Result<(&str, &str)> {
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    values.next().transpose()?;
    Ok(text.split_at(values.byte_offset()))
}

/// The names or positions, and the values, in a valid object or array.
pub(super) fn members(json: &str) -> impl Iterator<Item = (String, &str)> {
    // At the opening bracket, and then at each colon and comma.
    let mut rest = if json.starts_with(['{', '[']) {
        json
    } else {
        ""
    };
    let mut next = move || {
        let (value, after) = split_value(rest.get(1..)?.trim_start()).ok()?;
        rest = after.trim_start();
        Some(value).filter(|value| !value.is_empty())
    };
    (1_usize..).map_while(move |position| {
        let name = match json.starts_with('{') {
            true => serde_json::from_str(next()?).ok()?,
            false => position.to_string(),
        };
        Some((name, next()?))
    })
}

/// The value at `path`: names or positions from 1, with dots between them. A name may itself
/// contain dots.
pub(super) fn field<'a>(json: &'a str, path: &str) -> Option<&'a str> {
    let found = members(json).filter_map(|(name, value)| match path.strip_prefix(&name)? {
        "" => Some(value),
        rest => field(value, rest.strip_prefix('.')?),
    });
    found.last()
}

/// A plain value as the text of a cell, which is empty for null.
pub(super) fn cell(json: &str) -> Result<String> {
    if json.starts_with(['{', '[']) {
        bail!("the field is an object or an array; name a part, as in user.id or tags.1");
    }
    Ok(match serde_json::from_str(json)? {
        Value::Null => String::new(),
        Value::String(text) => text,
        Value::Number(number) if number.is_f64() => match number.as_f64() {
            Some(float) if float.abs() < (1_u64 << f64::MANTISSA_DIGITS) as f64 => {
                format!("{float:?}")
            }
            _ => {
                bail!("the number is no 64-bit integer and would be rounded; write it as a string")
            }
        },
        other => other.to_string(),
    })
}
