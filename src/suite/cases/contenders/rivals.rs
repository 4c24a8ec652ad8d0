//! Other people's hashers, alone and inside hashbrown, and the yardsticks.

use std::hash::{BuildHasherDefault, DefaultHasher};
use std::rc::Rc;

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::contender::{BytesHash, HasherContender, IntegerHash, about, proven};
use super::functions::{Plain, as_id};
use super::roster::{MakeState, Roster, integer_hash};
use crate::suite::keys::scrambled;
use crate::suite::results::{About, Role, names};

pub(super) fn foldhash(seed: u64) -> foldhash::fast::FixedState {
    foldhash::fast::FixedState::with_seed(scrambled(0, seed))
}

fn ahash(seed: u64) -> ahash::RandomState {
    let [a, b, c, d] = [0, 1, 2, 3].map(|index| scrambled(index, seed));
    ahash::RandomState::with_seeds(a, b, c, d)
}

fn rapidhash(seed: u64) -> rapidhash::fast::SeedableState<'static> {
    let secrets = &rapidhash::v3::DEFAULT_RAPID_SECRETS.secrets;
    rapidhash::fast::SeedableState::custom(scrambled(0, seed), secrets)
}

fn rival(description: &str) -> About {
    about(Role::Rival, description)
}

fn in_hashbrown(hasher: &str) -> About {
    rival(&format!(
        "hashbrown with {hasher}, on the same pages as ours"
    ))
}

pub(super) fn add(roster: &mut Roster) {
    let about = rival("foldhash's fast variant, the default of hashbrown");
    let shipped = hashbrown::DefaultHashBuilder::default;
    roster.add_functions(names::FOLDHASH, &about, true, foldhash);
    roster.add_main_hashbrown(
        names::HASHBROWN,
        &in_hashbrown("foldhash"),
        foldhash,
        shipped,
    );
    roster.add_functions(names::AHASH, &rival("ahash"), true, ahash);
    roster.add_main_hashbrown(
        names::HASHBROWN_AHASH,
        &in_hashbrown("ahash"),
        ahash,
        ahash::RandomState::new,
    );

    add_for_context(
        roster,
        names::RAPIDHASH,
        "rapidhash's fast variant",
        true,
        rapidhash,
    );
    add_for_context(roster, "rustc-hash", "rustc-hash", false, |_| {
        rustc_hash::FxBuildHasher
    });
    add_for_context(roster, "fnv", "FNV-1a, from the fnv crate", false, |_| {
        fnv::FnvBuildHasher::default()
    });
    let siphash = |_| BuildHasherDefault::<DefaultHasher>::default();
    roster.add_functions(
        "siphash",
        &rival("SipHash-1-3, the default of std"),
        false,
        siphash,
    );
    add_xxh3(roster);
    add_polymur(roster);

    roster.integer_hashes.push(copy());
    let again = super::contender::about(
        Role::Yardstick,
        "A second copy, whose difference from the first is noise",
    );
    let twin = |name| format!("{name}{}", names::TWIN_SUFFIX);
    roster.integer_hashes.push(integer_hash(
        &twin(names::FOLDHASH),
        again.clone(),
        foldhash,
    ));
    roster.add_main_hashbrown(&twin(names::HASHBROWN), &again, foldhash, shipped);
}

fn add_for_context(
    roster: &mut Roster,
    name: &str,
    description: &str,
    seeded: bool,
    make: impl MakeState,
) {
    roster.add_functions(name, &rival(description), seeded, make.clone());
    roster.add_context_hashbrown(name, &in_hashbrown(name), make);
}

/// Through its one-shot call. Its `Hasher` is made for streams, and is far slower on a key.
fn add_xxh3(roster: &mut Roster) {
    let about = rival("XXH3 with 64 bits, through its one-shot call");
    roster
        .integer_hashes
        .push(IntegerHash::new("xxh3", about.clone(), |seed| {
            Box::new(Plain(move |key: u64| {
                xxh3_64_with_seed(&key.to_le_bytes(), seed)
            }))
        }));
    roster
        .id_hashes
        .push(BytesHash::new("xxh3", about.clone(), |seed| {
            Box::new(Plain(move |id: &[u8]| {
                xxh3_64_with_seed(&as_id(id).to_le_bytes(), seed)
            }))
        }));
    // Its unseeded call is the faster on long input, and the one that most programs make.
    roster
        .bytes_hashes
        .push(BytesHash::new("xxh3", about.clone(), |_| {
            Box::new(Plain(|bytes: &[u8]| xxhash_rust::xxh3::xxh3_64(bytes)))
        }));
    roster.hashers.push(HasherContender {
        name: "xxh3".to_owned(),
        seeded: true,
        make: Rc::new(|seed| Box::new(Plain(move |bytes: &[u8]| xxh3_64_with_seed(bytes, seed)))),
        in_hashbrown: None,
    });
}

fn add_polymur(roster: &mut Roster) {
    let guarantee = "strings of L bytes collide with probability at most L/2^60.2";
    let make = |seed| {
        let function = polymur_hash::PolymurHash::from_u64_seed(seed);
        Box::new(Plain(move |bytes: &[u8]| function.hash(bytes)))
    };
    let about = proven(Role::Rival, "polymur-hash", guarantee);
    roster.hashers.push(HasherContender {
        name: names::POLYMUR.to_owned(),
        seeded: true,
        make: Rc::new(move |seed| make(seed)),
        in_hashbrown: None,
    });
    roster
        .bytes_hashes
        .push(BytesHash::new(names::POLYMUR, about, move |seed| {
            make(seed)
        }));
}

pub(super) fn copy() -> IntegerHash {
    let about = about(Role::Yardstick, "No hashing: the cost of the loop");
    IntegerHash::new(names::COPY, about, |_| Box::new(Plain(|key| key)))
}
