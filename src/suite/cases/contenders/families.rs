//! Our hash families, on each of their kernels.

use super::functions::{Checked, Plain, Vectorised};
use super::roster::{as_id, map_hasher};
use super::{BytesHash, Roster, WordHash, proven};
use crate::cpu::{Kernel, Level};
use crate::hash::mersenne::{P, product};
use crate::hash::{
    DotProduct, HashFamily, HashState, Kernels, MixedTabulation, MultiplyModPrime, MultiplyShift,
    Polynomial, StringPolynomial, Tabulation,
};
use crate::suite::results::{Contender, Role};

const TABULATION: &str = "3-independent; enough for cuckoo hashing and linear probing";
const MULTIPLY_MOD_PRIME: &str = "2-independent";
const MULTIPLY_SHIFT: &str = "2-universal in its top bits";

impl Roster {
    pub(super) fn add_families(&mut self) {
        let ours = |description, guarantee| proven(Role::Ours, description, guarantee);
        let vectors = [Level::Avx512, Level::Avx2, Level::Neon];
        self.word_hashes.extend(tabulation());
        self.word_hashes.extend(on_kernels(
            "multiply-mod-prime",
            ours("Multiply-add modulo 2^61 - 1", MULTIPLY_MOD_PRIME),
            &vectors,
            with_division,
        ));
        self.word_hashes.extend(on_kernels(
            "multiply-shift",
            ours("Multiply-shift", MULTIPLY_SHIFT),
            &[Level::Avx512],
            MultiplyShift::hash,
        ));
        self.word_hashes.extend(polynomial::<5>());
        self.word_hashes.push(WordHash::new(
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
        self.word_hashes.push(WordHash::new(
            "multiply-mod-prime-division",
            plain,
            |seed| {
                let function = MultiplyModPrime::from_seed(seed);
                Box::new(Plain(move |key| with_division(&function, key)))
            },
        ));
        self.id_hashes.push(BytesHash::new(
            "dot-product",
            ours("Dot product modulo 2^61 - 1", "1-universal"),
            |seed| {
                let function = DotProduct::from_seed(seed);
                Box::new(Plain(move |id: &[u8]| function.hash_u128(as_id(id))))
            },
        ));
        self.add_string_polynomial();

        self.add_state::<Tabulation>("tabulation", "Tabulation");
        self.add_state::<MultiplyModPrime>("multiply-mod-prime", "MultiplyModPrime");
        self.add_state::<MultiplyShift>("multiply-shift", "MultiplyShift");
        self.map_hashers.push(map_hasher(
            "mixed-tabulation",
            HashState::<MixedTabulation>::from_seed,
        ));
        self.map_hashers.push(map_hasher(
            "polynomial-5",
            HashState::<Polynomial<5>>::from_seed,
        ));
    }

    fn add_string_polynomial(&mut self) {
        let about = proven(
            Role::Ours,
            "Polynomial of 6-byte characters modulo 2^61 - 1",
            "strings of L bytes collide with probability at most ⌈L/6⌉/p",
        );
        let scalar = |seed| {
            let function = StringPolynomial::from_seed(seed);
            move |bytes: &[u8]| function.hash_with(Kernel::PORTABLE, bytes)
        };
        self.bytes_hashes.push(BytesHash::new(
            "string-polynomial",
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
            let (name, about) = on_lesser_kernel("string-polynomial", &about, kernel);
            let hash = BytesHash::new(&name, about, move |seed| {
                let function = StringPolynomial::from_seed(seed);
                Box::new(Checked(
                    move |bytes: &[u8]| function.hash_with(kernel, bytes),
                    scalar(seed),
                ))
            });
            self.bytes_hashes.push(BytesHash {
                is_lesser_kernel: true,
                ..hash
            });
        }
    }
}

pub(super) fn tabulation() -> Vec<WordHash> {
    let about = proven(
        Role::Ours,
        "Simple tabulation with 8-bit characters",
        TABULATION,
    );
    on_kernels("tabulation", about, &[Level::Avx512], Tabulation::hash)
}

pub(super) fn polynomial<const K: usize>() -> Vec<WordHash> {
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
    about: Contender,
    vector_levels: &[Level],
    reference: fn(&H, u64) -> u64,
) -> Vec<WordHash> {
    let on = |name: &str, about, kernel| {
        WordHash::new(name, about, move |seed| {
            Box::new(Vectorised {
                function: H::from_seed(seed),
                kernel,
                reference,
            })
        })
    };
    let lesser = lesser_kernels(vector_levels).into_iter().map(|kernel| {
        let (name, about) = on_lesser_kernel(name, &about, kernel);
        WordHash {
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

fn on_lesser_kernel(name: &str, about: &Contender, kernel: Kernel) -> (String, Contender) {
    let level = kernel.level().name();
    let description = format!("{}, on the {level} kernel", about.description);
    (
        format!("{name}-{level}"),
        Contender {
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
