//! Any sequence of operations, under any hasher, leaves `HashMap` agreeing with std's.

#![no_main]

#[path = "../../tests/library/map/hashers.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod hashers;
#[path = "../../tests/library/map/model.rs"]
mod model;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[types, hasher, ref script @ ..] = data else {
        return;
    };
    let distinct_keys = 5 << (types / 4 % 8);
    let hashing = hashers::LEGAL[usize::from(hasher) % hashers::LEGAL.len()];
    match types % 4 {
        0 => model::run::<u64, _>(hashing, distinct_keys, script),
        1 => model::run::<String, _>(hashing, distinct_keys, script),
        2 => model::run::<model::PartlyHashed, _>(hashing, distinct_keys, script),
        _ => {
            let hasher = hashlab::RandomState::from_seed(hasher.into());
            model::run::<String, _>(hasher, distinct_keys, script);
        }
    }
});
