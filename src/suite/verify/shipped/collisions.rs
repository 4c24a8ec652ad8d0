use crate::hash::mersenne::P;
use crate::hash::{
    DotProduct, HashFamily, MixedTabulation, MultiplyModPrime, MultiplyShift, NibbleTabulation,
    Polynomial, Tabulation,
};
use crate::suite::results::Series;
use crate::suite::verify::any_family::{AnyFamily, HEURISTICS, batch};
use crate::suite::verify::figures::{chart, observed, predicted, share};
use crate::suite::verify::lab::{Lab, Procedure};

pub(crate) const PROCEDURE: Procedure = Procedure {
    id: "verify/F1-F4-F5-F6-F10/collision-rates",
    title: "Collision rates of the real code",
    explanation: "Universality is a promise about every pair of keys, so we fix awkward pairs and \
        draw many functions. The pairs differ in one bit, by a multiple of the prime, or at random, \
        and the worst of them is judged. A heuristic hash promises nothing about any pair.",
    run,
};

pub(crate) const BUCKETS: usize = 16;

/// `DotProduct` on a key whose bytes are dealt out to three words.
#[derive(Clone)]
struct DealtDotProduct(DotProduct<3>);

impl HashFamily for DealtDotProduct {
    const BITS: u32 = 61;

    fn from_seed(seed: u64) -> Self {
        DealtDotProduct(DotProduct::from_seed(seed))
    }

    fn hash(&self, key: u64) -> u64 {
        let every_third_byte: u64 = 0x00ff_0000_ff00_00ff;
        self.0
            .hash(&[0, 8, 16].map(|shift| key & (every_third_byte << shift)))
    }
}

/// The first 64 pairs are 0 and each power of two.
fn awkward_pairs(lab: &mut Lab) -> Vec<[u64; 2]> {
    let base = lab.draw();
    let mut pairs: Vec<[u64; 2]> = (0..64).map(|bit| [0, 1 << bit]).collect();
    pairs.extend((0..64).map(|bit| [base, base ^ (1 << bit)]));
    pairs.extend((0..62).step_by(2).map(|bit| [1 << bit, 3 << bit]));
    pairs.extend((1..=8).map(|multiple| [5, 5 + multiple * P]));
    pairs.extend([[0, u64::MAX], [1, 1 << 32], [1, 1 << 60], [1, 1 << 61]]);
    pairs.extend((0..16).map(|_| [lab.draw() | 1, lab.draw() & !1]));
    pairs
}

/// Checks that a family is c-universal, if it has a `constant` c. Returns the rate for each bit.
pub(crate) fn examine(
    lab: &mut Lab,
    family: AnyFamily,
    constant: Option<f64>,
    buckets: usize,
) -> Series {
    let (pairs, trials) = (awkward_pairs(lab), lab.by_effort([100, 2000, 30_000]));
    let mut counts = vec![0; pairs.len()];
    for seed in lab.draws(trials) {
        let values = family.buckets(seed, pairs.as_flattened(), buckets);
        for (count, [first, second]) in counts.iter_mut().zip(values.as_chunks().0) {
            *count += usize::from(first == second);
        }
    }
    lab.about(format!("{}, {buckets} buckets", family.name));
    let claim = format!("the worst of {} pairs collides", pairs.len());
    match constant {
        Some(constant) => lab.rates_at_most(&claim, constant / buckets as f64, &counts, trials),
        None => lab.report(
            &claim,
            share(counts.iter().copied().fold(0, usize::max), trials),
        ),
    }
    observed(
        family.name,
        (0..64).map(|bit| (bit as f64, counts[bit] as f64 / trials as f64)),
    )
}

/// The keys on which `hash` and `hash_batch` differ.
fn disagreements<H: HashFamily>(seed: u64, keys: &[u64]) -> usize {
    let function = H::from_seed(seed);
    let pairs = keys.iter().zip(batch(&function, keys));
    pairs
        .filter(|&(&key, hash)| function.hash(key) != hash)
        .count()
}

/// The rates come from `hash_batch`. This carries them over to `hash`.
fn compare_entry_points(lab: &mut Lab, disagreements: fn(u64, &[u64]) -> usize) {
    let (pairs, seeds) = (awkward_pairs(lab), lab.draws(lab.by_effort([5, 50, 2000])));
    let differing = seeds
        .iter()
        .map(|&seed| disagreements(seed, pairs.as_flattened()));
    lab.equal(
        "keys on which hash and hash_batch differ",
        0,
        differing.sum(),
    );
}

fn examine_proven<H: HashFamily>(lab: &mut Lab, name: &'static str, constant: f64) -> Series {
    let rates = examine(lab, AnyFamily::of::<H>(name), Some(constant), BUCKETS);
    compare_entry_points(lab, disagreements::<H>);
    rates
}

/// With no additive term it is 1-universal only as a whole value, and 2-universal in buckets.
fn examine_dot_product(lab: &mut Lab) {
    examine(
        lab,
        AnyFamily::of::<DealtDotProduct>("DotProduct<3>"),
        Some(2.0),
        BUCKETS,
    );
    let (pairs, seeds) = (
        awkward_pairs(lab),
        lab.draws(lab.by_effort([20, 200, 10_000])),
    );
    let functions = seeds.iter().map(|&seed| DealtDotProduct::from_seed(seed));
    let failing = functions.filter(|function| {
        pairs
            .iter()
            .any(|&[a, b]| function.hash(a) == function.hash(b))
    });
    lab.about("DotProduct<3>, whole values");
    let claim = format!("any of {} pairs collides", pairs.len());
    lab.rates_at_most(
        &claim,
        pairs.len() as f64 / P as f64,
        &[failing.count()],
        seeds.len(),
    );
}

fn run(lab: &mut Lab) {
    let mut series = vec![
        examine_proven::<Tabulation>(lab, "Tabulation", 1.0),
        examine_proven::<MultiplyModPrime>(lab, "MultiplyModPrime", 1.0),
        examine_proven::<MultiplyShift>(lab, "MultiplyShift", 2.0),
    ];
    examine_proven::<NibbleTabulation>(lab, "NibbleTabulation", 1.0);
    examine_proven::<MixedTabulation>(lab, "MixedTabulation", 1.0);
    examine_proven::<Polynomial<2>>(lab, "Polynomial<2>", 1.0);
    examine_proven::<Polynomial<5>>(lab, "Polynomial<5>", 1.0);
    examine_dot_product(lab);
    series.extend(HEURISTICS.map(|family| examine(lab, family, None, BUCKETS)));
    series.push(predicted(
        "1/m",
        [0.0, 63.0].map(|bit| (bit, 1.0 / BUCKETS as f64)),
    ));
    lab.charts.push(chart(
        "The keys 0 and 2^i in 16 buckets",
        "bit i",
        "collision probability",
        series,
    ));
}
