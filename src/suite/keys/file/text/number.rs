//! What a cell is as a number.

/// 2^53: above it, a number that passed through a float may have been rounded.
const MAX_EXACT_FLOAT: u128 = 1 << 53;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Number {
    /// From `i64::MIN` to `u64::MAX`.
    Integer(i128),
    /// 007
    ZeroPadded(i128),
    /// 123.0
    WholeDecimal(i128),
    TooLarge,
    /// 1.2E+18
    Scientific,
    /// 9.007199254740992000e+15
    RoundedFloat,
    /// 1,234,567
    Grouped,
    /// 1.5
    Decimal,
    Word,
}

impl Number {
    #[inline]
    pub(super) fn parse(cell: &str) -> Self {
        match plain_decimal(cell.as_bytes()) {
            Some(value) => Self::Integer(value.into()),
            None => Self::parse_any(cell),
        }
    }

    fn parse_any(cell: &str) -> Self {
        // Joining files leaves byte-order marks at the start of lines.
        let cell = cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let (sign, body) = match cell.strip_prefix(['-', '\u{2212}']) {
            Some(body) => (-1, body),
            None => (1, cell.strip_prefix('+').unwrap_or(cell)),
        };
        if !body.starts_with(|c: char| c.is_ascii_digit()) {
            return Self::Word;
        }
        let value = |digits: &str, radix: u32| {
            let value = sign * i128::from(u64::from_str_radix(digits, radix).ok()?);
            (value >= i64::MIN.into()).then_some(value)
        };
        if let Some(hex) = body.strip_prefix("0x").or(body.strip_prefix("0X"))
            && are_digits(hex, 16)
        {
            return value(hex, 16).map_or(Self::TooLarge, Self::Integer);
        }
        if are_digits(body, 10) {
            return match value(body, 10) {
                None => Self::TooLarge,
                Some(value) if body.len() > 1 && body.starts_with('0') => Self::ZeroPadded(value),
                Some(value) => Self::Integer(value),
            };
        }
        if is_grouped(body) {
            return Self::Grouped;
        }
        let (mantissa, exponent) = body.split_once(['e', 'E']).unwrap_or((body, "0"));
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, "0"));
        let exponent_digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        if ![whole, fraction, exponent_digits]
            .iter()
            .all(|part| are_digits(part, 10))
        {
            return Self::Word;
        }
        if mantissa.len() < body.len() {
            return Self::from_scientific(sign, whole, fraction, exponent);
        }
        value(whole, 10)
            .filter(|value| value.unsigned_abs() < MAX_EXACT_FLOAT)
            .filter(|_| fraction.bytes().all(|digit| digit == b'0'))
            .map_or(Self::Decimal, Self::WholeDecimal)
    }

    /// A float that is printed in full, as by NumPy's `savetxt`, has lost nothing below 2^53.
    fn from_scientific(sign: i128, whole: &str, fraction: &str, exponent: &str) -> Self {
        const DIGITS_OF_A_FLOAT: usize = 17;
        // Without its point and its exponent's sign, this is as likely a piece of hexadecimal.
        let is_in_full = whole.len() == 1
            && 1 + fraction.len() >= DIGITS_OF_A_FLOAT
            && exponent.starts_with(['+', '-']);
        if !is_in_full {
            return Self::Scientific;
        }
        let Ok(places) = exponent.parse::<usize>() else {
            return Self::Decimal;
        };
        let Some((before_point, after_point)) = fraction.split_at_checked(places) else {
            return Self::RoundedFloat;
        };
        let mut digits = whole.bytes().chain(before_point.bytes());
        let value = digits.try_fold(0, |value: u128, digit| {
            Some(value * 10 + u128::from(digit - b'0')).filter(|&value| value < MAX_EXACT_FLOAT)
        });
        match value {
            None => Self::RoundedFloat,
            Some(_) if after_point.bytes().any(|digit| digit != b'0') => Self::Decimal,
            Some(value) => Self::Integer(sign * value as i128),
        }
    }

    /// Why this is not simply an integer key, and what to do about it.
    pub(super) fn objection(self) -> &'static str {
        match self {
            Self::Integer(_) => "is an integer",
            Self::ZeroPadded(_) => "has leading zeros; --kind integer drops them",
            Self::WholeDecimal(_) => "has a decimal point; --kind integer drops it",
            Self::TooLarge => "does not fit in 64 bits",
            Self::Scientific => {
                "is in scientific notation, so a spreadsheet has probably rounded it; \
                 export the column again as text"
            }
            Self::RoundedFloat => {
                "is a float of 2^53 or more, so its last digits may be lost; \
                 write integers, as NumPy's savetxt does with fmt=\"%d\""
            }
            Self::Grouped => "has thousands separators or decimals; export plain digits",
            Self::Decimal => "is a decimal number, not an exact integer",
            Self::Word => "is not an integer",
        }
    }
}

pub(super) fn is_numeric(cell: &str) -> bool {
    Number::parse(cell) != Number::Word
}

pub(super) fn as_count(cell: &str) -> Option<u64> {
    plain_decimal(cell.trim().as_bytes())
}

/// Whether so few cells are words that they look like damage to a column of numbers.
pub(super) fn words_are_stray(words: usize, numbers: usize) -> bool {
    words * 9 <= numbers || (words == 1 && numbers >= 2)
}

/// The common case: digits alone, with no leading zero.
#[inline]
fn plain_decimal(digits: &[u8]) -> Option<u64> {
    // Nineteen digits cannot overflow, so only a twentieth needs checking.
    let (&last, leading) = digits.split_last()?;
    if leading.len() > 19 || leading.first() == Some(&b'0') {
        return None;
    }
    let digit = |byte: u8| byte.is_ascii_digit().then(|| u64::from(byte - b'0'));
    let (blocks, tail) = leading.as_chunks::<8>();
    let mut value = 0;
    for &block in blocks {
        value = value * 100_000_000 + eight_digits(block)?;
    }
    for &byte in tail {
        value = value * 10 + digit(byte)?;
    }
    value.checked_mul(10)?.checked_add(digit(last)?)
}

/// Merges digits into pairs, fours and eights: three dependent multiplications instead of eight.
#[inline]
fn eight_digits(block: [u8; 8]) -> Option<u64> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let digits = u64::from_le_bytes(block) ^ (ONES * u64::from(b'0'));
    // Adding 6 carries a byte above 9 into its high half.
    if (digits | digits.wrapping_add(ONES * 6)) & (ONES * 0xf0) != 0 {
        return None;
    }
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(fours.wrapping_mul(10_000).wrapping_add(fours >> 32) & 0xffff_ffff)
}

fn are_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_digit(radix))
}

fn is_grouped(text: &str) -> bool {
    const SEPARATORS: [char; 8] = [',', '.', ' ', '\'', '_', '\u{a0}', '\u{202f}', '\u{2019}'];
    let mut groups = text.split(SEPARATORS);
    groups
        .next()
        .is_some_and(|group| group.len() <= 3 && are_digits(group, 10))
        && groups.all(|group| group.len() == 3 && are_digits(group, 10))
        && text.parse::<std::net::Ipv4Addr>().is_err()
}

#[cfg(test)]
mod tests {
    use super::plain_decimal;

    #[test]
    fn plain_decimal_agrees_with_std_on_any_byte_in_any_place() {
        for original in ["18446744073709551615", "99999999999999999", "100000000"] {
            for place in 1..original.len() {
                for byte in 0..=u8::MAX {
                    let mut digits = original.as_bytes().to_vec();
                    digits[place] = byte;
                    let expected = String::from_utf8_lossy(&digits).parse().ok();
                    assert_eq!(plain_decimal(&digits), expected, "{digits:?}");
                }
            }
        }
    }
}
