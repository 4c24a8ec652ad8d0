//! What the workloads ask of a table.
//!
//! The loops are provided methods, so each is compiled for its own table, and only the call of a
//! whole loop is dynamic.

use std::hash::Hash;
use std::hint::black_box;

use super::Changes;
use crate::cpu::Kernel;
use crate::suite::cases::Fault;
use crate::suite::cases::plan::Deadline;
use crate::suite::keys::value_of;
use crate::suite::results::Reason;
use crate::table::Key;
use crate::table::cuckoo::Prefetch;

/// A key type of the benchmarks.
pub(crate) trait BenchKey: Key + Clone + Hash + Ord {
    /// The type's name in Rust.
    const TYPE: &'static str;

    fn heap_bytes(&self) -> usize {
        0
    }
}

impl BenchKey for u32 {
    const TYPE: &'static str = "u32";
}

impl BenchKey for u64 {
    const TYPE: &'static str = "u64";
}

impl BenchKey for String {
    const TYPE: &'static str = "String";

    fn heap_bytes(&self) -> usize {
        self.len()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    Single,
    /// The batch calls, as a user gets them.
    Batch,
    Prefetching(Prefetch),
    OnKernel(Kernel),
}

/// Reads a value that was found. Every table's answer goes through here, and it has no branch.
#[inline(always)]
pub(super) fn read(found: Option<&u64>) -> u64 {
    *found.unwrap_or(&0)
}

#[inline(always)]
pub(super) fn add_up<'a>(found: impl Iterator<Item = Option<&'a u64>>) -> u64 {
    found.fold(0, |sum, found| sum.wrapping_add(read(found)))
}

#[inline(always)]
pub(super) fn entries<K>(keys: &mut Vec<K>) -> impl Iterator<Item = (K, u64)> {
    keys.drain(..)
        .enumerate()
        .map(|(index, key)| (key, value_of(index)))
}

pub(super) fn gave_up(cause: impl ToString) -> Fault {
    Fault::new(Reason::Degenerate, cause)
}

/// A map from `K` to `u64`, in which 0 stands for no value.
pub(crate) trait Subject<K> {
    fn changes() -> Changes
    where
        Self: Sized,
    {
        Changes::Freely
    }

    fn value(&self, key: &K) -> u64;
    fn allocation_size(&self) -> Option<usize>;

    fn insert(&mut self, _: K, _: u64) -> Result<(), Fault> {
        Err(Fault::new(Reason::Skipped, "the table cannot change"))
    }

    fn remove(&mut self, _: &K) -> u64 {
        0
    }

    /// `None` if the table cannot be iterated.
    fn sum_of_values(&self) -> Option<u64> {
        None
    }

    /// Stores each key with the value of its index, and leaves `keys` empty.
    fn load(&mut self, keys: &mut Vec<K>, _: Access, deadline: Deadline) -> Result<(), Fault> {
        insert_each(self, keys, deadline)
    }

    fn look_up(&self, keys: &[K], _: Access) -> u64 {
        look_up_each(self, keys)
    }

    /// Each key's address waits for the last value.
    fn look_up_dependent(&self, keys: &[K]) -> u64 {
        let zero = black_box(0);
        let (mut sum, mut last) = (0_u64, 0);
        for index in 0..keys.len() {
            last = self.value(&keys[index + (last & zero) as usize]);
            sum = sum.wrapping_add(last);
        }
        sum
    }

    /// Removes a key and inserts an entry in turn, and returns the sum of the values removed.
    fn churn(&mut self, leaving: &[K], entering: &mut Vec<(K, u64)>) -> Result<u64, Fault> {
        let mut sum = 0_u64;
        for (old, (new, value)) in leaving.iter().zip(entering.drain(..)) {
            sum = sum.wrapping_add(self.remove(old));
            self.insert(new, value)?;
        }
        Ok(sum)
    }
}

#[inline(always)]
pub(super) fn look_up_each<K, S: Subject<K> + ?Sized>(table: &S, keys: &[K]) -> u64 {
    let mut sum = 0_u64;
    for key in keys {
        sum = sum.wrapping_add(table.value(key));
    }
    sum
}

#[inline(always)]
pub(super) fn insert_each<K, S: Subject<K> + ?Sized>(
    table: &mut S,
    keys: &mut Vec<K>,
    deadline: Deadline,
) -> Result<(), Fault> {
    for (index, key) in keys.drain(..).enumerate() {
        table.insert(key, value_of(index))?;
        if index % Deadline::STRIDE == Deadline::STRIDE - 1 {
            deadline.check()?;
        }
    }
    Ok(())
}
