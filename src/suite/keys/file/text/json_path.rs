//! Finding one field in a JSON value.

use std::fmt;

use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};

/// The text of the field at `path`, which is names or positions from 1 with dots between them.
/// Without a path it is the value itself.
pub(super) fn field(json: &str, path: Option<&str>) -> serde_json::Result<Option<String>> {
    let mut json = serde_json::Deserializer::from_str(json);
    let found = Path(path).deserialize(&mut json)?;
    json.end().map(|()| found)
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
