//! Finding line ends and delimiters in text.

pub(super) fn is_blank(text: &str) -> bool {
    text.chars().all(char::is_whitespace)
}

/// The text up to its first line end.
#[inline]
pub(super) fn first_line(text: &str) -> &str {
    &text[..find_any(text.as_bytes(), *b"\n\n\r")]
}

/// The lines that are not blank.
pub(super) fn filled_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(['\n', '\r']).filter(|line| !is_blank(line))
}

/// The position of the first of `needles`, or the length. Tests eight bytes at a time.
#[inline]
pub(super) fn find_any(bytes: &[u8], needles: [u8; 3]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    // The lowest bit of the result is in the first zero byte.
    let zero_bytes = |word: u64| word.wrapping_sub(ONES) & !word & (ONES << 7);
    let (words, tail) = bytes.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        let [a, b, c] = needles.map(|needle| zero_bytes(word ^ (ONES * u64::from(needle))));
        if a | b | c != 0 {
            return index * 8 + (a | b | c).trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + tail.iter().take_while(|b| !needles.contains(b)).count()
}

/// Counts LF, CR and CRLF, each once.
pub(super) fn count_line_ends(bytes: &[u8]) -> usize {
    let ends_line = |&at: &usize| {
        bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
    };
    (0..bytes.len()).filter(ends_line).count()
}
