//! From a fingerprint's hash to its two buckets.

use crate::hash::{HashFamily, Shape};
use crate::table::fingerprint::Fingerprint;

/// A fingerprint as it is stored, and its buckets. Whatever the family does, the buckets exist and
/// the fingerprint is not zero.
#[derive(Clone, Copy)]
pub(super) struct Probe<F> {
    pub fingerprint: F,
    pub pair: [usize; 2],
}

/// Zero marks an empty slot, so the fingerprint zero has a bucket to itself, after those that
/// fingerprints hash to, and is stored there as one.
#[derive(Clone, Copy)]
pub(super) struct Locator {
    /// The buckets that fingerprints hash to.
    count: u32,
}

impl Locator {
    #[inline(always)]
    pub(super) fn new(count: u32) -> Self {
        Locator { count }
    }

    /// For one fingerprint. Zero is rare enough for a branch.
    #[inline(always)]
    pub(super) fn probe<F: Fingerprint, H: HashFamily>(
        self,
        fingerprint: F,
        family: &H,
    ) -> Probe<F> {
        self.probe_with::<F, H>(fingerprint, || family.hash(fingerprint.into()))
    }

    /// [`Self::probe`], for a caller that has its own way to the hash.
    #[inline(always)]
    pub(super) fn probe_with<F: Fingerprint, H: HashFamily>(
        self,
        fingerprint: F,
        hash: impl FnOnce() -> u64,
    ) -> Probe<F> {
        #[cold]
        fn rarely() {}

        if fingerprint == *F::ZERO {
            rarely();
            return self.probe_hashed::<F, H>(fingerprint, 0);
        }
        Probe {
            fingerprint,
            pair: self.pair::<H>(hash()),
        }
    }

    /// For vector loops: it has no branch.
    #[inline(always)]
    pub(super) fn probe_hashed<F: Fingerprint, H: HashFamily>(
        self,
        fingerprint: F,
        hash: u64,
    ) -> Probe<F> {
        let (zero, [first, second]) = (fingerprint == *F::ZERO, self.pair::<H>(hash));
        let spare = self.count as usize;
        Probe {
            fingerprint: if zero { F::ONE } else { fingerprint },
            pair: [
                if zero { spare } else { first },
                if zero { spare } else { second },
            ],
        }
    }

    /// The buckets of a fingerprint other than zero.
    #[inline(always)]
    pub(super) fn pair<H: HashFamily>(self, hash: u64) -> [usize; 2] {
        // Tabulation's halves are independent functions. Other families may have narrow values or a
        // weak half, so theirs pass through a one-to-one mixing step.
        let hash = if H::SHAPE == Shape::Tabulated {
            hash
        } else {
            mix(hash)
        };
        let scale = |half: u64| ((half * u64::from(self.count)) >> 32) as usize;
        [scale(hash >> 32), scale(hash & 0xffff_ffff)]
    }
}

/// One to one, and each half of the result depends on every bit.
#[inline(always)]
fn mix(mut value: u64) -> u64 {
    for _ in 0..2 {
        value = (value ^ value >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
    value ^ value >> 32
}
