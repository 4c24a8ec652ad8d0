//! The list of contenders, and the hashers in it. `families` and `tables` add the rest.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::rc::Rc;

use super::custom::Custom;
use super::functions::{Plain, Writing};
use super::huge_pages::HugePages;
use super::subject::BenchKey;
use super::tables::maps;
use super::{BytesHash, Map, Table, Tier, WordHash, about, proven};
use crate::hash::draws::Draws;
use crate::hash::{HashFamily, HashState};
use crate::suite::results::{Contender, Role};

/// Hashes keys with the function of a seed.
type HashAll<K> = Rc<dyn Fn(u64, &[K]) -> Vec<u64>>;

/// A `BuildHasher`'s values for integer and for text keys, as a map would get them.
pub(crate) struct MapHasher {
    pub name: String,
    pub integers: HashAll<u64>,
    pub text: HashAll<String>,
    pub hashbrown: Map<u64>,
}

#[derive(Default)]
pub(crate) struct Roster {
    pub word_hashes: Vec<WordHash>,
    /// For keys of 16 bytes.
    pub id_hashes: Vec<BytesHash>,
    pub bytes_hashes: Vec<BytesHash>,
    pub map_hashers: Vec<MapHasher>,
    pub u64_maps: Vec<Map<u64>>,
    pub u32_maps: Vec<Map<u32>>,
    pub text_maps: Vec<Map<String>>,
}

impl Roster {
    pub(crate) fn standard() -> Self {
        let mut roster = Roster {
            u64_maps: maps(),
            u32_maps: maps(),
            text_maps: maps(),
            ..Roster::default()
        };
        roster.add_families();
        roster.add_rival_hashes();
        roster.add_integer_tables();
        roster
    }

    fn add_rival_hashes(&mut self) {
        let rival = |description| about(Role::Rival, description);
        let ahash = |seed| {
            let mut draws = Draws::new(seed);
            ahash::RandomState::with_seeds(draws.word(), draws.word(), draws.word(), draws.word())
        };
        let foldhash = |seed| foldhash::fast::FixedState::with_seed(Draws::new(seed).word());
        let rapidhash = |seed| {
            rapidhash::fast::SeedableState::custom(
                Draws::new(seed).word(),
                &rapidhash::v3::DEFAULT_RAPID_SECRETS.secrets,
            )
        };
        self.add_hasher(
            "foldhash",
            rival("foldhash's fast variant, the default of hashbrown"),
            Tier::Main,
            Some("foldhash::fast::RandomState"),
            foldhash,
        );
        self.add_hasher(
            "ahash",
            rival("ahash"),
            Tier::Main,
            Some("ahash::RandomState"),
            ahash,
        );
        self.add_hasher(
            "rapidhash",
            rival("rapidhash's fast variant"),
            Tier::Context,
            Some("rapidhash::fast::RandomState"),
            rapidhash,
        );
        self.add_hasher(
            "rustc-hash",
            rival("rustc-hash"),
            Tier::Context,
            Some("rustc_hash::FxBuildHasher"),
            |_| rustc_hash::FxBuildHasher,
        );
        self.add_functions("siphash", &rival("SipHash-1-3, the default of std"), |_| {
            BuildHasherDefault::<DefaultHasher>::default()
        });

        let polymur = proven(
            Role::Rival,
            "polymur-hash",
            "strings of L bytes collide with probability at most L/2^60.2",
        );
        self.bytes_hashes
            .push(BytesHash::new("polymur-hash", polymur, |seed| {
                let function = polymur_hash::PolymurHash::from_u64_seed(seed);
                Box::new(Plain(move |bytes: &[u8]| function.hash(bytes)))
            }));

        self.word_hashes.push(super::study::copy());
        let again = about(
            Role::Yardstick,
            "A second copy, whose difference from the first is noise",
        );
        self.word_hashes
            .push(words("foldhash-again", again.clone(), foldhash));
        self.u64_maps.push(hashbrown(
            "hashbrown-foldhash-again",
            again,
            Tier::Secondary,
            foldhash,
        ));
    }

    /// Adds a `BuildHasher` as a function, and inside hashbrown. `path` names its type in Rust,
    /// where we know one that compiles.
    fn add_hasher<S: BuildHasher + 'static>(
        &mut self,
        name: &str,
        function: Contender,
        tier: Tier,
        path: Option<&str>,
        make: impl Fn(u64) -> S + Clone + 'static,
    ) {
        self.add_functions(name, &function, make.clone());
        self.add_hashbrown(
            name,
            about(
                function.role,
                &format!("hashbrown with {name}, on the same pages as ours"),
            ),
            tier,
            path,
            make,
        );
    }

    fn add_functions<S: BuildHasher + 'static>(
        &mut self,
        name: &str,
        about: &Contender,
        make: impl Fn(u64) -> S + Clone + 'static,
    ) {
        self.word_hashes
            .push(words(name, about.clone(), make.clone()));
        self.map_hashers.push(map_hasher(name, make.clone()));
        let make_for_ids = make.clone();
        self.id_hashes
            .push(BytesHash::new(name, about.clone(), move |seed| {
                let state = make_for_ids(seed);
                Box::new(Plain(move |id: &[u8]| state.hash_one(as_id(id))))
            }));
        self.bytes_hashes
            .push(BytesHash::new(name, about.clone(), move |seed| {
                Box::new(Writing(make(seed)))
            }));
    }

    pub(super) fn add_state<H: HashFamily + 'static>(&mut self, name: &str, family: &str) {
        // No proof covers hashbrown's own probing, so the pair has no guarantee.
        let about = about(
            Role::Study,
            &format!("hashbrown with HashState<{family}>, on the same pages as ours"),
        );
        let path = format!("hashlab::hash::HashState<hashlab::hash::{family}>");
        self.add_hashbrown(
            name,
            about,
            Tier::Context,
            Some(&path),
            HashState::<H>::from_seed,
        );
        self.map_hashers
            .push(map_hasher(name, HashState::<H>::from_seed));
    }

    fn add_hashbrown<S: BuildHasher + 'static>(
        &mut self,
        hasher: &str,
        about: Contender,
        tier: Tier,
        path: Option<&str>,
        make: impl Fn(u64) -> S + Clone + 'static,
    ) {
        let name = format!("hashbrown-{hasher}");
        let usage = |key| {
            let path = path?;
            Some(format!(
                "let mut map = hashbrown::HashMap::<{key}, u64, {path}>::default();\nmap.extend(entries);\nlet value = map.get(&key);"
            ))
        };
        self.u64_maps
            .push(hashbrown(&name, about.clone(), tier, make.clone()).with_usage(usage("u64")));
        self.u32_maps
            .push(hashbrown(&name, about.clone(), tier, make.clone()).with_usage(usage("u32")));
        self.text_maps
            .push(hashbrown(&name, about, tier, make).with_usage(usage("String")));
    }

    /// The names of each group of contenders that meet in comparisons.
    pub(crate) fn lists_of_names(&self) -> [Vec<&String>; 4] {
        [
            self.word_hashes.iter().map(|hash| &hash.name).collect(),
            self.bytes_hashes.iter().map(|hash| &hash.name).collect(),
            self.u64_maps.iter().map(|map| &map.name).collect(),
            self.text_maps.iter().map(|map| &map.name).collect(),
        ]
    }

    pub(crate) fn add_custom_hasher<S: BuildHasher + Clone + 'static>(
        &mut self,
        name: &str,
        state: S,
    ) {
        self.add_hasher(
            name,
            about(Role::Custom, "Your hasher"),
            Tier::Main,
            None,
            move |_| state.clone(),
        );
    }

    pub(crate) fn custom_table<K, T: Table<K>>(name: &str) -> Map<K> {
        Map::new(
            name,
            about(Role::Custom, "Your table"),
            Tier::Main,
            |capacity, _| Ok(Custom(T::with_capacity(capacity))),
        )
    }
}

fn hashbrown<K: BenchKey, S: BuildHasher + 'static>(
    name: &str,
    about: Contender,
    tier: Tier,
    make: impl Fn(u64) -> S + 'static,
) -> Map<K> {
    Map::new(name, about, tier, move |capacity, seed| {
        Ok(
            hashbrown::HashMap::<K, u64, S, HugePages>::with_capacity_and_hasher_in(
                capacity,
                make(seed),
                HugePages,
            ),
        )
    })
}

fn words<S: BuildHasher + 'static>(
    name: &str,
    about: Contender,
    make: impl Fn(u64) -> S + 'static,
) -> WordHash {
    WordHash::new(name, about, move |seed| {
        let state = make(seed);
        Box::new(Plain(move |key: u64| state.hash_one(key)))
    })
}

pub(super) fn map_hasher<S: BuildHasher + 'static>(
    name: &str,
    make: impl Fn(u64) -> S + Clone + 'static,
) -> MapHasher {
    fn hash_all<K: BenchKey>(state: impl BuildHasher, keys: &[K]) -> Vec<u64> {
        keys.iter().map(|key| state.hash_one(key)).collect()
    }
    let make_for_text = make.clone();
    MapHasher {
        name: name.to_owned(),
        hashbrown: hashbrown(name, Contender::default(), Tier::Context, make.clone()),
        integers: Rc::new(move |seed, keys| hash_all(make(seed), keys)),
        text: Rc::new(move |seed, keys| hash_all(make_for_text(seed), keys)),
    }
}

#[inline(always)]
pub(super) fn as_id(bytes: &[u8]) -> u128 {
    u128::from_le_bytes(bytes.try_into().expect("an id has 16 bytes"))
}
