//! What a user's program does with its keys: a trace of operations, or weights for them.

use std::str::FromStr;

/// The sequence that is to be replayed.
pub(crate) enum Operations {
    /// One for each key of the file.
    Trace(Vec<Operation>),
    Mix(Mix),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Get,
    Set,
    Delete,
    Increment,
}

impl Operation {
    const WORDS: [(&str, Operation); 10] = [
        ("get", Self::Get),
        ("read", Self::Get),
        ("set", Self::Set),
        ("put", Self::Set),
        ("add", Self::Set),
        ("insert", Self::Set),
        ("delete", Self::Delete),
        ("del", Self::Delete),
        ("remove", Self::Delete),
        ("incr", Self::Increment),
    ];

    pub(super) fn from_word(word: &str) -> Option<Self> {
        let mut known = Self::WORDS.into_iter();
        let found = known.find(|(known, _)| known.eq_ignore_ascii_case(word.trim()));
        found.map(|(_, operation)| operation)
    }

    /// `get, read; set, ...`, with the words of one meaning together.
    pub(super) fn known_words() -> String {
        let meanings = Self::WORDS.chunk_by(|a, b| a.1 == b.1).map(|words| {
            let words: Vec<_> = words.iter().map(|(word, _)| *word).collect();
            words.join(", ")
        });
        meanings.collect::<Vec<_>>().join("; ")
    }
}

/// The share of each kind of operation. They add up to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Mix {
    pub hits: f64,
    pub misses: f64,
    pub inserts: f64,
    pub removals: f64,
}

impl FromStr for Mix {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const NAMES: [&str; 4] = ["hits", "misses", "inserts", "removals"];
        let mut weights = [None; NAMES.len()];
        for part in text.split(',').map(str::trim) {
            let (name, weight) = part.split_once('=').ok_or_else(|| {
                format!("{part:?} is not NAME=WEIGHT, as in hits=70,misses=20,inserts=5,removals=5")
            })?;
            let (name, weight) = (name.trim(), weight.trim());
            let place = (NAMES.iter())
                .position(|known| known.eq_ignore_ascii_case(name))
                .ok_or_else(|| {
                    format!("{name:?} is unknown; the names are {}", NAMES.join(", "))
                })?;
            let number = weight.strip_suffix('%').unwrap_or(weight).parse().ok();
            let number = number
                .filter(|number: &f64| number.is_finite() && *number >= 0.0)
                .ok_or_else(|| {
                    format!("the weight of {name} must be a number of 0 or more, not {weight:?}")
                })?;
            if weights[place].replace(number).is_some() {
                return Err(format!("{name} is given twice"));
            }
        }
        let total: f64 = weights.iter().flatten().sum();
        if total == 0.0 {
            return Err("every weight is 0; at least one must be above 0".to_owned());
        }
        if !total.is_finite() {
            return Err("the weights are too large to add up".to_owned());
        }
        let [hits, misses, inserts, removals] = weights.map(|weight| weight.unwrap_or(0.0) / total);
        Ok(Mix {
            hits,
            misses,
            inserts,
            removals,
        })
    }
}
