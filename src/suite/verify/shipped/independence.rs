use crate::hash::mersenne::P;
use crate::hash::{MixedTabulation, NibbleTabulation, Polynomial};
use crate::suite::verify::any_family::{AnyFamily, MULTIPLY_MOD_PRIME, TABULATION};
use crate::suite::verify::lab::{Lab, Procedure};

pub(crate) const PROCEDURE: Procedure = Procedure {
    id: "verify/F1-F4-F6/joint-values",
    title: "Independence of the real code",
    explanation: "If k keys are hashed independently, every combination of their top bits is equally \
        likely. We fix k closely related keys, draw many functions and count the combinations. \
        This notices faults that collisions hide, such as a missing additive term.",
    run,
};

const RELATED_KEYS: [(&str, [u64; 5]); 3] = [
    ("small keys from 0", [0, 1, 256, 257, 2]),
    ("multiples of p", [0, P, 2 * P, 3 * P, 4 * P]),
    (
        "keys that differ above bit 59",
        [7 | 15 << 60, 7, 7 | 1 << 60, 7 | 2 << 60, 7 | 3 << 60],
    ),
];

/// Checks that a family is k-independent, for k up to 5.
pub(crate) fn examine(lab: &mut Lab, family: AnyFamily, k: usize) {
    // Few enough cells that an empty one stands out.
    let buckets: usize = if k == 2 { 4 } else { 2 };
    // Repeated, because the vector kernels take only whole blocks of keys.
    let keys = RELATED_KEYS.map(|(_, keys)| keys).as_flattened().repeat(5);
    let mut counts = RELATED_KEYS.map(|_| vec![0; buckets.pow(k as u32)]);
    for seed in lab.draws(lab.by_effort([400, 3000, 40_000])) {
        let values = family.buckets(seed, &keys, buckets);
        for (counts, values) in counts.iter_mut().zip(values.chunks(5)) {
            counts[values[..k]
                .iter()
                .fold(0, |cell, value| cell * buckets + value)] += 1;
        }
    }
    lab.about(family.name);
    for ((name, _), counts) in RELATED_KEYS.iter().zip(counts) {
        lab.uniform(&format!("{k}-independent on {name}"), &counts);
    }
}

fn run(lab: &mut Lab) {
    examine(lab, MULTIPLY_MOD_PRIME, 2);
    examine(lab, TABULATION, 3);
    examine(
        lab,
        AnyFamily::of::<NibbleTabulation>("NibbleTabulation"),
        3,
    );
    examine(lab, AnyFamily::of::<MixedTabulation>("MixedTabulation"), 3);
    examine(lab, AnyFamily::of::<Polynomial<3>>("Polynomial<3>"), 3);
    examine(lab, AnyFamily::of::<Polynomial<5>>("Polynomial<5>"), 5);
}
