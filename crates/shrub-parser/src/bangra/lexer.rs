//! Bangra's tokens.

use super::Bangra;
use crate::SyntaxKind::{self, *};
use crate::column::ColumnRule;
use crate::engine::{Flaw, Lexeme, Lexicon, count_bytes};
use crate::header::{line_end_length, line_length};

/// The kind of a `\` while it is parsed, since the parser would not be shown trivia.
pub(super) const SPLICE_MARK: SyntaxKind = Operator;

impl Lexicon for Bangra {
    const COLUMNS: ColumnRule = ColumnRule::Bytes;
    const HAS_HEADER: bool = false;
    const FORBIDS_TABS: bool = true;

    fn lex(&self, text: &str, start: usize, _: SyntaxKind) -> Lexeme {
        let text = &text[start..];
        let bytes = text.as_bytes();
        match bytes[0] {
            first if is_blank(first) => Lexeme::blank(&bytes[..count_bytes(bytes, is_blank)]),
            b'#' => Lexeme::new(LineComment, line_length(text)),
            b'"' | b'\'' => self.0.lex(text),
            b';' => Lexeme::new(Semicolon, 1),
            b'\\' => Lexeme::new(SPLICE_MARK, 1),
            first => SyntaxKind::of_bracket(first)
                .map_or_else(|| atom(text), |kind| Lexeme::new(kind, 1)),
        }
    }
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn atom(text: &str) -> Lexeme {
    let (bytes, mut length, mut spans_lines) = (text.as_bytes(), 0, false);
    loop {
        length += count_bytes(&bytes[length..], |byte| {
            !is_blank(byte) && !b"()[]{}\"';#\\".contains(&byte)
        });
        if bytes.get(length) != Some(&b'\\') {
            break;
        } else if length + 1 == bytes.len() {
            return Lexeme::flawed(Unknown, bytes.len(), Flaw::DanglingEscape);
        }
        let line_end = line_end_length(&text[length + 1..]);
        (length, spans_lines) = (length + 1 + line_end.max(1), spans_lines || line_end > 0);
    }
    let kind = match () {
        _ if spans_lines => Escape,
        _ if is_number(&bytes[..length]) => Number,
        _ => Identifier,
    };
    Lexeme::new(kind, length)
}

fn is_number(atom: &[u8]) -> bool {
    fn unsigned(text: &[u8]) -> &[u8] {
        if let [b'+' | b'-', rest @ ..] = text { rest } else { text }
    }
    let (text, is_digit, exponent): (_, fn(u8) -> bool, _) = match unsigned(atom) {
        [b'0', b'x' | b'X', rest @ ..] => (rest, |byte| byte.is_ascii_hexdigit(), b'p'),
        word if [&b"inf"[..], b"infinity", b"nan"]
            .iter()
            .any(|name| word.eq_ignore_ascii_case(name)) =>
        {
            return true;
        }
        rest => (rest, |byte| byte.is_ascii_digit(), b'e'),
    };
    let whole = count_bytes(text, is_digit);
    let after_point = text[whole..].strip_prefix(b".").unwrap_or(&text[whole..]);
    let fraction = count_bytes(after_point, is_digit);
    let is_power = |power: &[u8]| !power.is_empty() && power.iter().all(u8::is_ascii_digit);
    whole + fraction > 0
        && after_point[fraction..].split_first().is_none_or(|(mark, power)| {
            mark.to_ascii_lowercase() == exponent && is_power(unsigned(power))
        })
}
