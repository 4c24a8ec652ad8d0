//! Random numbers and made-up text for the programs to read.

/// What SplitMix64 adds to its state at each step.
pub(crate) const GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// SplitMix64's output function.
#[inline]
pub(crate) fn mix(state: u64) -> u64 {
    let bits = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// An answer that depends on how labels and values are paired, and not on their order.
pub(crate) fn digest(pairs: impl IntoIterator<Item = (u64, u64)>) -> u64 {
    pairs.into_iter().fold(0, |sum, (label, value)| {
        sum.wrapping_add(mix(label.wrapping_add(1).wrapping_mul(GAMMA) ^ value))
    })
}

/// SplitMix64, with its state.
pub(crate) struct Random(pub u64);

impl Random {
    #[inline]
    pub(crate) fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(GAMMA);
        mix(self.0)
    }

    pub(crate) fn below(&mut self, limit: usize) -> usize {
        ((u128::from(self.bits()) * limit as u128) >> 64) as usize
    }

    /// Zipf's law: r comes about 1/r as often as the first.
    pub(crate) fn skewed_below(&mut self, limit: usize) -> usize {
        let share = (self.bits() >> 11) as f64 / (1_u64 << 53) as f64;
        (((limit + 1) as f64).powf(share) as usize - 1).min(limit - 1)
    }

    /// Words from the commonest to the rarest, and longer as they get rarer. As in English, the
    /// mean is about five letters in running text, and eight in the dictionary.
    pub(crate) fn vocabulary(&mut self, words: usize) -> Vec<String> {
        const LETTERS: &[u8] =
            b"eeeeeeeeeeeetttttttttaaaaaaaaoooooooiiiiiiinnnnnnnsssssshhhhhhrrrrrrddddllllcccuuummwwffggyyppbvkjxqz";
        let word = |rank: usize| {
            let rarity = rank.ilog2() as usize;
            let len = 1 + rarity / 5 + self.below(3 + rarity / 2);
            let letters = (0..len).map(|_| char::from(LETTERS[self.below(LETTERS.len())]));
            letters.collect()
        };
        (1..=words).map(word).collect()
    }

    /// That many words of a vocabulary by Zipf's law, each with a space after it.
    pub(crate) fn text(&mut self, vocabulary: &[String], words: usize) -> String {
        let mut text = String::new();
        for _ in 0..words {
            text += &vocabulary[self.skewed_below(vocabulary.len())];
            text.push(' ');
        }
        text
    }

    /// A text whose vocabulary grows with its length, by Heaps' law.
    pub(crate) fn prose(&mut self, words: usize) -> String {
        let vocabulary = self.vocabulary(60 * words.isqrt());
        self.text(&vocabulary, words)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn prose_has_the_lengths_and_repeats_of_english() {
        let text = Random(1).prose(100_000);
        let words: Vec<_> = text.split_ascii_whitespace().collect();
        let distinct: BTreeSet<_> = words.iter().collect();
        let letters: usize = distinct.iter().map(|word| word.len()).sum();
        assert_eq!(words.len(), 100_000);
        assert!((400_000..550_000).contains(&(text.len() - words.len())));
        assert!((8_000..15_000).contains(&distinct.len()));
        assert!((6.5..8.5).contains(&(letters as f64 / distinct.len() as f64)));
    }
}
