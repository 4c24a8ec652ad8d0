use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use super::draws::{Draws, random_seed};
use super::mersenne::{canonical, fold, fold_wide, product};
use super::{HashFamily, StringPolynomial, Tabulation, both_ends};

/// A [`BuildHasher`] that lets std's and hashbrown's maps use a family with any [`Hash`] key.
///
/// **Guarantee:** a key that is one integer of up to 64 bits goes straight to the family, and has
/// its guarantee. Any other key is first reduced to one word by a random polynomial. Two keys of at
/// most w writes and L bytes in any one write meet there with probability at most (2w + ⌈L/6⌉)/p;
/// otherwise the family's guarantee applies. That takes keys whose writes differ in more than the
/// widths of their integers, as those of a derived `Hash` do.
///
/// The result is spread so that both its low bits, from which those maps take the index, and its
/// top bits, from which they take a tag, are good. Clones share one function. A seed gives the same
/// values wherever the key's `Hash` implementation makes the same calls.
///
/// ```
/// use std::collections::HashMap;
/// use hashlab::hash::{HashState, MultiplyModPrime};
///
/// let mut ages: HashMap<&str, u32, HashState<MultiplyModPrime>> = HashMap::default();
/// ages.insert("oak", 300);
/// assert_eq!(ages["oak"], 300);
/// ```
#[derive(Clone)]
pub struct HashState<H = Tabulation>(Arc<Functions<H>>);

struct Functions<H> {
    family: H,
    strings: StringPolynomial,
    /// Where the polynomial of a key's writes is evaluated.
    point: u64,
}

impl<H: HashFamily> HashState<H> {
    /// The state for `H::from_seed(seed)`. [`Default`] draws a seed at random.
    pub fn from_seed(seed: u64) -> Self {
        // Another stream than the family's, to keep the reduction independent of it.
        let mut draws = Draws::new(!seed);
        HashState(Arc::new(Functions {
            family: H::from_seed(seed),
            strings: StringPolynomial::from_seed(draws.word()),
            point: draws.residue(),
        }))
    }
}

impl<H: HashFamily> Default for HashState<H> {
    fn default() -> Self {
        Self::from_seed(random_seed())
    }
}

impl<H: HashFamily> BuildHasher for HashState<H> {
    type Hasher = FamilyHasher<H>;

    #[inline]
    fn build_hasher(&self) -> FamilyHasher<H> {
        FamilyHasher(Writes::new(Arc::clone(&self.0)))
    }

    // Maps call this, and borrowing spares them two atomic operations a key.
    #[inline]
    fn hash_one<T: Hash>(&self, key: T) -> u64 {
        let mut writes = Writes::new(&*self.0);
        key.hash(&mut writes);
        writes.finish()
    }
}

/// The [`Hasher`] of a [`HashState`].
#[derive(Clone)]
pub struct FamilyHasher<H>(Writes<Arc<Functions<H>>>);

#[derive(Clone)]
struct Writes<F> {
    functions: F,
    /// Starts at 1, which makes the number of terms count.
    polynomial: u64,
    /// The key, while it is a single integer. The optimiser then drops the polynomial.
    only_word: Option<u64>,
    started: bool,
}

impl<H, F: Deref<Target = Functions<H>>> Writes<F> {
    #[inline(always)]
    fn new(functions: F) -> Self {
        Writes {
            functions,
            polynomial: 1,
            only_word: None,
            started: false,
        }
    }

    #[inline(always)]
    fn append(&mut self, term: u64) {
        self.polynomial = fold(fold_wide(product(self.polynomial, self.functions.point)) + term);
    }

    #[inline(always)]
    fn integer(&mut self, word: u64, bits: u32) {
        self.only_word = (!self.started).then_some(word);
        self.started = true;
        self.append(word & 0xffff_ffff);
        if bits > 32 {
            self.append(word >> 32);
        }
    }
}

impl<H: HashFamily, F: Deref<Target = Functions<H>>> Hasher for Writes<F> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        (self.only_word, self.started) = (None, true);
        self.append(self.functions.strings.hash_bytes(bytes));
    }

    #[inline]
    fn write_u8(&mut self, value: u8) {
        self.integer(value.into(), u8::BITS);
    }

    #[inline]
    fn write_u16(&mut self, value: u16) {
        self.integer(value.into(), u16::BITS);
    }

    #[inline]
    fn write_u32(&mut self, value: u32) {
        self.integer(value.into(), u32::BITS);
    }

    #[inline]
    fn write_u64(&mut self, value: u64) {
        self.integer(value, u64::BITS);
    }

    #[inline]
    fn write_usize(&mut self, value: usize) {
        self.write_u64(value as u64);
    }

    #[inline]
    fn write_u128(&mut self, value: u128) {
        self.write_u64(value as u64);
        self.write_u64((value >> 64) as u64);
    }

    #[inline]
    fn finish(&self) -> u64 {
        let word = self.only_word.unwrap_or(canonical(self.polynomial));
        both_ends::<H>(self.functions.family.hash(word))
    }
}

macro_rules! forward_writes {
    ($($name:ident($value:ty)),*) => {$(
        #[inline]
        fn $name(&mut self, value: $value) {
            self.0.$name(value);
        }
    )*};
}

impl<H: HashFamily> Hasher for FamilyHasher<H> {
    forward_writes! {
        write(&[u8]), write_u8(u8), write_u16(u16), write_u32(u32), write_u64(u64),
        write_usize(usize), write_u128(u128)
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0.finish()
    }
}

impl<H> std::fmt::Debug for HashState<H> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("HashState").finish_non_exhaustive()
    }
}

impl<H> std::fmt::Debug for FamilyHasher<H> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("FamilyHasher")
            .finish_non_exhaustive()
    }
}
