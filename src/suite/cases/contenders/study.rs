//! Contenders that exist to show how one choice affects the cost.

use super::families::{polynomial, tabulation};
use super::functions::{Plain, Tabled};
use super::maps::{FromTextbook, cuckoo};
use super::{Map, Roster, Tier, WordHash, about, proven};
use crate::hash::{
    HashFamily, MixedTabulation, MultiplyModPrime, MultiplyShift, Polynomial, Tabulation,
};
use crate::suite::results::Role;
use crate::suite::textbook::{
    Ahash, Chaining, CharacterTabulation, Foldhash, LinearProbing, Rapidhash, RustcHash,
    SharedArrayCuckoo, TwoArrayCuckoo,
};

/// Polynomials of rising degree, and tabulation.
pub(crate) fn independence() -> Vec<WordHash> {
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
pub(crate) fn widths<const KEY_BITS: usize>() -> Vec<WordHash> {
    fn width<const WIDTH: usize, const KEY_BITS: usize>() -> WordHash {
        let about = proven(
            Role::Study,
            &format!("Scalar tabulation with {WIDTH}-bit characters"),
            "3-independent",
        );
        WordHash::new(&format!("tabulation-{WIDTH}-bit"), about, |seed| {
            let function = CharacterTabulation::<WIDTH, KEY_BITS>::from_seed(seed);
            Box::new(Tabled(
                function,
                CharacterTabulation::<WIDTH, KEY_BITS>::TABLE_BYTES,
            ))
        })
    }
    vec![
        width::<1, KEY_BITS>(),
        width::<4, KEY_BITS>(),
        width::<8, KEY_BITS>(),
        width::<11, KEY_BITS>(),
        width::<16, KEY_BITS>(),
        copy(),
    ]
}

pub(super) fn copy() -> WordHash {
    WordHash::new(
        "copy",
        about(Role::Yardstick, "No hashing: the cost of the loop"),
        |_| Box::new(Plain(|key| key)),
    )
}

/// Each table with each hash, named `table+hash`.
pub(crate) fn matrix(roster: &Roster) -> Vec<Map<u64>> {
    let mut maps = Vec::new();
    add_column::<Tabulation>(&mut maps, "tabulation");
    add_column::<MixedTabulation>(&mut maps, "mixed-tabulation");
    add_column::<Polynomial<5>>(&mut maps, "polynomial-5");
    add_column::<MultiplyModPrime>(&mut maps, "multiply-mod-prime");
    add_column::<MultiplyShift>(&mut maps, "multiply-shift");
    add_column::<Foldhash>(&mut maps, "foldhash");
    add_column::<Ahash>(&mut maps, "ahash");
    add_column::<Rapidhash>(&mut maps, "rapidhash");
    add_column::<RustcHash>(&mut maps, "rustc-hash");
    for hasher in &roster.map_hashers {
        let name = format!("hashbrown+{}", hasher.name);
        maps.push(Map {
            about: about(Role::Study, &describe("hashbrown", &hasher.name)),
            name,
            ..hasher.hashbrown.clone()
        });
    }
    maps
}

fn describe(table: &str, hash: &str) -> String {
    format!("{table} with {hash}")
}

fn add_column<H: HashFamily + 'static>(maps: &mut Vec<Map<u64>>, hash: &str) {
    macro_rules! cell {
        ($table:literal, $create:expr) => {
            Map::new(
                &format!("{}+{hash}", $table),
                about(Role::Study, &describe($table, hash)),
                Tier::Context,
                $create,
            )
        };
    }
    maps.extend([
        cell!("cuckoo", cuckoo::<u64, H>),
        cell!("two-array-cuckoo", FromTextbook::<TwoArrayCuckoo<H>>::new),
        cell!(
            "shared-array-cuckoo",
            FromTextbook::<SharedArrayCuckoo<H>>::new
        ),
        cell!("chaining", FromTextbook::<Chaining<H>>::new),
        cell!("linear-probing", FromTextbook::<LinearProbing<H>>::new),
    ]);
}
