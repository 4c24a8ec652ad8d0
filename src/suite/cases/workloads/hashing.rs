//! Hashing integers and strings.

use std::hint::black_box;
use std::rc::Rc;

use super::{Repeating, wrapping_sum};
use crate::cpu::memory::Integers;
use crate::suite::cases::contenders::functions::IntegerFunction;
use crate::suite::cases::contenders::{BytesHash, IntegerHash};
use crate::suite::cases::{Case, Comparison, Fault, Plan, Sampler};
use crate::suite::keys::value_of;
use crate::suite::results::{KeyKind, Reason, Workload};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// From one array into another.
    Batch,
    Single,
    Dependent,
    /// One at a time, while other data fills L1.
    Crowded,
}

struct Hashing {
    function: Box<dyn IntegerFunction>,
    style: Style,
    /// Aligned alike for every contender.
    keys: Integers<u64>,
    out: Integers<u64>,
    other: Vec<[u64; 32]>,
    passes: usize,
    expected: u64,
}

impl Hashing {
    fn new(
        function: Box<dyn IntegerFunction>,
        style: Style,
        source: &[u64],
        passes: usize,
        plan: &Plan,
    ) -> Option<Self> {
        let (mut keys, out) = (
            Integers::zeroed(source.len())?,
            Integers::zeroed(source.len())?,
        );
        keys.copy_from_slice(source);
        let other: Vec<[u64; 32]> = (0..plan.caches[0] / 256)
            .map(|row| std::array::from_fn(|column| value_of(32 * row + column)))
            .collect();
        let hashes = keys.iter().map(|&key| function.reference(key));
        let expected = match style {
            Style::Batch => wrapping_sum(hashes),
            Style::Single => wrapping_sum(hashes).wrapping_mul(passes as u64),
            Style::Dependent => (0..passes)
                .flat_map(|_| keys.iter())
                .fold(0, |last, key| function.reference(key ^ last)),
            Style::Crowded => {
                let reads = other
                    .iter()
                    .cycle()
                    .map(|lines| lines.iter().step_by(8).fold(0, |xor, read| xor ^ read));
                wrapping_sum(hashes.zip(reads).map(|(hash, read)| hash ^ read))
                    .wrapping_mul(passes as u64)
            }
        };
        Some(Hashing {
            function,
            style,
            keys,
            out,
            other,
            passes,
            expected,
        })
    }
}

impl Sampler for Hashing {
    fn prepare(&mut self) -> Result<(), Fault> {
        self.run()?;
        self.out.fill(0);
        Ok(())
    }

    fn run(&mut self) -> Result<u64, Fault> {
        let mut answer = 0_u64;
        for _ in 0..self.passes {
            let keys = black_box(&*self.keys);
            match self.style {
                Style::Batch => self.function.batch(keys, black_box(&mut self.out)),
                Style::Single => answer = answer.wrapping_add(self.function.sum(keys)),
                Style::Dependent => answer = self.function.chain(keys, answer),
                Style::Crowded => {
                    answer = answer.wrapping_add(self.function.sum_beside(keys, &self.other))
                }
            }
        }
        Ok(answer)
    }

    fn check(&mut self, answer: u64) -> Result<(), Fault> {
        Fault::unless_equal(
            answer.wrapping_add(wrapping_sum(self.out.iter().copied())),
            self.expected,
        )
    }

    fn table_bytes(&self) -> Option<u64> {
        self.function.table_bytes()
    }
}

pub(crate) fn hash_integers(
    plan: Plan,
    workload: Workload,
    (kind, keys): (KeyKind, &Rc<[u64]>),
    hashes: &[IntegerHash],
) -> Comparison {
    let style = match workload {
        Workload::HashBatch | Workload::Independence => Style::Batch,
        Workload::HashDependent => Style::Dependent,
        Workload::WidthCrowded => Style::Crowded,
        _ => Style::Single,
    };
    let passes = (plan.window * if style == Style::Batch { 4 } else { 1 }).div_ceil(keys.len());
    let case = |hash: &IntegerHash| {
        let (make, keys) = (Rc::clone(&hash.make), Rc::clone(keys));
        Case::new(&hash.name, &hash.about, move || {
            Hashing::new(make(plan.seed), style, &keys, passes, &plan)
                .ok_or_else(|| Fault::new(Reason::Skipped, "the system refused memory"))
        })
    };
    let ops = passes * keys.len();
    Comparison {
        workload,
        keys: kind,
        parameters: format!("n={}", keys.len()),
        ops,
        rounds: plan.rounds(),
        effort: 4.0 * ops as f64,
        entries: 0,
        cases: hashes
            .iter()
            .filter(|hash| style == Style::Batch || !hash.is_lesser_kernel)
            .map(case)
            .collect(),
    }
}

/// Strings end to end.
pub(crate) struct Text {
    pub bytes: Vec<u8>,
    pub lengths: Vec<u32>,
}

/// The shortest strings on which a lesser kernel is worth a case of its own.
const LONG: usize = 256;

pub(crate) fn hash_strings(
    plan: Plan,
    keys: KeyKind,
    parameters: String,
    text: Text,
    hashes: &[BytesHash],
) -> Comparison {
    let text = Rc::new(text);
    let passes = (32 * plan.window).div_ceil(text.bytes.len() + 32 * text.lengths.len());
    let case = |hash: &BytesHash| {
        let (make, text) = (Rc::clone(&hash.make), Rc::clone(&text));
        Case::new(&hash.name, &hash.about, move || {
            let (function, text) = (make(plan.seed), Rc::clone(&text));
            let mut rest = &text.bytes[..];
            let strings = text
                .lengths
                .iter()
                .filter_map(|&len| rest.split_off(..len as usize));
            let expected = wrapping_sum(strings.map(|string| function.reference(string)))
                .wrapping_mul(passes as u64);
            let work = move || {
                wrapping_sum(
                    (0..passes).map(|_| function.sum(black_box(&text.bytes), &text.lengths)),
                )
            };
            Ok(Repeating { work, expected })
        })
    };
    let long = text.bytes.len() >= LONG * text.lengths.len();
    Comparison {
        workload: Workload::StringHash,
        keys,
        parameters,
        ops: passes * text.lengths.len(),
        rounds: plan.rounds(),
        effort: passes as f64 * (0.4 * text.bytes.len() as f64 + 10.0 * text.lengths.len() as f64),
        entries: 0,
        cases: hashes
            .iter()
            .filter(|hash| long || !hash.is_lesser_kernel)
            .map(case)
            .collect(),
    }
}
