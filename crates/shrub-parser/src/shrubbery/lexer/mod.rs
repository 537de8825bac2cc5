//! The tokens of today's shrubbery.

mod name;
mod number;
mod operator;

use shrub_literal::{Atom, read_datum, unescape_bytes, unescape_string};

pub(super) use self::name::{identifier_length, is_operator_character};
use super::Today;
use crate::SyntaxKind::{self, *};
use crate::column::ColumnRule;
use crate::engine::{Flaw, Lexeme, Lexicon, whitespace};
use crate::header::{line_length, nested_comment_length, script_line_length};
use crate::swar;

/// Common bytes that make neither a longer operator nor a number of the mark before them.
const LEAVES_MARK_ALONE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphabetic() || matches!(byte, b' ' | b'\n' | b'(');
        byte += 1;
    }
    table
};

impl Lexicon for Today {
    const COLUMNS: ColumnRule = ColumnRule::Graphemes;
    const BACKSLASH_ENDS_LINE: bool = true;
    const STRINGS_SPAN_LINES: bool = false;

    #[inline(always)]
    fn lex(&self, text: &str, start: usize, previous: SyntaxKind) -> Lexeme {
        let bytes = &text.as_bytes()[start..];
        let single = |kind| Lexeme::new(kind, 1);
        let stands_alone =
            || bytes.get(1).is_some_and(|&next| LEAVES_MARK_ALONE[usize::from(next)]);
        match bytes[0] {
            b' ' | b'\t'..=b'\r' => whitespace(&text[start..]),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                Lexeme::new(Identifier, name::continuation_length(&text[start..]))
            }
            b'(' => single(OpenParen),
            b')' => single(CloseParen),
            b'[' => single(OpenBracket),
            b']' => single(CloseBracket),
            b'{' => single(OpenBrace),
            b'}' => single(CloseBrace),
            b',' => single(Comma),
            b';' => single(Semicolon),
            // The parser knows whether it closes.
            b'\'' => single(OpenQuote),
            b':' if stands_alone() => single(Colon),
            b'|' if stands_alone() => single(Bar),
            b'.' | b'$' | b'=' | b'+' | b'-' if stands_alone() => single(Operator),
            _ => self.lex_rarer(&text[start..], previous),
        }
    }
}

impl Today {
    #[inline(never)]
    fn lex_rarer(&self, text: &str, previous: SyntaxKind) -> Lexeme {
        match text.as_bytes() {
            [b'"', ..] => string(text, String),
            [b'/', b'/', ..] => Lexeme::new(LineComment, line_length(text)),
            [b'/', b'*', ..] => match nested_comment_length(text.as_bytes(), *b"/*") {
                Some(length) => Lexeme::new(BlockComment, length),
                None => Lexeme::flawed(BlockComment, text.len(), Flaw::UnclosedComment),
            },
            [b'@', ..] => Lexeme::new(At, 1),
            [b'\\', ..] => Lexeme::new(Backslash, 1),
            [b'~', b'#', b'{', ..] => escape(text, 3),
            [b'~', b'a'..=b'z', ..] => {
                Lexeme::new(Keyword, 1 + name::continuation_length(&text[1..]))
            }
            [b'~', ..] if let Some(length) = identifier_length(&text[1..]) => {
                Lexeme::new(Keyword, 1 + length)
            }
            [b'0'..=b'9' | b'#' | b'*', 0xEF, ..] | [0x80..=0xFF, ..]
                if let Some(length) = name::leading_length(text) =>
            {
                Lexeme::new(Identifier, length)
            }
            [b'#', ..] => hash_form(text),
            [b'0'..=b'9', ..] => number::lex(text),
            [b'+' | b'-', b'0'..=b'9', ..]
            | [b'+' | b'-', b'.', b'0'..=b'9', ..]
            | [b'.', b'0'..=b'9', ..]
                if !ends_operand(previous) =>
            {
                number::lex(text)
            }
            [0xC2, 0xAB, ..] => Lexeme::new(OpenGuillemet, 2),
            [0xC2, 0xBB, ..] => Lexeme::new(CloseGuillemet, 2),
            [0x80..=0xFF, ..] if text.starts_with(char::is_whitespace) => whitespace(text),
            _ => operator::lex(text, self.variant),
        }
    }
}

/// Whether a sign or a point that touches a token of this kind is an operator, as in `n-1`.
fn ends_operand(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        Identifier
            | Keyword
            | Number
            | Boolean
            | Void
            | Escape
            | CloseParen
            | CloseBracket
            | CloseBrace
            | CloseGuillemet
            | CloseText
    )
}

fn string(text: &str, kind: SyntaxKind) -> Lexeme {
    let bytes = text.as_bytes();
    let body_start = if kind == ByteString { 2 } else { 1 };
    let (mut at, mut escaped) = (body_start, false);
    loop {
        at += swar::string_content(&bytes[at..]);
        match &bytes[at..] {
            [b'"', ..] => break,
            [] | [b'\n' | b'\r', ..] => return Lexeme::flawed(kind, at, Flaw::UnclosedString),
            [b'\\', b'"' | b'\\', ..] => at += 2,
            [byte, ..] => (at, escaped) = (at + 1, escaped || *byte == b'\\'),
        }
    }
    let body = &text[body_start..at];
    let valid = if kind == ByteString {
        unescape_bytes(body).is_ok()
    } else {
        !escaped || unescape_string(body).is_ok()
    };
    Lexeme { kind, length: at + 1, flaw: (!valid).then_some(Flaw::BadEscape) }
}

fn hash_form(text: &str) -> Lexeme {
    match &text.as_bytes()[1..] {
        [b'\'' | b',' | b';' | b':' | b'|', after @ ..] => {
            // A `/` that starts no comment is part of it, as in `#'/`.
            let has_slash =
                after.first() == Some(&b'/') && !matches!(after.get(1), Some(b'/' | b'*'));
            return Lexeme::new(Operator, 2 + usize::from(has_slash));
        }
        [b'{', ..] => return escape(text, 2),
        [b'"', ..] => return string(text, ByteString),
        [b'/', b'/', ..] => return Lexeme::new(GroupComment, 3),
        [b'!', b' ', ..] => return Lexeme::new(LineComment, script_line_length(text)),
        [b'%', ..] if let Some(length) = identifier_length(&text[2..]) => {
            return Lexeme::new(Identifier, 2 + length);
        }
        _ => {}
    }
    let length = 1 + name::alphanumeric_length(&text[1..]);
    match &text[1..length] {
        "true" | "false" => Lexeme::new(Boolean, length),
        "inf" | "neginf" | "nan" => Lexeme::new(Number, length),
        "void" => Lexeme::new(Void, length),
        _ => Lexeme::flawed(Unknown, length, Flaw::UnknownHashForm),
    }
}

/// `#{…}` or `~#{…}`, whose opener is `opener` bytes long.
fn escape(text: &str, opener: usize) -> Lexeme {
    // Giving back a long or deep stretch could have it read again for every `#{` in it.
    const MOST_GIVEN_BACK: usize = 64 * 1024;
    let (read, is_too_deep) = match read_datum(&text[opener..]) {
        Ok((atom, length)) => {
            let after = text[opener + length..].trim_start();
            if after.starts_with('}')
                && (!text.starts_with('~') || matches!(atom, Atom::Identifier(_)))
            {
                return Lexeme::new(Escape, text.len() - after.len() + 1);
            }
            (length, false)
        }
        Err(error) => (error.offset, error.is_too_deep()),
    };
    let kept = if read > MOST_GIVEN_BACK || is_too_deep { opener + read } else { opener };
    let end = kept + text[kept..].find(['}', '\n', '\r']).unwrap_or(text.len() - kept);
    Lexeme::flawed(Escape, end + usize::from(text[end..].starts_with('}')), Flaw::BadDatum)
}
