//! Whether a hash spreads a set of keys as a random function would.

use crate::suite::results::Spread;

/// hashbrown's tag.
const HIGH_BITS: u32 = 7;

/// A program draws a new function each time it starts, and on regular keys some families do well
/// with one draw and badly with the next.
const DRAWS: u64 = 4;

/// The worst of a few draws. `hash_all` hashes the keys with the function of a seed.
pub(super) fn spread(name: &str, seed: u64, hash_all: impl Fn(u64) -> Vec<u64>) -> Spread {
    let draws = (0..DRAWS).map(|draw| of_one_draw(&hash_all(seed.wrapping_add(draw))));
    draws.fold(Spread::default(), |worst, draw| Spread {
        hash: name.to_owned(),
        low_bits: worst.low_bits.max(draw.low_bits),
        high_bits: worst.high_bits.max(draw.high_bits),
        bad: worst.bad || draw.bad,
    })
}

/// Looks at the two ends that hashbrown uses: enough low bits to index the keys, and its tag.
fn of_one_draw(hashes: &[u64]) -> Spread {
    let buckets = hashes.len().next_power_of_two();
    let (low_bits, low_bad) =
        collisions(hashes.iter().map(|&hash| hash as usize % buckets), buckets);
    let (high_bits, high_bad) = collisions(
        hashes
            .iter()
            .map(|&hash| (hash >> (64 - HIGH_BITS)) as usize),
        1 << HIGH_BITS,
    );
    Spread {
        hash: String::new(),
        low_bits,
        high_bits,
        bad: low_bad || high_bad,
    }
}

/// Colliding pairs over those expected, and whether that is both double and beyond chance.
fn collisions(values: impl ExactSizeIterator<Item = usize>, buckets: usize) -> (f64, bool) {
    let keys = values.len() as f64;
    let mut counts = vec![0_u32; buckets];
    let mut pairs = 0.0;
    for value in values {
        pairs += f64::from(counts[value]);
        counts[value] += 1;
    }
    let expected = keys * (keys - 1.0) / 2.0 / buckets as f64;
    if expected == 0.0 {
        return (1.0, false);
    }
    (
        pairs / expected,
        pairs > 2.0 * expected && pairs > expected + 8.0 * expected.sqrt() + 8.0,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::suite::keys::Pattern;

    #[test]
    fn only_real_clumping_is_bad() {
        let random = Pattern::Random.keys(4096, 1).all;
        let (ratio, bad) = collisions(random.iter().map(|&key| key as usize % 8192), 8192);
        assert!((0.9..1.1).contains(&ratio) && !bad);
        let (ratio, bad) = collisions(random.iter().map(|&key| key as usize % 2048), 8192);
        assert!((3.6..4.4).contains(&ratio) && bad);
        assert_eq!(collisions([3, 3].into_iter(), 128), (128.0, false));
        assert_eq!(collisions([0].into_iter(), 1), (1.0, false));
    }

    #[test]
    fn one_bad_draw_is_enough() {
        let random = Pattern::Random.keys(4096, 1).all;
        let clumping_at = |bad_seed| {
            spread("hash", 10, |seed| {
                let shift = if seed == bad_seed { 4 } else { 0 };
                random.iter().map(|key| key << shift).collect()
            })
        };
        assert!(!clumping_at(0).bad);
        let worst = clumping_at(12);
        assert!(worst.bad && worst.low_bits > 10.0 && worst.high_bits < 1.1);
    }
}
