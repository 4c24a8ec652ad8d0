use std::ops::Range;

use super::draws::Draws;
use super::mersenne::{P, canonical, multiply_add, powers};

/// A polynomial hash with one byte a coefficient, so that it can slide along a text.
///
/// Byte c is the coefficient c + 1, which makes the length count. The values differ from those of
/// [`StringPolynomial`](super::StringPolynomial), which is far faster on whole strings.
///
/// **Guarantee:** two distinct strings of at most n bytes collide with probability at most n/p,
/// where p = 2^61 - 1. Among q comparisons, any is wrong with probability at most qn/p.
///
/// ```
/// use hashlab::hash::RollingPolynomial;
///
/// let function = RollingPolynomial::from_seed(1);
/// let text = b"abracadabra";
///
/// let pattern = function.hash_bytes(b"cad");
/// assert_eq!(function.windows(text, 3).position(|hash| hash == pattern), Some(4));
///
/// let substrings = function.substrings(text);
/// assert!(substrings.equal(0..4, 7..11));
/// ```
#[derive(Clone, Debug)]
pub struct RollingPolynomial {
    point: u64,
}

impl RollingPolynomial {
    /// Draws a function. A seed gives the same one on every machine and in every release.
    pub fn from_seed(seed: u64) -> Self {
        RollingPolynomial {
            point: Draws::new(seed).residue(),
        }
    }

    /// Hashes a string to a value from 0 to p - 1.
    pub fn hash_bytes(&self, bytes: &[u8]) -> u64 {
        bytes
            .iter()
            .fold(0, |value, &byte| self.append(value, byte))
    }

    /// The hash of each window of `width` bytes, in order, at constant cost for each.
    ///
    /// # Panics
    /// If `width` is 0.
    pub fn windows<'a>(&self, text: &'a [u8], width: usize) -> impl Iterator<Item = u64> + use<'a> {
        assert!(width > 0, "a window must be at least one byte wide");
        let point = self.point;
        let (lead_in, entering) = text.split_at(text.len().min(width - 1));
        let leaving_weight =
            (0..=lead_in.len()).fold(P - 1, |power, _| multiply_add(power, point, 0));
        let (mut value, mut leaving) = (self.hash_bytes(lead_in), 0);
        entering.iter().zip(text).map(move |(&new, &oldest)| {
            // Only the second multiply waits for the last window.
            let change = multiply_add(leaving, leaving_weight, coefficient(new));
            value = multiply_add(value, point, change);
            leaving = coefficient(oldest);
            value
        })
    }

    /// Reads the text once, so that any substring can then be hashed in constant time. Takes 16
    /// bytes of memory for each byte of text.
    pub fn substrings(&self, text: &[u8]) -> Substrings {
        let mut prefixes = Vec::with_capacity(text.len() + 1);
        let mut value = 0;
        prefixes.push(value);
        prefixes.extend(text.iter().map(|&byte| {
            value = self.append(value, byte);
            value
        }));
        let mut weights = Vec::with_capacity(prefixes.len());
        weights.extend(powers(self.point).take(prefixes.len()));
        Substrings {
            prefixes,
            powers: weights,
        }
    }

    #[inline]
    fn append(&self, value: u64, byte: u8) -> u64 {
        multiply_add(value, self.point, coefficient(byte))
    }
}

#[inline]
fn coefficient(byte: u8) -> u64 {
    u64::from(byte) + 1
}

/// The hashes of all substrings of one text, from [`RollingPolynomial::substrings`].
#[derive(Clone, Debug)]
pub struct Substrings {
    prefixes: Vec<u64>,
    powers: Vec<u64>,
}

impl Substrings {
    /// What [`RollingPolynomial::hash_bytes`] gives for these bytes of the text.
    ///
    /// # Panics
    /// If the range is reversed or passes the end of the text.
    #[inline]
    pub fn hash(&self, range: Range<usize>) -> u64 {
        let length = self.prefixes.len() - 1;
        assert!(
            range.start <= range.end && range.end <= length,
            "{range:?} is not a range of a text of {length} bytes"
        );
        let before = multiply_add(self.prefixes[range.start], self.powers[range.len()], 0);
        canonical(self.prefixes[range.end] + P - before)
    }

    /// Whether two substrings are equal. `false` is certain; `true` is wrong with probability at
    /// most length/p.
    ///
    /// # Panics
    /// If a range is reversed or passes the end of the text.
    #[inline]
    pub fn equal(&self, a: Range<usize>, b: Range<usize>) -> bool {
        let same_length = a.len() == b.len();
        self.hash(a) == self.hash(b) && same_length
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::mersenne::product;
    use crate::hash::testing::modulo;

    fn text() -> Vec<u8> {
        let mut draws = Draws::new(4);
        (0..60)
            .map(|_| [0, 255][draws.bits() as usize % 2])
            .collect()
    }

    #[test]
    fn windows_agree_with_division() {
        let (function, text) = (RollingPolynomial::from_seed(1), text());
        let step = |value, &byte| modulo(product(value, function.point) + u128::from(byte) + 1);
        for width in [1, 2, 7, 59, 60, 61, usize::MAX] {
            let expected = text
                .windows(width)
                .map(|window| window.iter().fold(0, step));
            assert!(function.windows(&text, width).eq(expected), "width {width}");
        }
    }

    #[test]
    fn substrings_compare_like_slices() {
        let (function, text) = (RollingPolynomial::from_seed(2), text());
        let substrings = function.substrings(&text);
        let ranges = || {
            (0..=text.len())
                .flat_map(|end| (end.saturating_sub(9)..=end).map(move |start| start..end))
        };
        for a in ranges() {
            assert_eq!(
                substrings.hash(a.clone()),
                function.hash_bytes(&text[a.clone()])
            );
            for b in ranges() {
                assert_eq!(
                    substrings.equal(a.clone(), b.clone()),
                    text[a.clone()] == text[b]
                );
            }
        }
    }
}
