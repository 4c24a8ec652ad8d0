//! Every workload, defined once for the catalogue that runs it and the report that shows it.

/// What a sample's time is divided by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Key,
    Lookup,
    Insert,
    Entry,
    /// One removal and one insert.
    Replacement,
    Map,
    Operation,
    /// Not an average: a sample is the 99.9th percentile of single inserts.
    SlowInsert,
}

impl Unit {
    pub(crate) fn label(self) -> &'static str {
        match self {
            Unit::Key => "ns a key",
            Unit::Lookup => "ns a lookup",
            Unit::Insert => "ns an insert",
            Unit::Entry => "ns an entry",
            Unit::Replacement => "ns a removal and insert",
            Unit::Map => "ns a map",
            Unit::Operation => "ns an operation",
            Unit::SlowInsert => "ns, 99.9th percentile of inserts",
        }
    }
}

/// The first part of an id.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Area {
    Hash,
    String,
    Table,
    Matrix,
}

impl Area {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Area::Hash => "hash",
            Area::String => "string",
            Area::Table => "table",
            Area::Matrix => "matrix",
        }
    }
}

struct Definition {
    area: Area,
    name: &'static str,
    unit: Unit,
    title: &'static str,
    explanation: &'static str,
}

macro_rules! workloads {
    ($($variant:ident: $area:ident / $name:literal, $unit:ident, $title:literal, $explanation:literal;)*) => {
        /// What the contenders of a comparison are asked to do.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Workload { $($variant,)* }

        impl Workload {
            /// In the order of the report.
            pub(crate) const ALL: &[Workload] = &[$(Workload::$variant,)*];

            fn definition(self) -> Definition {
                match self {
                    $(Workload::$variant => Definition {
                        area: Area::$area,
                        name: $name,
                        unit: Unit::$unit,
                        title: $title,
                        explanation: $explanation,
                    },)*
                }
            }
        }
    };
}

// The area and the name are stored in ids, so they never change.
workloads! {
    Hits: Table / "get-hit", Lookup, "Hits",
        "Looking up keys that are in the table, in random order.";
    Misses: Table / "get-miss", Lookup, "Misses",
        "Looking up keys that are not in the table.";
    HalfHits: Table / "get-half", Lookup, "Half hits",
        "Lookups of which a random half find their key, so that the CPU cannot guess the outcome.";
    ZipfHits: Table / "get-zipf", Lookup, "Skewed hits",
        "Hits in which a few keys are asked for far more often than the rest (Zipf's law).";
    DependentHits: Table / "get-dependent", Lookup, "Dependent hits",
        "Hits in which each key waits for the last answer, as when following links.";
    Count: Table / "count", Key, "Counting",
        "Counting how often each key occurs in a stream, starting from an empty table.";
    ReservedInserts: Table / "insert-reserved", Insert, "Reserved inserts",
        "Inserting new keys into a table that already has room for them.";
    GrowingInserts: Table / "insert-growing", Insert, "Growing inserts",
        "Inserting new keys into a table that starts empty and grows.";
    InsertTail: Table / "insert-tail", SlowInsert, "Slowest inserts",
        "Each insert into a growing table is timed by itself, the clock's own cost included. One in a thousand is slower than the time shown.";
    Build: Table / "build", Insert, "Building",
        "From a list of keys to a finished table, allocation included.";
    Churn: Table / "churn", Replacement, "Remove and insert",
        "Removing the oldest key and inserting a new one, so that the table keeps its size.";
    Iterate: Table / "iterate", Entry, "Iteration",
        "Adding up all the values.";
    Clone: Table / "clone", Entry, "Cloning",
        "Copying the whole table.";
    SmallMaps: Table / "small-maps", Map, "Small maps",
        "Making a map, inserting 0 to 16 keys, looking each up, and dropping the map.";
    Replay: Table / "replay", Operation, "Your operations",
        "Replaying a sequence of lookups, inserts and removals, from a trace or from weights.";
    Matrix: Matrix / "get-half", Lookup, "Each table with each hash",
        "Half hits, for every pairing of a table and a hash function.";
    HashBatch: Hash / "batch", Key, "Hashing in batches",
        "Hashing an array of 64-bit keys into another.";
    HashSingle: Hash / "single", Key, "Hashing one key at a time",
        "Hashing 64-bit keys one by one, without vector code.";
    HashDependent: Hash / "dependent", Key, "Hash latency",
        "Each key waits for the last hash.";
    Independence: Hash / "independence", Key, "The cost of independence",
        "Polynomials of rising degree, and tabulation, in batches.";
    WidthQuiet: Hash / "width-quiet", Key, "Character width",
        "Tabulation with wider characters needs fewer loads and larger tables.";
    WidthCrowded: Hash / "width-crowded", Key, "Character width in a crowded cache",
        "Tabulation with each character width, while other data fills L1.";
    StringHash: String / "hash", Key, "Hashing strings",
        "Hashing byte strings that lie in the cache.";
    Slide: String / "slide", Key, "Sliding a window",
        "Hashing every window of a text.";
    CompareSubstrings: String / "compare", Key, "Comparing substrings",
        "Testing pairs of substrings of one text for equality.";
}

impl Workload {
    /// `None` for a workload of some other producer, or of a later release.
    pub(crate) fn from_id(area: &str, name: &str) -> Option<Workload> {
        let mut all = Workload::ALL.iter().copied();
        all.find(|workload| (workload.area().name(), workload.name()) == (area, name))
    }

    pub(crate) fn area(self) -> Area {
        self.definition().area
    }

    pub(crate) fn name(self) -> &'static str {
        self.definition().name
    }

    pub(crate) fn unit(self) -> Unit {
        self.definition().unit
    }

    pub(crate) fn title(self) -> &'static str {
        self.definition().title
    }

    pub(crate) fn explanation(self) -> &'static str {
        self.definition().explanation
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_workload_is_found_by_its_id() {
        for &workload in Workload::ALL {
            let found = Workload::from_id(workload.area().name(), workload.name());
            assert_eq!(found, Some(workload));
        }
        assert_eq!(Workload::from_id("table", "batch"), None);
    }
}
