//! What the tables' tests share.

use crate::hash::mersenne::P;

/// Distinct keys with one fingerprint, for a `fingerprint` that is a string polynomial plus a
/// constant.
pub(super) fn keys_sharing_a_fingerprint(
    fingerprint: impl Fn(&[u8]) -> u64,
    count: i64,
) -> Vec<Vec<u8>> {
    let point = (fingerprint(&[1]) + P - fingerprint(&[0])) % P;
    // Euclid's algorithm finds small a and b with a * point = b, so that adding a to one character
    // and taking b from the next changes nothing.
    let (mut previous, (mut a, mut b)) = ((0, P as i64), (1, point as i64));
    while b >= 1 << 31 {
        let quotient = previous.1 / b;
        (previous, (a, b)) = ((a, b), (previous.0 - quotient * a, previous.1 % b));
    }
    let character = |change: i64| ((1 << 47) + change).to_le_bytes().into_iter().take(6);
    let key = |n: i64| character(n * a).chain(character(-n * b)).collect();
    let keys: Vec<Vec<u8>> = (0..count).map(key).collect();
    assert!(
        keys.iter()
            .all(|key| fingerprint(key) == fingerprint(&keys[0]))
    );
    keys
}
