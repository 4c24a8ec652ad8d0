//! Who competes. A new contender is a line in `families`, `rivals` or `tables`; a new kind of table
//! also needs an adapter in `adapters`.

mod adapters;
#[cfg(feature = "boost")]
mod boost;
mod contender;
mod families;
pub(super) mod functions;
mod items;
mod loops;
mod programs;
mod rivals;
mod roster;
mod row_tables;
mod study;
mod tables;

pub use adapters::custom::Table;
pub(super) use adapters::{Access, Changes, Staging};
pub(super) use contender::{BytesHash, IntegerHash, TableContender, Tier};
pub(crate) use functions::AnyHash;
pub(super) use items::BenchKey;
pub(super) use loops::Loops;
pub(super) use programs::{ProgramContender, Programs, Udb3Map};
pub(crate) use roster::Roster;
pub(super) use row_tables::{RowTableContender, row_tables};
pub(super) use study::{independence, matrix, widths};
pub(super) use tables::prefetching;

impl Roster {
    pub(crate) fn standard() -> Self {
        let mut roster = Roster::default();
        tables::add(&mut roster);
        families::add(&mut roster);
        rivals::add(&mut roster);
        programs::add(&mut roster);
        #[cfg(feature = "boost")]
        boost::add(&mut roster);
        roster
    }
}
