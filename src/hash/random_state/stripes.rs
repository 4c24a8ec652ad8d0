//! The digest of a long write, with vector multiplies.
//!
//! Those take 32-bit factors, and NH on such factors collides with probability 2^-32. A parity
//! stripe squares that without hashing everything twice, since it makes different blocks differ in
//! at least two stripes.
//!
//! ```text
//! for each block:
//!     for each stripe of 32 bytes, and then for the XOR of them all:
//!         weighted += plain
//!         plain += NH(stripe)
//!     chain = chain * point + (plain, weighted)
//! ```

use super::nh;
use super::shared::{STRIPES_PER_BLOCK, Shared};
use crate::cpu::lanes::{self, Lanes};
use crate::cpu::{Kernel, Level};

type Stripe = [u8; 32];

/// For at least one stripe of bytes.
#[inline(never)]
pub(super) fn digest(bytes: &[u8], shared: &Shared) -> u128 {
    digest_with(Kernel::best(), bytes, shared)
}

#[inline]
pub(super) fn digest_with(kernel: Kernel, bytes: &[u8], shared: &Shared) -> u128 {
    match kernel.level() {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: the kernel proves CPU support, and both levels include AVX2.
        Level::Avx2 | Level::Avx512 => unsafe { digest_avx2(bytes, shared) },
        Level::Portable | Level::Neon => digest_in(lanes::baseline(), bytes, shared),
        #[cfg(not(target_arch = "x86_64"))]
        Level::Avx2 | Level::Avx512 => unreachable!("only x86_64 has this kernel"),
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn digest_avx2(bytes: &[u8], shared: &Shared) -> u128 {
    digest_in(lanes::Avx2::zero(), bytes, shared)
}

#[inline(always)]
pub(super) fn digest_in<L: Lanes>(lanes: L, bytes: &[u8], shared: &Shared) -> u128 {
    // The last stripe is the last 32 bytes, which may overlap the stripe before.
    let last: &Stripe = bytes.last_chunk().expect("a long write has a stripe");
    let (stripes, _) = bytes[..bytes.len() - 1].as_chunks();
    let (blocks, rest) = stripes.as_chunks::<STRIPES_PER_BLOCK>();
    let mut chain = bytes.len() as u128;
    for block in blocks {
        let sum = block_sum(lanes, block, None, shared);
        chain = nh::extend_chain(chain, shared.stripe_point, sum);
    }
    let sum = block_sum(lanes, rest, Some(last), shared);
    nh::extend_chain(chain, shared.stripe_point, sum)
}

#[inline(always)]
fn block_sum<L: Lanes>(
    lanes: L,
    stripes: &[Stripe],
    last: Option<&Stripe>,
    shared: &Shared,
) -> u128 {
    let [.., last_pads, parity_pads] = &shared.stripe_pads;
    let zero = lanes.splat(0);
    let (mut plain, mut weighted) = (zero, zero);
    // A vector narrower than a stripe takes the block in columns.
    for lane in (0..4).step_by(L::COUNT) {
        let mut column = Column {
            parity: zero,
            plain: zero,
            weighted: zero,
        };
        // Four at a time, or the loop's own instructions would be the limit.
        let (fours, rest) = stripes.as_chunks::<4>();
        for (stripes, pads) in fours.iter().zip(shared.stripe_pads.as_chunks::<4>().0) {
            column.add_stripes(stripes, pads, lane);
        }
        column.add_stripes(rest, &shared.stripe_pads[4 * fours.len()..], lane);
        if let Some(stripe) = last {
            column.add(lanes.load_bytes(&stripe[8 * lane..]), &last_pads[lane..]);
        }
        column.add(column.parity, &parity_pads[lane..]);
        plain = plain.add(column.plain);
        weighted = weighted.add(column.weighted);
    }
    nh::join(plain.sum(), weighted.sum())
}

struct Column<L> {
    parity: L,
    plain: L,
    weighted: L,
}

impl<L: Lanes> Column<L> {
    #[inline(always)]
    fn add_stripes(&mut self, stripes: &[Stripe], pads: &[[u64; 4]], lane: usize) {
        for (stripe, pads) in stripes.iter().zip(pads) {
            self.add(self.plain.load_bytes(&stripe[8 * lane..]), &pads[lane..]);
        }
    }

    #[inline(always)]
    fn add(&mut self, data: L, pads: &[u64]) {
        let padded = data.add_halves(data.load(pads));
        self.parity = self.parity.xor(data);
        self.weighted = self.weighted.add(self.plain);
        self.plain = self.plain.add(padded.multiply_halves());
    }
}
