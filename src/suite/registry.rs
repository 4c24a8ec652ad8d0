use std::collections::HashSet;
use std::hash::BuildHasher;

use anyhow::ensure;

use super::Table;
use super::cases::contenders::Roster;

/// The contenders of a run: the standard ones, and yours.
///
/// Pass it to [`cli::main`](crate::cli::main), and your program has the whole command line: the
/// same workloads, answer checks, counters and report.
///
/// ```no_run
/// use hashlab::suite::Suite;
///
/// fn main() -> std::process::ExitCode {
///     hashlab::cli::main(Suite::new().hasher("mine", std::hash::RandomState::new()))
/// }
/// ```
pub struct Suite {
    roster: Roster,
    custom_names: Vec<String>,
}

impl Suite {
    /// The standard contenders.
    pub fn new() -> Self {
        Suite {
            roster: Roster::standard(),
            custom_names: Vec::new(),
        }
    }

    /// Adds a hasher. It is measured on integers and strings as `name`, and inside hashbrown as
    /// `hashbrown-name`.
    ///
    /// A name must be new, and made of letters, digits, `-`, `_` and `.`.
    pub fn hasher<S: BuildHasher + Clone + 'static>(mut self, name: &str, state: S) -> Self {
        self.roster.add_custom_hasher(name, state);
        self.named(name)
    }

    /// Adds a table with `u64` keys.
    ///
    /// ```
    /// use std::collections::BTreeMap;
    /// use hashlab::suite::{Suite, Table};
    ///
    /// struct Tree(BTreeMap<u64, u64>);
    ///
    /// impl Table for Tree {
    ///     fn with_capacity(_: usize) -> Self { Tree(BTreeMap::new()) }
    ///     fn insert(&mut self, key: u64, value: u64) { self.0.insert(key, value); }
    ///     fn get(&self, key: &u64) -> Option<u64> { self.0.get(key).copied() }
    ///     fn remove(&mut self, key: &u64) -> Option<u64> { self.0.remove(key) }
    /// }
    ///
    /// let suite = Suite::new().table::<Tree>("tree");
    /// ```
    pub fn table<T: Table<u64>>(mut self, name: &str) -> Self {
        self.roster
            .u64_maps
            .push(Roster::custom_table::<u64, T>(name));
        self.named(name)
    }

    /// Adds a table with `String` keys.
    pub fn text_table<T: Table<String>>(mut self, name: &str) -> Self {
        self.roster
            .text_maps
            .push(Roster::custom_table::<String, T>(name));
        self.named(name)
    }

    fn named(mut self, name: &str) -> Self {
        self.custom_names.push(name.to_owned());
        self
    }

    /// The roster, if the user's names can stand in case ids.
    pub(crate) fn roster(&self) -> anyhow::Result<&Roster> {
        let standard = Roster::standard();
        let taken: HashSet<&String> = standard.lists_of_names().into_iter().flatten().collect();
        for name in &self.custom_names {
            let plain = |character: char| character.is_alphanumeric() || "-_.".contains(character);
            ensure!(
                !name.is_empty() && name.chars().all(plain),
                "the contender name {name:?} must be made of letters, digits, '-', '_' and '.'"
            );
            ensure!(
                !taken.contains(name),
                "the contender name {name:?} is taken; choose another"
            );
        }
        for names in self.roster.lists_of_names() {
            let mut seen = HashSet::new();
            for name in names {
                ensure!(
                    seen.insert(name),
                    "two contenders are named {name:?}; choose another name"
                );
            }
        }
        Ok(&self.roster)
    }
}

impl Default for Suite {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_must_be_plain_and_new() {
        let add = |suite: Suite, name| suite.hasher(name, std::hash::RandomState::new());
        assert!(add(Suite::new(), "my_hash-2.1").roster().is_ok());
        for name in ["", "a/b", "a b", "ahash", "cuckoo", "default"] {
            assert!(add(Suite::new(), name).roster().is_err(), "{name}");
        }
        assert!(add(add(Suite::new(), "twice"), "twice").roster().is_err());
    }
}
