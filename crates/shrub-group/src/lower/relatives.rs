//! The values of Bangra's and Tuplex's atoms.

use shrub_literal::read_datum;
use shrub_syntax::SyntaxKind::{self, Escape, Identifier, Number, Operator};

use crate::{Atom, Float};

pub(super) fn bangra(kind: SyntaxKind, text: &str) -> Option<Atom> {
    Some(match kind {
        Number => bangra_number(&text.to_ascii_lowercase())?,
        SyntaxKind::String => string(unescape(text.get(1..text.len() - 1)?, bangra_escape)),
        // A name has to be text, so one whose escapes are not keeps them.
        _ => Atom::Identifier(
            String::from_utf8(unescape(text, bangra_escape))
                .map_or_else(|_| text.into(), Into::into),
        ),
    })
}

pub(super) fn tuplex(kind: SyntaxKind, text: &str) -> Option<Atom> {
    let body = |from| Some(unescape(text.get(from..text.len() - 1)?, tuplex_escape));
    Some(match kind {
        Identifier => Atom::Identifier(text.into()),
        Operator => Atom::Operator(text.into()),
        // Digits that the radix does not have are an error only to the compiler.
        Number => tuplex_number(&text.replace(['_', ' ', '\t'], ""))
            .unwrap_or_else(|| Atom::Identifier(text.into())),
        SyntaxKind::String if text.starts_with('c') => Atom::Bytes(body(2)?.into()),
        SyntaxKind::String => string(body(1)?),
        Escape => read_datum(&format!("#\\u{:x}", body(1)?.first().unwrap_or(&b'\n'))).ok()?.0,
        _ => return None,
    })
}

fn string(bytes: Vec<u8>) -> Atom {
    String::from_utf8(bytes).map_or_else(
        |error| Atom::Bytes(error.into_bytes().into()),
        |text| Atom::String(text.into()),
    )
}

/// From the text after a `\`: the byte that it stands for, if any, and how much of that text it takes.
type Unescape = fn(&[u8]) -> (Option<u8>, usize);

fn unescape(text: &str, escape: Unescape) -> Vec<u8> {
    let (mut rest, mut bytes) = (text.as_bytes(), Vec::with_capacity(text.len()));
    while let Some((&first, after)) = rest.split_first() {
        let (byte, length) = match after {
            _ if first != b'\\' => (Some(first), 0),
            [b'n', ..] => (Some(b'\n'), 1),
            [b'r', ..] => (Some(b'\r'), 1),
            [b't', ..] => (Some(b'\t'), 1),
            _ => escape(after),
        };
        bytes.extend(byte);
        rest = &after[length..];
    }
    bytes
}

fn bangra_escape(after: &[u8]) -> (Option<u8>, usize) {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    match *after {
        [b'x', high, low, ..] if let Some((high, low)) = digit(high).zip(digit(low)) => {
            (Some((high * 16 + low) as u8), 3)
        }
        [b'x', ..] | [] => (Some(b'\\'), 0),
        [other, ..] => (Some(other), 1),
    }
}

fn tuplex_escape(after: &[u8]) -> (Option<u8>, usize) {
    match *after {
        [b'0', ..] => (Some(0), 1),
        [b'\r', b'\n', ..] => (None, 2),
        [b'\r' | b'\n', ..] => (None, 1),
        [other, ..] => (Some(other), 1),
        [] => (None, 0),
    }
}

fn integer(is_negative: bool, magnitude: u128) -> Option<Atom> {
    Atom::from_number(&format!("{}{magnitude}", if is_negative { "-" } else { "" }))
}

/// `text` is in lower case.
fn bangra_number(text: &str) -> Option<Atom> {
    let (is_negative, digits) = (text.starts_with('-'), text.trim_start_matches(['+', '-']));
    let whole = match digits.strip_prefix("0x") {
        Some(hex) => u64::from_str_radix(hex, 16),
        None => u64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }),
    };
    if let Some(whole) = whole.ok().filter(|&whole| !is_negative || whole <= 1 << 63) {
        return integer(is_negative, whole.into());
    }
    let magnitude =
        digits.strip_prefix("0x").map_or_else(|| digits.parse().ok(), |hex| hex_float(hex, 10))?;
    Some(Atom::Float(Float(if is_negative { -magnitude } else { magnitude })))
}

fn tuplex_number(text: &str) -> Option<Atom> {
    let whole = |digits, radix| u128::from_str_radix(digits, radix).ok();
    let real = |value| Atom::Float(Float(value));
    let (body, rest) = text.split_once('#').unwrap_or((text, ""));
    if let Some(hex) = body.strip_prefix("0x").or_else(|| body.strip_prefix("0X")) {
        let is_real = hex.contains(['.', 'p', 'P']);
        return if is_real {
            hex_float(&hex.to_ascii_lowercase(), 16).map(real)
        } else {
            integer(false, whole(hex, 16)?)
        };
    } else if !rest.is_empty() {
        let (radix, digits) =
            (body.parse().ok().filter(|radix| (2..=36).contains(radix))?, rest.split('#').next()?);
        return integer(digits.starts_with('-'), whole(digits.trim_start_matches('-'), radix)?);
    }
    let digits = body.trim_end_matches(['U', 'B', 'S', 'I', 'L', 'H', 'F', 'D']);
    whole(digits, 10).map_or_else(|| digits.parse().ok().map(real), |whole| integer(false, whole))
}

/// Lower-case hex digits with an optional point, then an optional `p` and a power of two in `exponent_radix`.
fn hex_float(text: &str, exponent_radix: u32) -> Option<f64> {
    const FAR_OUT_OF_RANGE: i64 = 2000;
    let (digits, power) = text.split_once('p').unwrap_or((text, "0"));
    let beyond = if power.starts_with('-') { i32::MIN } else { i32::MAX };
    let mut power = i64::from(i32::from_str_radix(power, exponent_radix).unwrap_or(beyond));
    power -= 4 * digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i64);
    let mut mantissa = 0u128;
    for digit in digits.chars().filter_map(|c| c.to_digit(16)).map(u128::from) {
        match mantissa.checked_mul(16) {
            Some(shifted) => mantissa = shifted | digit,
            // Digits this far down only break a tie in rounding.
            None => (mantissa, power) = (mantissa | u128::from(digit != 0), power + 4),
        }
    }
    // In two steps, since the power alone may be out of range where the product is not.
    let power = power.clamp(-FAR_OUT_OF_RANGE, FAR_OUT_OF_RANGE) as i32;
    Some(mantissa as f64 * 2f64.powi(power / 2) * 2f64.powi(power - power / 2))
}
