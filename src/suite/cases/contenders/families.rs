//! Our hash families, on each of their kernels.

use super::adapters::cuckoo;
use super::contender::{BytesHash, IntegerHash, TableContender, Tier, about, proven};
use super::functions::{Checked, Plain, Vectorised, as_id};
use super::loops::EVERYTHING;
use super::roster::Roster;
use crate::cpu::{Kernel, Level};
use crate::hash::mersenne::{P, product};
use crate::hash::{
    DotProduct, HashFamily, HashState, Kernels, MixedTabulation, MultiplyModPrime, MultiplyShift,
    NibbleTabulation, Polynomial, RandomState, StringPolynomial, Tabulation,
};
use crate::suite::results::{About, Role, names};
use crate::table::cuckoo::MAX_LOAD;

pub(super) const NIBBLE_DESCRIPTION: &str = "Simple tabulation with 4-bit characters";

const TABULATION: &str = "3-independent; enough for cuckoo hashing and linear probing";
const MULTIPLY_MOD_PRIME: &str = "2-independent";
const MULTIPLY_SHIFT: &str = "2-universal in its top bits";

pub(super) fn add(roster: &mut Roster) {
    let ours = |description, guarantee| proven(Role::Ours, description, guarantee);
    let vectors = [Level::Avx512, Level::Avx2, Level::Neon];
    roster.integer_hashes.extend(tabulation());
    roster.integer_hashes.extend(on_kernels(
        names::NIBBLE_TABULATION,
        ours(NIBBLE_DESCRIPTION, "3-independent"),
        &vectors,
        NibbleTabulation::hash,
    ));
    roster.u64_tables.extend(nibble_cuckoo());
    roster.integer_hashes.extend(on_kernels(
        names::MULTIPLY_MOD_PRIME,
        ours("Multiply-add modulo 2^61 - 1", MULTIPLY_MOD_PRIME),
        &vectors,
        with_division,
    ));
    roster.integer_hashes.extend(on_kernels(
        "multiply-shift",
        ours("Multiply-shift", MULTIPLY_SHIFT),
        &[Level::Avx512],
        MultiplyShift::hash,
    ));
    roster.integer_hashes.extend(polynomial::<5>());
    roster.integer_hashes.push(IntegerHash::new(
        "mixed-tabulation",
        ours(
            "Mixed tabulation",
            "3-independent; fully random on small sets",
        ),
        |seed| {
            let function = MixedTabulation::from_seed(seed);
            Box::new(Plain(move |key| function.hash(key)))
        },
    ));
    let plain = proven(
        Role::Study,
        "Multiply-mod-prime with a 128-bit % operator",
        MULTIPLY_MOD_PRIME,
    );
    roster.integer_hashes.push(IntegerHash::new(
        "multiply-mod-prime-division",
        plain,
        |seed| {
            let function = MultiplyModPrime::from_seed(seed);
            Box::new(Plain(move |key| with_division(&function, key)))
        },
    ));
    roster.id_hashes.push(BytesHash::new(
        "dot-product",
        ours("Dot product modulo 2^61 - 1", "1-universal"),
        |seed| {
            let function = DotProduct::from_seed(seed);
            Box::new(Plain(move |id: &[u8]| function.hash_u128(as_id(id))))
        },
    ));
    add_string_polynomial(roster);

    let description = "RandomState, the hasher of hashlab::HashMap";
    let random_state = ours(
        description,
        "two keys collide about as rarely as under a random function",
    );
    roster.add_functions(
        names::RANDOM_STATE,
        &random_state,
        true,
        RandomState::from_seed,
    );
    let study = about(
        Role::Study,
        "hashbrown with RandomState, on the same pages as ours",
    );
    roster.add_context_hashbrown(names::RANDOM_STATE, &study, RandomState::from_seed);
    add_state::<Tabulation>(roster, names::TABULATION, "Tabulation");
    add_state::<MultiplyModPrime>(roster, names::MULTIPLY_MOD_PRIME, "MultiplyModPrime");
    add_state::<MultiplyShift>(roster, "multiply-shift", "MultiplyShift");
    roster.add_hasher(
        names::NIBBLE_TABULATION,
        true,
        HashState::<NibbleTabulation>::from_seed,
    );
    roster.add_hasher(
        "mixed-tabulation",
        true,
        HashState::<MixedTabulation>::from_seed,
    );
    roster.add_hasher("polynomial-5", true, HashState::<Polynomial<5>>::from_seed);
}

/// `CuckooMap` with the other family that it could have by default.
fn nibble_cuckoo() -> [TableContender<u64>; 2] {
    let about = proven(
        Role::Study,
        "CuckooMap with NibbleTabulation",
        "a lookup reads two buckets at worst",
    );
    let create = cuckoo::create::<u64, u64, NibbleTabulation>;
    let single = TableContender {
        load_at_capacity: Some(MAX_LOAD),
        ..TableContender::new::<EVERYTHING, _>("cuckoo-nibble", about, Tier::Secondary, create)
    };
    let batch = TableContender {
        counts: false,
        ..single.batched("cuckoo-nibble-batch", "get_batch and extend")
    };
    [single, batch]
}

fn add_state<H: HashFamily + Clone + 'static>(roster: &mut Roster, name: &str, family: &str) {
    // No proof covers hashbrown's own probing, so the pair has no guarantee.
    let description = format!("hashbrown with HashState<{family}>, on the same pages as ours");
    roster.add_context_hashbrown(
        name,
        &about(Role::Study, &description),
        HashState::<H>::from_seed,
    );
    roster.add_hasher(name, true, HashState::<H>::from_seed);
}

fn add_string_polynomial(roster: &mut Roster) {
    let about = proven(
        Role::Ours,
        "Polynomial of 6-byte characters modulo 2^61 - 1",
        "strings of L bytes collide with probability at most ⌈L/6⌉/p",
    );
    let scalar = |seed| {
        let function = StringPolynomial::from_seed(seed);
        move |bytes: &[u8]| function.hash_with(Kernel::PORTABLE, bytes)
    };
    roster.bytes_hashes.push(BytesHash::new(
        names::STRING_POLYNOMIAL,
        about.clone(),
        move |seed| {
            let function = StringPolynomial::from_seed(seed);
            Box::new(Checked(
                move |bytes: &[u8]| function.hash_bytes(bytes),
                scalar(seed),
            ))
        },
    ));
    for kernel in lesser_kernels(&[Level::Avx512, Level::Avx2]) {
        let (name, about) = on_lesser_kernel(names::STRING_POLYNOMIAL, &about, kernel);
        let hash = BytesHash::new(&name, about, move |seed| {
            let function = StringPolynomial::from_seed(seed);
            Box::new(Checked(
                move |bytes: &[u8]| function.hash_with(kernel, bytes),
                scalar(seed),
            ))
        });
        roster.bytes_hashes.push(BytesHash {
            is_lesser_kernel: true,
            ..hash
        });
    }
}

pub(super) fn tabulation() -> Vec<IntegerHash> {
    let about = proven(
        Role::Ours,
        "Simple tabulation with 8-bit characters",
        TABULATION,
    );
    on_kernels(names::TABULATION, about, &[Level::Avx512], Tabulation::hash)
}

pub(super) fn polynomial<const K: usize>() -> Vec<IntegerHash> {
    let about = proven(
        Role::Ours,
        &format!("Polynomial with {K} coefficients modulo 2^61 - 1"),
        &format!("{K}-independent"),
    );
    on_kernels(
        &format!("polynomial-{K}"),
        about,
        &[Level::Avx512, Level::Avx2, Level::Neon],
        Polynomial::<K>::hash,
    )
}

/// A family as the library runs it, and then on each lesser kernel that it has.
fn on_kernels<H: Kernels + 'static>(
    name: &str,
    about: About,
    vector_levels: &[Level],
    reference: fn(&H, u64) -> u64,
) -> Vec<IntegerHash> {
    let on = |name: &str, about, kernel| {
        IntegerHash::new(name, about, move |seed| {
            Box::new(Vectorised {
                function: H::from_seed(seed),
                kernel,
                reference,
            })
        })
    };
    let lesser = lesser_kernels(vector_levels).into_iter().map(|kernel| {
        let (name, about) = on_lesser_kernel(name, &about, kernel);
        IntegerHash {
            is_lesser_kernel: true,
            ..on(&name, about, kernel)
        }
    });
    std::iter::once(on(name, about.clone(), Kernel::best()))
        .chain(lesser)
        .collect()
}

/// The available kernels of a family with these vector levels, less the one that the library picks.
fn lesser_kernels(vector_levels: &[Level]) -> Vec<Kernel> {
    let has_code =
        |kernel: &Kernel| *kernel == Kernel::PORTABLE || vector_levels.contains(&kernel.level());
    let mut kernels: Vec<Kernel> = Kernel::available().filter(has_code).collect();
    kernels.pop();
    kernels
}

fn on_lesser_kernel(name: &str, about: &About, kernel: Kernel) -> (String, About) {
    let level = kernel.level().name();
    let description = format!("{}, on the {level} kernel", about.description);
    (
        format!("{name}-{level}"),
        About {
            description,
            role: Role::Study,
            ..about.clone()
        },
    )
}

#[inline(always)]
fn with_division(function: &MultiplyModPrime, key: u64) -> u64 {
    let [a_low, a_high, b] = function.coefficients();
    ((product(a_low, key & 0xffff_ffff) + product(a_high, key >> 32) + u128::from(b))
        % u128::from(P)) as u64
}
