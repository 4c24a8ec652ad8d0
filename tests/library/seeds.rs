//! What seeds hash to, on every machine and in every release. If one of these fails, the code is
//! wrong: never change a value.
//!
//! They were computed apart from this crate, from the formulas and with big integers.

use std::hash::{BuildHasher, Hasher};

use hashlab::hash::{
    DotProduct, HashFamily, HashState, MixedTabulation, MultiplyModPrime, MultiplyShift,
    NibbleTabulation, Polynomial, RollingPolynomial, StringPolynomial, Tabulation,
};

const KEY: u64 = 0x0123_4567_89ab_cdef;

#[track_caller]
fn check_family<H: HashFamily>(expected: [u64; 3]) {
    let seeds_and_keys = [(0, 1), (42, KEY), (u64::MAX, u64::MAX)];
    for ((seed, key), expected) in seeds_and_keys.into_iter().zip(expected) {
        let function = H::from_seed(seed);
        assert_eq!(function.hash(key), expected);
        let mut batch = [0; 131];
        function.hash_batch(&[key; 131], &mut batch);
        assert_eq!(batch, [expected; 131]);
    }
}

#[test]
fn integer_families() {
    check_family::<Tabulation>([0x82e96892ec3728ad, 0x19b298e15fabf28a, 0xc0c35fe5ddeccb27]);
    check_family::<NibbleTabulation>([0x3ed4ccdafba55707, 0x2d5922f9561b927e, 0x3abaf23034e38a1f]);
    check_family::<MixedTabulation>([0x14477ffbd7b12279, 0xf5ee51a95003e41c, 0xdedaacd70f387c4e]);
    check_family::<MultiplyModPrime>([0x15e4e79e66b4b3fa, 0x096c2a35fa4481e8, 0x0d2ff6fb9518a9fa]);
    check_family::<MultiplyShift>([0x53175d61490b23df, 0xcc84b2e1b587ff71, 0xa93307316b71d84d]);
    check_family::<Polynomial<2>>([0x17bd49d9f6036a1f, 0x06fb58376ea98fd1, 0x1de5ab7cd12a1225]);
    check_family::<Polynomial<5>>([0x089cdad7de629373, 0x0495adac2a3c1d88, 0x1ec841fb3a882a5c]);
    assert_eq!(
        DotProduct::from_seed(42).hash(&[KEY, u64::MAX]),
        0x1723fb74e4fe5c27
    );
}

fn texts() -> [Vec<u8>; 6] {
    [0, 5, 7, 20, 100, 5000].map(|len| (0..len).map(|index| (index * 7 + 3) as u8).collect())
}

#[test]
fn string_polynomial() {
    let function = StringPolynomial::from_seed(42);
    let expected = [
        0x0a33c82e8aede6f2,
        0x07a1725d90cc600b,
        0x198e2a36436a04af,
        0x0c2ebb54185b12c5,
        0x1764f8db784155d8,
        0x12ca14b83fad9a34,
    ];
    assert_eq!(texts().map(|text| function.hash_bytes(&text)), expected);
}

#[test]
fn rolling_polynomial() {
    let function = RollingPolynomial::from_seed(42);
    let expected = [
        0x0000000000000000,
        0x0e71bafabe29b59f,
        0x080f2a6a19855e0e,
        0x05d6bc4f679550b0,
        0x15121ea09bbce308,
        0x16173cdb8638ec9c,
    ];
    assert_eq!(texts().map(|text| function.hash_bytes(&text)), expected);
}

#[track_caller]
fn check_state<H: HashFamily>(expected: [u64; 3]) {
    let state = HashState::<H>::from_seed(42);
    // The calls are spelt out, since std may change those that `str` makes.
    let mut text = state.build_hasher();
    text.write(b"hashlab");
    text.write_u8(0xff);
    assert_eq!(
        [
            state.hash_one(KEY),
            state.hash_one((7_u32, KEY)),
            text.finish()
        ],
        expected
    );
}

#[test]
fn hash_state() {
    check_state::<Tabulation>([0x19b298e15fabf28a, 0xc95444346a0f17ec, 0x32ed2e0225f3c871]);
    check_state::<MultiplyModPrime>([0x420d7b9a28608ea8, 0xf1b0ba82cbb2b1c9, 0xf3430adb4d2dacec]);
    check_state::<MultiplyShift>([0x72ffe1ad874d2133, 0x309062a6bbdea9b3, 0xba0ba6b85b3880a7]);
}
