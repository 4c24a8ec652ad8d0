//! What the ways of answering a batch have in common, and how each gets its instruction set.

use std::borrow::Borrow;

#[cfg(target_arch = "x86_64")]
use crate::cpu::Level;
use crate::cpu::{Kernel, prefetch_near};
use crate::table::Key;
#[cfg(target_arch = "x86_64")]
use crate::table::cuckoo::compare::{Avx2, Avx512};
use crate::table::cuckoo::compare::{Baseline, Compare};
use crate::table::cuckoo::hashed::Payload;

/// What tabulation's vector kernel hashes at its full speed.
pub(super) const BLOCK: usize = 128;

/// The first entry with a key's fingerprint.
pub(super) type Answer<'t, K, V> = Option<&'t Payload<K, V>>;
/// The answer to key i lies at i modulo the length.
pub(super) type Answers<'t, K, V> = [Answer<'t, K, V>; BLOCK];

pub(super) trait Pipeline<'t, K: Key, V> {
    /// The keys that a refill answers. It divides [`BLOCK`].
    const STEP: usize;
    /// AVX-512 compares two buckets in one instruction. For one at a time, AVX2 is faster.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    const COMPARES_BOTH_BUCKETS: bool;

    /// Answers the keys from `start`, which is 0 at first and then grows by [`Self::STEP`]. After
    /// a panic in the family, the same call may be made again.
    fn refill<Q: Borrow<K::Borrowed>>(
        &mut self,
        compare: impl Compare,
        keys: &[Q],
        start: usize,
        answers: &mut Answers<'t, K, V>,
    );
}

/// Runs [`Pipeline::refill`] on a kernel, and returns the pipeline's step.
#[inline]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub(super) fn refill<'t, K: Key, V, P: Pipeline<'t, K, V>, Q: Borrow<K::Borrowed>>(
    pipeline: &mut P,
    kernel: Kernel,
    keys: &[Q],
    start: usize,
    answers: &mut Answers<'t, K, V>,
) -> usize {
    macro_rules! compiled {
        ($(#[$attribute:meta])* $name:ident, $compare:expr) => {
            $(#[$attribute])*
            fn $name<'t, K: Key, V, P: Pipeline<'t, K, V>, Q: Borrow<K::Borrowed>>(
                pipeline: &mut P,
                keys: &[Q],
                start: usize,
                answers: &mut Answers<'t, K, V>,
            ) -> usize {
                pipeline.refill($compare, keys, start, answers);
                P::STEP
            }
        };
    }
    compiled!(
        #[inline(never)]
        baseline,
        Baseline
    );

    #[cfg(target_arch = "x86_64")]
    {
        compiled!(
            #[target_feature(enable = "bmi1,bmi2,avx2")]
            avx2,
            Avx2::new()
        );
        compiled!(
            #[target_feature(enable = "bmi1,bmi2,avx512f,avx512bw,avx512cd,avx512dq,avx512vl")]
            avx512,
            Avx512::new()
        );
        if P::COMPARES_BOTH_BUCKETS && kernel.level() == Level::Avx512 {
            // SAFETY: the kernel proves CPU support.
            return unsafe { avx512(pipeline, keys, start, answers) };
        }
        if matches!(kernel.level(), Level::Avx2 | Level::Avx512) {
            // SAFETY: either kernel proves CPU support.
            return unsafe { avx2(pipeline, keys, start, answers) };
        }
    }
    baseline(pipeline, keys, start, answers)
}

/// Up to `len` keys from `start`, which may lie past the end.
#[inline(always)]
pub(super) fn keys_from<Q>(keys: &[Q], start: usize, len: usize) -> &[Q] {
    let rest = keys.get(start..).unwrap_or_default();
    &rest[..rest.len().min(len)]
}

/// Keys are read in bursts, which a hardware prefetcher does not keep up with.
#[inline(always)]
pub(super) fn prefetch_key<Q>(keys: &[Q], index: usize) {
    prefetch_near(keys.as_ptr().wrapping_add(index));
}
