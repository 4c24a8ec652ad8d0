//! From one write of bytes to 128 bits.

use super::pieces::Piece;
use super::shared::Shared;
use super::{nh, stripes};
use crate::hash::mersenne::product;

/// The longest write for scalar NH. Vectors have a fixed cost, which longer ones repay.
pub(super) const MEDIUM: usize = 256;

/// The value and length of the write's piece. Up to 16 bytes, the two determine the bytes.
#[inline(always)]
pub(super) fn condense(bytes: &[u8], shared: &Shared) -> (u128, usize) {
    let len = bytes.len();
    let (x, y) = if len > 16 {
        return (digest(bytes, shared), Piece::DIGESTED);
    } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        (u64::from_le_bytes(*first), u64::from_le_bytes(*last))
    } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let read = |bytes: &[u8; 4]| u64::from(u32::from_le_bytes(*bytes));
        (read(first), read(last))
    } else if len > 0 {
        let ends = u16::from_le_bytes([bytes[0], bytes[len - 1]]);
        (ends.into(), bytes[len / 2].into())
    } else {
        (0, 0)
    };
    (nh::join(x, y), len)
}

/// For more than 16 bytes. Reads inwards from both ends until the reads meet.
#[inline(never)]
fn digest(bytes: &[u8], shared: &Shared) -> u128 {
    let len = bytes.len();
    if len > MEDIUM {
        return stripes::digest(bytes, shared);
    }
    let read = |chunk: &[u8; 16]| nh::halves(u128::from_le_bytes(*chunk));
    let (fronts, backs) = (bytes.as_chunks().0, bytes.as_rchunks().1);
    let mut sum = product(len as u64, shared.length_factor);
    for (step, [front_pads, back_pads]) in shared.medium_pads.iter().enumerate() {
        if len <= (32 * step).max(16) {
            break;
        }
        let front = nh::term(read(&fronts[step]), front_pads);
        let back = nh::term(read(&backs[backs.len() - 1 - step]), back_pads);
        sum = sum.wrapping_add(front).wrapping_add(back);
    }
    sum
}
