//! Where a Tuplex number ends. Each step takes the rest of the text and returns what it leaves.

use crate::engine::count_bytes;

type Rest<'a> = &'a [u8];

/// The length of the longest number that `text` starts with.
pub(super) fn length(text: Rest<'_>) -> usize {
    let forms = [decimal(text), float(text), hex(text), hex_float(text), radix(text)];
    forms.into_iter().flatten().map(|rest| text.len() - rest.len()).max().unwrap_or(1)
}

fn one_of<'a>(text: Rest<'a>, choices: &[u8]) -> Option<Rest<'a>> {
    text.split_first().filter(|(first, _)| choices.contains(first)).map(|(_, rest)| rest)
}

fn optional<'a>(text: Rest<'a>, choices: &[u8]) -> Rest<'a> {
    one_of(text, choices).unwrap_or(text)
}

/// A digit, then digits and underscores.
fn digits(text: Rest<'_>, is_digit: fn(&u8) -> bool) -> Option<Rest<'_>> {
    text.first()
        .is_some_and(is_digit)
        .then(|| &text[count_bytes(text, |byte| is_digit(&byte) || byte == b'_')..])
}

fn integer_type(text: Rest<'_>) -> Rest<'_> {
    optional(optional(text, b"U"), b"BSIL")
}

fn marked_integer_type(text: Rest<'_>) -> Rest<'_> {
    one_of(text, b"#").map_or(text, integer_type)
}

fn decimal(text: Rest<'_>) -> Option<Rest<'_>> {
    digits(text, u8::is_ascii_digit).map(integer_type)
}

fn after_hex_prefix(text: Rest<'_>) -> Option<Rest<'_>> {
    one_of(one_of(text, b"0")?, b"xX")
}

fn hex(text: Rest<'_>) -> Option<Rest<'_>> {
    digits(after_hex_prefix(text)?, u8::is_ascii_hexdigit).map(marked_integer_type)
}

fn radix(text: Rest<'_>) -> Option<Rest<'_>> {
    fn blanks(text: Rest<'_>) -> Rest<'_> {
        &text[count_bytes(text, |byte| matches!(byte, b' ' | b'\t'))..]
    }
    one_of(text, b"123456789")?;
    let after_base = one_of(&text[count_bytes(text, |byte| byte.is_ascii_digit())..], b"#")?;
    digits(blanks(optional(blanks(after_base), b"-")), u8::is_ascii_alphanumeric)
        .map(marked_integer_type)
}

/// Digits with a point, an exponent or both. A point before another point is part of a range.
fn fractional<'a>(
    text: Rest<'a>,
    is_digit: fn(&u8) -> bool,
    exponent_marks: &[u8],
) -> Option<Rest<'a>> {
    let whole = digits(text, is_digit);
    let point = one_of(whole.unwrap_or(text), b".").filter(|rest| !rest.starts_with(b"."));
    let fraction = point.and_then(|rest| digits(rest, is_digit).or(whole.and(Some(rest))));
    let exponent = one_of(fraction.or(whole)?, exponent_marks);
    exponent.and_then(|rest| digits(optional(rest, b"+-"), is_digit)).or(fraction)
}

fn float(text: Rest<'_>) -> Option<Rest<'_>> {
    fractional(text, u8::is_ascii_digit, b"eE").map(|rest| optional(rest, b"HFD"))
}

fn hex_float(text: Rest<'_>) -> Option<Rest<'_>> {
    let rest = fractional(after_hex_prefix(text)?, u8::is_ascii_hexdigit, b"pP")?;
    Some(one_of(rest, b"#").and_then(|rest| one_of(rest, b"HFD")).unwrap_or(rest))
}
