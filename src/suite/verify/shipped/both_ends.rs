use std::collections::BTreeSet;
use std::hash::BuildHasher;

use super::collisions::examine;
use crate::hash::{HashFamily, HashState, MultiplyModPrime, MultiplyShift, Tabulation};
use crate::suite::verify::any_family::AnyFamily;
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

/// What hashbrown reads from a `HashState`, moved to the top bits.
#[derive(Clone)]
struct End<H, const LOW: bool>(HashState<H>);

impl<H: HashFamily, const LOW: bool> HashFamily for End<H, LOW> {
    const BITS: u32 = 64;

    fn from_seed(seed: u64) -> Self {
        End(HashState::from_seed(seed))
    }

    fn hash(&self, key: u64) -> u64 {
        let hash = self.0.hash_one(key);
        if LOW { hash.reverse_bits() } else { hash }
    }
}

/// Enough draws that a uniform tag is missed with probability below 10^-15.
fn tags_seen<H: HashFamily>(lab: &mut Lab) -> usize {
    let tags = lab
        .draws(5000)
        .into_iter()
        .map(|seed| H::from_seed(seed).hash(1) >> 57);
    tags.collect::<BTreeSet<u64>>().len()
}

fn run(lab: &mut Lab) {
    lab.about("MultiplyModPrime, used directly");
    let tags = tags_seen::<MultiplyModPrime>(lab);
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
    let tags = tags_seen::<End<MultiplyModPrime, false>>(lab);
    lab.equal("every tag occurs", TAGS, tags);

    for (family, constant) in [
        (
            AnyFamily::of::<End<Tabulation, true>>("HashState<Tabulation>, index"),
            Some(1.0),
        ),
        (
            AnyFamily::of::<End<Tabulation, false>>("HashState<Tabulation>, tag"),
            Some(1.0),
        ),
        (
            AnyFamily::of::<End<MultiplyModPrime, true>>("HashState<MultiplyModPrime>, index"),
            Some(1.0),
        ),
        (
            AnyFamily::of::<End<MultiplyModPrime, false>>("HashState<MultiplyModPrime>, tag"),
            Some(1.0),
        ),
        (
            AnyFamily::of::<End<MultiplyShift, true>>("HashState<MultiplyShift>, index"),
            Some(2.0),
        ),
        // The proven bits go to the index, and the tag is only a mixture.
        (
            AnyFamily::of::<End<MultiplyShift, false>>("HashState<MultiplyShift>, tag"),
            None,
        ),
    ] {
        examine(lab, family, constant, TAGS);
    }
}
