//! Who competes. A new contender is a line in `families`, `rivals` or `maps`; a new kind of table
//! also needs an adapter in `adapters`.

mod adapters;
#[cfg(feature = "boost")]
mod boost;
mod contender;
mod families;
pub(super) mod functions;
mod items;
mod loops;
mod maps;
mod programs;
mod rivals;
mod roster;
mod row_tables;
mod study;

pub use adapters::custom::Table;
pub(super) use adapters::{Access, Changes, Staging};
pub(super) use contender::{BytesHash, IntegerHash, TableContender, Tier};
pub(crate) use functions::AnyHash;
pub(super) use items::BenchKey;
pub(super) use loops::Loops;
pub(super) use maps::prefetching;
pub(super) use programs::{ProgramContender, Programs};
pub(crate) use roster::Roster;
pub(super) use row_tables::{RowTableContender, row_tables};
pub(super) use study::{independence, matrix, widths};

impl Roster {
    pub(crate) fn standard() -> Self {
        let mut roster = Roster::default();
        maps::add(&mut roster);
        families::add(&mut roster);
        rivals::add(&mut roster);
        roster.program_maps = programs::standard(&roster.u64_tables);
        #[cfg(feature = "boost")]
        boost::add(&mut roster);
        roster
    }
}
