//! Finding the functions and laying out the entries.

use std::borrow::Borrow;
use std::fmt;

use super::FksMap;
use super::function::{MultiplyAddShift, scale};
use super::index::{Header, Index, slots_for};
use super::slots::Slots;
use crate::cpu::memory::Integers;
use crate::cpu::prefetch;
use crate::hash::draws::Draws;
use crate::table::Key;

/// Three slots for each must have 33-bit numbers.
const MAX_ENTRIES: usize = 1 << 31;
/// Entries between a prefetch and its use.
const AHEAD: usize = 32;

/// Why an [`FksMap`] could not be built.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuildError {
    /// Two entries have the same key. They are counted from 0, in the order given.
    DuplicateKey {
        /// The earlier entry.
        first: usize,
        /// The first entry that repeats a key.
        second: usize,
    },
    /// There are more than 2^31 entries.
    TooManyEntries,
    /// The system refused the memory.
    AllocationFailed,
}

impl fmt::Display for BuildError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DuplicateKey { first, second } => {
                write!(
                    formatter,
                    "duplicate key: entries {first} and {second}, counted from 0, have the same key"
                )
            }
            Self::TooManyEntries => formatter.write_str("an FKS table holds at most 2^31 entries"),
            Self::AllocationFailed => {
                formatter.write_str("the system refused memory for the FKS table")
            }
        }
    }
}

impl std::error::Error for BuildError {}

/// What a build went through, to set against the theory.
#[derive(Clone, Debug, Default)]
pub(crate) struct BuildStatistics {
    /// The sum of the squared bucket sizes under each first-level function drawn.
    pub sums_of_squares: Vec<u64>,
    /// Buckets of two or more keys, and the functions that they tried between them.
    pub shared_buckets: usize,
    pub second_level_draws: usize,
    pub slots: usize,
}

impl<K: Key, V> FksMap<K, V> {
    pub(crate) fn build_observed(
        entries: impl IntoIterator<Item = (K, V)>,
        seed: u64,
    ) -> Result<(Self, BuildStatistics), BuildError> {
        let entries = collect(entries)?;
        let mut draws = Draws::new(seed);
        let mut statistics = BuildStatistics::default();
        let mut fingerprints = zeroed::<u64>(entries.len())?;
        let (index, reducer) = loop {
            let reducer = K::draw_reducer(draws.bits());
            for (fingerprint, (key, _)) in fingerprints.iter_mut().zip(&entries) {
                *fingerprint = K::fingerprint(&reducer, key.borrow()).into();
            }
            let grouped = Grouped::new(&fingerprints, MultiplyAddShift::draw(&mut draws))?;
            push(&mut statistics.sums_of_squares, grouped.sum_of_squares())?;
            // Repeats would defeat every draw, so they are looked for whenever one fails.
            match grouped.separate(&mut draws, &mut statistics)? {
                Some(index) => break (index, reducer),
                None => grouped.check_distinct(|a, b| {
                    Borrow::<K::Borrowed>::borrow(&entries[a].0) == entries[b].0.borrow()
                })?,
            }
        };
        let mut slots = Slots::new(statistics.slots.max(1)).ok_or(BuildError::AllocationFailed)?;
        // The fingerprints make way for their slots.
        for position in 0..fingerprints.len() {
            if let Some(&later) = fingerprints.get(position + AHEAD) {
                index.prefetch(index.first_level.hash(later));
            }
            let fingerprint = fingerprints[position];
            let header = index.header(index.first_level.hash(fingerprint));
            fingerprints[position] = index.slot(header, fingerprint) as u64;
        }
        let len = entries.len();
        for (position, (key, value)) in entries.into_iter().enumerate() {
            if let Some(&later) = fingerprints.get(position + AHEAD) {
                slots.prefetch(later as usize);
            }
            let fingerprint = K::fingerprint(&reducer, key.borrow());
            slots.put(
                fingerprints[position] as usize,
                fingerprint,
                (key.into_rest(), value),
            );
        }
        Ok((
            FksMap {
                index,
                slots,
                reducer,
                len,
            },
            statistics,
        ))
    }
}

fn collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>, BuildError> {
    let (items, mut collected) = (items.into_iter(), Vec::new());
    if items.size_hint().0 > MAX_ENTRIES {
        return Err(BuildError::TooManyEntries);
    }
    collected
        .try_reserve_exact(items.size_hint().0)
        .map_err(refused)?;
    for item in items {
        if collected.len() == MAX_ENTRIES {
            return Err(BuildError::TooManyEntries);
        }
        push(&mut collected, item)?;
    }
    Ok(collected)
}

fn refused(_: std::collections::TryReserveError) -> BuildError {
    BuildError::AllocationFailed
}

fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), BuildError> {
    items.try_reserve(1).map_err(refused)?;
    items.push(item);
    Ok(())
}

/// Replaces the contents of `sorted`.
fn sort_into<T: Ord>(
    sorted: &mut Vec<T>,
    items: impl ExactSizeIterator<Item = T>,
) -> Result<(), BuildError> {
    sorted.clear();
    sorted.try_reserve(items.len()).map_err(refused)?;
    sorted.extend(items);
    sorted.sort_unstable();
    Ok(())
}

/// The first of `functions` that gives the fingerprints distinct slots. More are drawn as needed.
fn separating_function(
    fingerprints: &[u64],
    slots: usize,
    functions: &mut Vec<MultiplyAddShift>,
    places: &mut Vec<usize>,
    draws: &mut Draws,
) -> Result<Option<usize>, BuildError> {
    for candidate in 0..Header::FUNCTIONS {
        if candidate == functions.len() {
            // Exactly, since the map keeps the list.
            functions.try_reserve_exact(1).map_err(refused)?;
            functions.push(MultiplyAddShift::draw(draws));
        }
        let function = &functions[candidate];
        sort_into(
            places,
            fingerprints
                .iter()
                .map(|&fingerprint| scale(function.hash(fingerprint), slots)),
        )?;
        if places.is_sorted_by(|a, b| a < b) {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}

fn zeroed<T: crate::cpu::memory::Integer>(len: usize) -> Result<Integers<T>, BuildError> {
    Integers::zeroed(len).ok_or(BuildError::AllocationFailed)
}

/// The fingerprints, sorted by their first-level bucket.
struct Grouped<'a> {
    unsorted: &'a [u64],
    function: MultiplyAddShift,
    fingerprints: Integers<u64>,
    /// Where each bucket's fingerprints end.
    ends: Integers<u32>,
}

impl<'a> Grouped<'a> {
    /// A counting sort.
    fn new(unsorted: &'a [u64], function: MultiplyAddShift) -> Result<Self, BuildError> {
        let count = unsorted.len().max(1);
        let (mut fingerprints, mut ends) = (zeroed::<u64>(unsorted.len())?, zeroed::<u32>(count)?);
        let mut buckets = zeroed::<u32>(unsorted.len())?;
        for (bucket, &fingerprint) in buckets.iter_mut().zip(unsorted) {
            *bucket = scale(function.hash(fingerprint), count) as u32;
        }
        for &bucket in buckets.iter() {
            ends[bucket as usize] += 1;
        }
        let mut total = 0;
        for end in ends.iter_mut() {
            total += std::mem::replace(end, total);
        }
        for (position, (&bucket, &fingerprint)) in buckets.iter().zip(unsorted).enumerate() {
            if let Some(&later) = buckets.get(position + AHEAD) {
                prefetch(&ends[later as usize]);
                prefetch(
                    fingerprints
                        .as_ptr()
                        .wrapping_add(ends[buckets[position + AHEAD / 2] as usize] as usize),
                );
            }
            fingerprints[ends[bucket as usize] as usize] = fingerprint;
            ends[bucket as usize] += 1;
        }
        Ok(Grouped {
            unsorted,
            function,
            fingerprints,
            ends,
        })
    }

    fn buckets(&self) -> impl Iterator<Item = &[u64]> {
        let mut start = 0;
        self.ends.iter().map(move |&end| {
            &self.fingerprints[std::mem::replace(&mut start, end as usize)..end as usize]
        })
    }

    fn sum_of_squares(&self) -> u64 {
        self.buckets()
            .map(|bucket| (bucket.len() as u64).pow(2))
            .sum()
    }

    /// Gives each bucket a function without collisions. `None` if this first level will not do.
    fn separate(
        &self,
        draws: &mut Draws,
        statistics: &mut BuildStatistics,
    ) -> Result<Option<Index>, BuildError> {
        // The expected sum is below 2n, and at least n, so this passes at least half the time.
        if statistics
            .sums_of_squares
            .last()
            .is_some_and(|&sum| sum > 3 * self.fingerprints.len() as u64)
        {
            return Ok(None);
        }
        let mut headers = zeroed::<u64>(self.ends.len())?;
        // A bucket of one key uses the first function too.
        let mut functions = Vec::new();
        functions.try_reserve_exact(1).map_err(refused)?;
        functions.push(MultiplyAddShift::draw(draws));
        let mut places = Vec::new();
        (
            statistics.slots,
            statistics.shared_buckets,
            statistics.second_level_draws,
        ) = (0, 0, 0);
        for (header, fingerprints) in headers
            .iter_mut()
            .zip(self.buckets())
            .filter(|(_, fingerprints)| !fingerprints.is_empty())
        {
            let slots = slots_for(fingerprints.len());
            let mut chosen = 0;
            if fingerprints.len() > 1 {
                match separating_function(fingerprints, slots, &mut functions, &mut places, draws)?
                {
                    Some(found) => chosen = found,
                    None => return Ok(None),
                }
                statistics.shared_buckets += 1;
                statistics.second_level_draws += chosen + 1;
            }
            let hashes = fingerprints
                .iter()
                .map(|&fingerprint| self.function.hash(fingerprint));
            *header = Header::new(statistics.slots, chosen, hashes).0;
            statistics.slots += slots;
        }
        Ok(Some(Index {
            first_level: self.function,
            headers,
            second_level: functions,
        }))
    }

    /// Reports the first entry that repeats a key. Text keys that only share a fingerprint are no
    /// error.
    fn check_distinct(&self, same_key: impl Fn(usize, usize) -> bool) -> Result<(), BuildError> {
        // Each fingerprint with its first position, for the fingerprints that occur more than once.
        let mut repeated: Vec<(u64, Option<usize>)> = Vec::new();
        let mut sorted = Vec::new();
        for bucket in self.buckets().filter(|bucket| bucket.len() > 1) {
            sort_into(&mut sorted, bucket.iter().copied())?;
            for run in sorted.chunk_by(|a, b| a == b).filter(|run| run.len() > 1) {
                push(&mut repeated, (run[0], None))?;
            }
        }
        repeated.sort_unstable();
        for (second, fingerprint) in self.unsorted.iter().enumerate() {
            if let Ok(found) =
                repeated.binary_search_by_key(fingerprint, |&(fingerprint, _)| fingerprint)
            {
                let first = *repeated[found].1.get_or_insert(second);
                if first != second && same_key(first, second) {
                    return Err(BuildError::DuplicateKey { first, second });
                }
            }
        }
        Ok(())
    }
}
