//! Tuplex's tokens. The longest match wins.

use super::{Tuplex, number};
use crate::SyntaxKind::{self, *};
use crate::column::ColumnRule;
use crate::engine::{Flaw, Lexeme, Lexicon, count_bytes};
use crate::header::line_length;

/// Those of several characters, longest first.
const OPERATORS: [&str; 20] = [
    "..=", "...", "===", "!==", ":=", ":>", "<:", "..", "+=", "-=", "*=", "/=", "==", "!=", "<=",
    "<<", ">=", "->", "%%", "€",
];

impl Lexicon for Tuplex {
    const COLUMNS: ColumnRule = ColumnRule::Graphemes;
    const HAS_HEADER: bool = false;

    fn lex(&self, text: &str, start: usize, _: SyntaxKind) -> Lexeme {
        let text = &text[start..];
        let (bytes, single) = (text.as_bytes(), |kind| Lexeme::new(kind, 1));
        match bytes {
            [b' ' | b'\t' | b'\n' | b'\r', ..] => {
                Lexeme::blank(&bytes[..count_bytes(bytes, |byte| b" \t\n\r".contains(&byte))])
            }
            [b'#', b'#', ..] => Lexeme::new(LineComment, line_length(text)),
            [b'/', b'*', ..] => block_comment(bytes),
            [b'"', ..] => self.strings.lex(text),
            [b'c', b'"', ..] => {
                let string = self.strings.lex(&text[1..]);
                Lexeme { length: string.length + 1, ..string }
            }
            [b'\'', b'\\', 0..0x80, b'\'', ..] => Lexeme::new(Escape, 4),
            [b'\'', byte @ 0..0x80, b'\'', ..] if *byte != b'\\' => Lexeme::new(Escape, 3),
            [b'\'', ..] => bad_character(text),
            [b'#', ..] => {
                let keyword =
                    ["#init", "#self", "#experr"].into_iter().find(|word| text.starts_with(word));
                Lexeme::new(Identifier, keyword.map_or(1, str::len))
            }
            [b'A'..=b'Z' | b'a'..=b'z' | b'_', ..] => Lexeme::new(
                Identifier,
                count_bytes(bytes, |byte| {
                    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'#')
                }),
            ),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                Lexeme::new(Number, number::length(bytes))
            }
            [bracket, ..] if let Some(kind) = SyntaxKind::of_bracket(*bracket) => single(kind),
            [b',', ..] => single(Comma),
            [b';', ..] => single(Semicolon),
            _ if let Some(operator) =
                OPERATORS.iter().find(|operator| text.starts_with(**operator)) =>
            {
                Lexeme::new(Operator, operator.len())
            }
            [b':', ..] => single(Colon),
            [b'%', ..] => Lexeme::new(Operator, format_specifier(bytes).unwrap_or(1)),
            [byte, ..] if b".+-*/=<>&|^~!?$@\\".contains(byte) => single(Operator),
            _ => Lexeme::unknown_character(text),
        }
    }
}

/// Comments nest, and inside one the markers may share a character.
fn block_comment(bytes: &[u8]) -> Lexeme {
    let mut depth = 1usize;
    for (at, pair) in bytes.windows(2).enumerate().skip(2) {
        match pair {
            b"/*" => depth += 1,
            b"*/" if depth == 1 => return Lexeme::new(BlockComment, at + 2),
            b"*/" => depth -= 1,
            _ => {}
        }
    }
    Lexeme::flawed(BlockComment, bytes.len(), Flaw::UnclosedComment)
}

/// A `'` that starts no character literal, with a word and a `'` after it if those were meant as one.
fn bad_character(text: &str) -> Lexeme {
    let word = text[1..].find(|c: char| !c.is_alphanumeric()).map_or(text.len(), |at| at + 1);
    Lexeme::flawed(
        Unknown,
        if text[word..].starts_with('\'') { word + 1 } else { 1 },
        Flaw::BadCharacterLiteral,
    )
}

fn format_specifier(bytes: &[u8]) -> Option<usize> {
    let is_type =
        |at: usize| bytes.get(at).is_some_and(|byte| b"xXoObBdiufFeEgGscaA".contains(byte));
    let amount = |at: usize| match bytes[at..] {
        [b'*', ..] => at + 1,
        _ => at + count_bytes(&bytes[at..], |byte| byte.is_ascii_digit()),
    };
    let mut at = 1 + count_bytes(&bytes[1..], |byte| b"-+ 0#".contains(&byte));
    at += count_bytes(&bytes[at..], |byte| byte.is_ascii_digit());
    if bytes.get(at) == Some(&b'.') {
        at = Some(amount(at + 1)).filter(|&end| end > at + 1)?;
    }
    (is_type(at) && !is_type(at + 1)).then_some(at + 1)
}
