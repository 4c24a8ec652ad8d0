//! Contenders that exist to show how one choice affects the cost.

use super::adapters::cuckoo;
use super::adapters::textbook::FromTextbook;
use super::contender::{IntegerHash, TableContender, Tier, about, proven};
use super::families::{NIBBLE_DESCRIPTION, polynomial, tabulation};
use super::functions::Tabled;
use super::loops::LOOKUPS;
use super::rivals::copy;
use super::roster::Roster;
use crate::hash::{
    HashFamily, MixedTabulation, MultiplyModPrime, MultiplyShift, NibbleTabulation, Polynomial,
    Tabulation,
};
use crate::suite::results::Role;
use crate::suite::results::names;
use crate::suite::textbook::{
    Ahash, Chaining, CharacterTabulation, Foldhash, LinearProbing, Rapidhash, RustcHash,
    SharedArrayCuckoo, TwoArrayCuckoo,
};

/// Polynomials of rising degree, and tabulation.
pub(crate) fn independence() -> Vec<IntegerHash> {
    let families = [
        polynomial::<2>,
        polynomial::<3>,
        polynomial::<4>,
        polynomial::<5>,
        polynomial::<8>,
        polynomial::<16>,
        polynomial::<32>,
        tabulation,
    ];
    families.into_iter().flat_map(|family| family()).collect()
}

/// Scalar tabulation with each character width, for keys of `KEY_BITS`.
pub(crate) fn widths<const KEY_BITS: usize>() -> Vec<IntegerHash> {
    fn width<const WIDTH: usize, const KEY_BITS: usize>() -> IntegerHash {
        let about = proven(
            Role::Study,
            &format!("Scalar tabulation with {WIDTH}-bit characters"),
            "3-independent",
        );
        IntegerHash::new(&format!("tabulation-{WIDTH}-bit"), about, |seed| {
            let function = CharacterTabulation::<WIDTH, KEY_BITS>::from_seed(seed);
            Box::new(Tabled(
                function,
                CharacterTabulation::<WIDTH, KEY_BITS>::TABLE_BYTES,
            ))
        })
    }
    let mut all = vec![
        width::<1, KEY_BITS>(),
        width::<4, KEY_BITS>(),
        width::<8, KEY_BITS>(),
        width::<11, KEY_BITS>(),
        width::<16, KEY_BITS>(),
        copy(),
    ];
    // It has no form for 32-bit keys.
    if KEY_BITS == 64 {
        let about = proven(Role::Ours, NIBBLE_DESCRIPTION, "3-independent");
        all.push(IntegerHash::new(names::NIBBLE_TABULATION, about, |seed| {
            let table_bytes = CharacterTabulation::<4, 64>::TABLE_BYTES;
            Box::new(Tabled(NibbleTabulation::from_seed(seed), table_bytes))
        }));
    }
    all
}

/// Each table with each hash, named `table+hash`.
pub(crate) fn matrix(roster: &Roster) -> Vec<TableContender<u64>> {
    let mut cells = Vec::new();
    add_column::<Tabulation>(&mut cells, "tabulation");
    add_column::<MixedTabulation>(&mut cells, "mixed-tabulation");
    add_column::<Polynomial<5>>(&mut cells, "polynomial-5");
    add_column::<MultiplyModPrime>(&mut cells, "multiply-mod-prime");
    add_column::<MultiplyShift>(&mut cells, "multiply-shift");
    add_column::<Foldhash>(&mut cells, "foldhash");
    add_column::<Ahash>(&mut cells, "ahash");
    add_column::<Rapidhash>(&mut cells, "rapidhash");
    add_column::<RustcHash>(&mut cells, "rustc-hash");
    for hasher in &roster.hashers {
        cells.extend(hasher.in_hashbrown.clone().map(|table| TableContender {
            name: format!("hashbrown+{}", hasher.name),
            about: about(Role::Study, &describe("hashbrown", &hasher.name)),
            ..table
        }));
    }
    cells
}

fn describe(table: &str, hash: &str) -> String {
    format!("{table} with {hash}")
}

fn add_column<H: HashFamily + Clone + 'static>(cells: &mut Vec<TableContender<u64>>, hash: &str) {
    macro_rules! cell {
        ($table:literal, $create:expr) => {
            TableContender::new::<LOOKUPS, _>(
                &format!("{}+{hash}", $table),
                about(Role::Study, &describe($table, hash)),
                Tier::Context,
                $create,
            )
        };
    }
    cells.extend([
        cell!("cuckoo", cuckoo::create::<u64, u64, H>),
        cell!("two-array-cuckoo", FromTextbook::<TwoArrayCuckoo<H>>::new),
        cell!(
            "shared-array-cuckoo",
            FromTextbook::<SharedArrayCuckoo<H>>::new
        ),
        cell!("chaining", FromTextbook::<Chaining<H>>::new),
        cell!("linear-probing", FromTextbook::<LinearProbing<H>>::new),
    ]);
}
