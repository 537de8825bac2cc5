//! What a lexer gives the parser, and the pieces that lexers share.

use crate::SyntaxKind;
use crate::column::ColumnRule;

/// The tokens of a notation.
pub(crate) trait Lexicon {
    const COLUMNS: ColumnRule;

    /// Whether code after a `\` on the same line is an error.
    const BACKSLASH_ENDS_LINE: bool;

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
    OperatorNotInVariant,
    BadEscape,
    BadDatum,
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

/// The length of the string that starts `bytes`, through the next unescaped copy of its opening quote.
pub(crate) fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr2(bytes[0], b'\\', bytes.get(at..)?)?;
        if bytes[at] != b'\\' {
            return Some(at + 1);
        }
        at += 2;
    }
}
