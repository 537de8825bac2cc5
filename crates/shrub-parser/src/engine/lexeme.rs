//! What a lexer gives the parser, and the pieces that lexers share.

use crate::column::ColumnRule;
use crate::header::line_length;
use crate::{Code, Output, SyntaxKind};

/// The tokens of a notation.
pub(crate) trait Lexicon {
    const COLUMNS: ColumnRule;

    /// Whether code after a `\` on the same line is an error.
    const BACKSLASH_ENDS_LINE: bool = false;

    /// Whether a string may hold a line end.
    const STRINGS_SPAN_LINES: bool = true;

    /// Whether a file may start with `#lang`.
    const HAS_HEADER: bool = true;

    /// Whether a tab between tokens is an error.
    const FORBIDS_TABS: bool = false;

    /// The token at `start`, which is inside `text`, after a token of kind `previous`.
    fn lex(&self, text: &str, start: usize, previous: SyntaxKind) -> Lexeme;
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub(crate) kind: SyntaxKind,
    pub(crate) length: usize,
    pub(crate) flaw: Option<Flaw>,
}

impl Lexeme {
    pub(crate) fn new(kind: SyntaxKind, length: usize) -> Self {
        Lexeme { kind, length, flaw: None }
    }

    pub(crate) fn flawed(kind: SyntaxKind, length: usize, flaw: Flaw) -> Self {
        Lexeme { kind, length, flaw: Some(flaw) }
    }

    /// All of `whitespace`.
    pub(crate) fn blank(whitespace: &[u8]) -> Self {
        let ends_line = whitespace.iter().any(|byte| matches!(byte, b'\n' | b'\r'));
        Self::new(
            if ends_line { SyntaxKind::LineBreak } else { SyntaxKind::Space },
            whitespace.len(),
        )
    }

    /// The character at the start of `text`, which starts no token.
    pub(crate) fn unknown_character(text: &str) -> Self {
        let length = text.chars().next().map_or(1, char::len_utf8);
        Self::flawed(SyntaxKind::Unknown, length, Flaw::UnknownCharacter)
    }
}

/// What is wrong with a token. The details are worked out only when it is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    UnknownCharacter,
    UnknownHashForm,
    UndelimitedNumber,
    LoneTilde,
    StrayCommentEnd,
    /// The `*` of `*//` or `*/*`, which Rhombus takes for the start of `*/`.
    StarBeforeComment,
    OperatorNotInVariant,
    BadEscape,
    DanglingEscape,
    BadDatum,
    BadCharacterLiteral,
    UnclosedString,
    /// On the end of the input, when the comment before it does not end.
    UnclosedComment,
}

/// The run of whitespace at the start of `text`, which must not be empty.
#[inline]
pub(crate) fn whitespace(text: &str) -> Lexeme {
    let bytes = text.as_bytes();
    let (mut kind, mut length) = (SyntaxKind::Space, 0);
    loop {
        match bytes.get(length) {
            Some(b' ' | b'\t' | 0x0b | 0x0c) => length += 1,
            Some(b'\n' | b'\r') => (kind, length) = (SyntaxKind::LineBreak, length + 1),
            Some(0xC2 | 0xE1..=0xE3) => match text[length..].chars().next() {
                Some(c) if c.is_whitespace() => length += c.len_utf8(),
                _ => break,
            },
            _ => break,
        }
    }
    Lexeme::new(kind, length)
}

/// How many bytes at the start of `bytes` pass `test`.
pub(crate) fn count_bytes(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    bytes.iter().take_while(|&&byte| test(byte)).count()
}

/// Where a string may end.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Strings {
    SpanLines,
    EndWithLine,
}

impl Strings {
    /// Parses with strings that span lines, unless one then lacks its quote. That turns every later string
    /// inside out, and shows only at the last.
    pub(crate) fn parse(parse: impl Fn(Strings) -> Output) -> Output {
        let output = parse(Strings::SpanLines);
        let lacks_quote =
            output.diagnostics.iter().any(|diagnostic| diagnostic.code == Code::UnclosedString);
        if lacks_quote { parse(Strings::EndWithLine) } else { output }
    }

    /// The string that starts `text`, through the next unescaped copy of its opening quote.
    pub(crate) fn lex(self, text: &str) -> Lexeme {
        let (bytes, mut at) = (text.as_bytes(), 1);
        let line_end = if self == Strings::EndWithLine { [b'\n', b'\r'] } else { [bytes[0]; 2] };
        loop {
            match bytes.get(at..).unwrap_or_default() {
                [quote, ..] if *quote == bytes[0] => {
                    return Lexeme::new(SyntaxKind::String, at + 1);
                }
                [b'\\', next, ..] if *next == bytes[0] || *next == b'\\' => at += 2,
                [other, ..] if !line_end.contains(other) => at += 1,
                _ => {
                    return Lexeme::flawed(
                        SyntaxKind::String,
                        line_length(text),
                        Flaw::UnclosedString,
                    );
                }
            }
        }
    }
}
