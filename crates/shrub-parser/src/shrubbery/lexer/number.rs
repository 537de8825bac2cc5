//! Numbers, and the rules that tell their `.` and `/` from operators.

use super::{name, operator};
use crate::SyntaxKind::{Number, Unknown};
use crate::engine::{Flaw, Lexeme};

/// The number that starts `text`, which has a digit after any sign and point.
pub(super) fn lex(text: &str) -> Lexeme {
    let bytes = text.as_bytes();
    let sign = usize::from(matches!(bytes[0], b'+' | b'-'));
    let whole = digits(bytes, sign, 10);
    if whole == sign {
        return ended_by_no_point(text, exponent(bytes, digits(bytes, sign + 1, 10)));
    }
    if matches!(bytes.get(whole), Some(b' ' | b'\n' | b',' | b')' | b']')) {
        return Lexeme::new(Number, whole);
    }
    let radix = match bytes[sign..] {
        [b'0', b'x', ..] => Some(16),
        [b'0', b'o', ..] => Some(8),
        [b'0', b'b', ..] => Some(2),
        _ => None,
    };
    let end = match bytes.get(whole) {
        _ if let Some(radix) = radix => {
            Some(digits(bytes, sign + 2, radix)).filter(|&end| end > sign + 2).unwrap_or(whole)
        }
        Some(b'/') if let Some(end) = denominator(bytes, whole + 1) => {
            return Lexeme::new(Number, end);
        }
        Some(b'.') if !starts_long_operator(&text[whole..]) => {
            exponent(bytes, digits(bytes, whole + 1, 10))
        }
        _ => exponent(bytes, whole),
    };
    if text[end..].starts_with(name::is_alphanumeric) {
        malformed(text, end)
    } else {
        ended_by_no_point(text, end)
    }
}

/// The end of the digits from `start`, which may have single underscores between them.
fn digits(bytes: &[u8], start: usize, radix: u32) -> usize {
    let is_digit = |at: usize| bytes.get(at).is_some_and(|&byte| char::from(byte).is_digit(radix));
    let mut end = start;
    while is_digit(end) || end > start && bytes.get(end) == Some(&b'_') && is_digit(end + 1) {
        end += 1;
    }
    end
}

/// The end of the exponent at `start`, or `start` if there is none.
fn exponent(bytes: &[u8], start: usize) -> usize {
    let first_digit = match bytes[start..] {
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => start + 2,
        [b'e' | b'E', b'0'..=b'9', ..] => start + 1,
        _ => return start,
    };
    digits(bytes, first_digit, 10)
}

/// The end of a fraction's denominator. `1/0` and `1/2.5` are divisions.
fn denominator(bytes: &[u8], start: usize) -> Option<usize> {
    let end = digits(bytes, start, 10);
    let nonzero = bytes[start..end].iter().any(|byte| (b'1'..=b'9').contains(byte));
    (nonzero && bytes.get(end) != Some(&b'.')).then_some(end)
}

/// Whether the `.` that starts `text` belongs to a longer operator. `1./2` divides `1.` by `2`.
fn starts_long_operator(text: &str) -> bool {
    !matches!(&text[..operator::length(text)], "." | "./")
}

fn ended_by_no_point(text: &str, end: usize) -> Lexeme {
    let rest = &text[end..];
    if rest.starts_with('.') && !starts_long_operator(rest) {
        malformed(text, end)
    } else {
        Lexeme::new(Number, end)
    }
}

fn malformed(text: &str, number_end: usize) -> Lexeme {
    let tail = text[number_end..].find(|c| !name::is_alphanumeric(c) && c != '.');
    Lexeme::flawed(
        Unknown,
        tail.map_or(text.len(), |tail| number_end + tail),
        Flaw::UndelimitedNumber,
    )
}
