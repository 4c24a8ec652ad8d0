use std::collections::HashSet;

use super::collisions::examine;
use crate::hash::{HashFamily, HashState, MultiplyModPrime, MultiplyShift, Tabulation};
use crate::suite::verify::any_family::{AnyFamily, End, each_hash};
use crate::suite::verify::figures::share;
use crate::suite::verify::lab::{Lab, Procedure};

pub(crate) const PROCEDURE: Procedure = Procedure {
    id: "verify/F1-F6-F10/both-ends",
    title: "HashState serves both ends of the hash",
    explanation: "hashbrown takes its index from a hash's low bits and a tag from the top seven. A \
        61-bit value leaves the top empty, and multiply-shift's low bits are weak, so HashState \
        rearranges each value before handing it over.",
    run,
};

const TAGS: usize = 128;

fn through_state<H: HashFamily>(seed: u64, keys: &[u64]) -> Vec<u64> {
    each_hash(&HashState::<H>::from_seed(seed), keys)
}

/// Enough draws that a uniform tag is missed with probability below 10^-15.
fn tags_seen(lab: &mut Lab, hash_of_one: fn(u64) -> u64) -> usize {
    let tags = lab
        .draws(5000)
        .into_iter()
        .map(|seed| hash_of_one(seed) >> 57);
    tags.collect::<HashSet<u64>>().len()
}

fn run(lab: &mut Lab) {
    lab.about("MultiplyModPrime, used directly");
    let tags = tags_seen(lab, |seed| MultiplyModPrime::from_seed(seed).hash(1));
    lab.must_fail(
        "every tag occurs",
        format!("= {TAGS}"),
        tags,
        tags == TAGS >> 3,
    );
    lab.about("MultiplyShift, used directly");
    let functions = lab.draws(1000).into_iter().map(MultiplyShift::from_seed);
    let same = functions
        .filter(|function| function.hash(1) as u8 == function.hash(257) as u8)
        .count();
    lab.must_fail(
        "1 and 257 share their low byte",
        "≤ 2/256 if 2-universal",
        share(same, 1000),
        same == 1000,
    );
    lab.about("HashState<MultiplyModPrime>");
    let tags = tags_seen(lab, |seed| through_state::<MultiplyModPrime>(seed, &[1])[0]);
    lab.equal("every tag occurs", TAGS, tags);

    let mut examine_ends = |names: [&'static str; 2], hashes, constants: [Option<f64>; 2]| {
        for (which, end) in [End::Bottom, End::TopOf(64)].into_iter().enumerate() {
            examine(
                lab,
                AnyFamily::new(names[which], hashes, end),
                constants[which],
                TAGS,
            );
        }
    };
    examine_ends(
        ["HashState<Tabulation>, index", "HashState<Tabulation>, tag"],
        through_state::<Tabulation> as fn(u64, &[u64]) -> Vec<u64>,
        [Some(1.0), Some(1.0)],
    );
    examine_ends(
        [
            "HashState<MultiplyModPrime>, index",
            "HashState<MultiplyModPrime>, tag",
        ],
        through_state::<MultiplyModPrime>,
        [Some(1.0), Some(1.0)],
    );
    // The proven bits go to the index, and the tag is only a mixture.
    examine_ends(
        [
            "HashState<MultiplyShift>, index",
            "HashState<MultiplyShift>, tag",
        ],
        through_state::<MultiplyShift>,
        [Some(2.0), None],
    );
}
