//! Shrubbery's spellings of numbers.

use std::borrow::Cow;

use num_bigint::BigInt;

use crate::{Atom, Exact, Float};

impl Atom {
    /// The value of a number in shrubbery's spelling, or `None` if `spelling` is not one.
    pub fn from_number(spelling: &str) -> Option<Atom> {
        decode(spelling)
    }
}

fn decode(spelling: &str) -> Option<Atom> {
    let float = |value| Some(Atom::Float(Float(value)));
    match spelling {
        "#inf" => return float(f64::INFINITY),
        "#neginf" => return float(f64::NEG_INFINITY),
        "#nan" => return float(f64::NAN),
        _ => {}
    }
    let plain = if spelling.contains('_') {
        Cow::Owned(spelling.replace('_', ""))
    } else {
        spelling.into()
    };
    let (negative, unsigned) = split_sign(&plain);
    if is_digits(unsigned, 10) {
        return Some(Atom::Exact(Exact::from_decimal(negative, unsigned)));
    }
    let ratio = |numerator: &str, denominator: &str, radix| {
        let numerator = integer(numerator, radix)?;
        Exact::from_ratio(
            if negative { -numerator } else { numerator },
            integer(denominator, radix)?,
        )
    };
    for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
        if let Some(digits) = unsigned.strip_prefix(prefix) {
            return ratio(digits, "1", radix).map(Atom::Exact);
        }
    }
    if let Some((numerator, denominator)) = unsigned.split_once('/') {
        return ratio(numerator, denominator, 10).map(Atom::Exact);
    }
    // Rust also reads `inf` and `nan`, which are identifiers here.
    unsigned
        .starts_with(|c: char| c.is_ascii_digit() || c == '.')
        .then(|| float(plain.parse().ok()?))?
}

pub(crate) fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

pub(crate) fn is_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_digit(radix))
}

pub(crate) fn integer(digits: &str, radix: u32) -> Option<BigInt> {
    is_digits(digits, radix).then(|| BigInt::parse_bytes(digits.as_bytes(), radix))?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_decode_to_their_values() {
        for (spelling, value) in [
            ("007", "7"),
            ("-0", "0"),
            ("+1_000", "1000"),
            ("-0b101", "-5"),
            ("0xffffffffffffffffff", "4722366482869645213695"),
            ("-10/4", "-5/2"),
            ("0/9", "0"),
            ("8/2", "4"),
            ("2.", "2.0"),
            ("-.25e1", "-2.5"),
            ("1e400", "+inf.0"),
            ("#nan", "+nan.0"),
        ] {
            assert_eq!(decode(spelling).unwrap().to_string(), value, "{spelling}");
        }
    }

    #[test]
    fn other_text_is_no_number() {
        for text in ["", "-", "inf", "nan", "1/0", "0x", "1/-2", "0b2", "."] {
            assert_eq!(decode(text), None, "{text}");
        }
    }
}
