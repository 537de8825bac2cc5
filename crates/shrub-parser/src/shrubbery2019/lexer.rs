//! The tokens of the 2019 proposal.

use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::SyntaxKind::{self, *};
use crate::column::ColumnRule;
use crate::engine::{Flaw, Lexeme, Lexicon, quoted_length, whitespace};
use crate::header::line_length;

/// Where a string may end.
#[derive(Clone, Copy)]
pub(crate) enum Strings {
    SpanLines,
    EndWithLine,
}

pub(crate) struct Proposal {
    pub(super) strings: Strings,
}

impl Lexicon for Proposal {
    const COLUMNS: ColumnRule = ColumnRule::TabStops;
    const BACKSLASH_ENDS_LINE: bool = false;

    fn lex(&self, text: &str, start: usize, _: SyntaxKind) -> Lexeme {
        let text = &text[start..];
        let single = |kind| Lexeme::new(kind, 1);
        match text.chars().next().unwrap_or_default() {
            '(' => single(OpenParen),
            ')' => single(CloseParen),
            '[' => single(OpenBracket),
            ']' => single(CloseBracket),
            '{' => single(OpenBrace),
            '}' => single(CloseBrace),
            ',' => single(Comma),
            ';' => single(Semicolon),
            ':' => single(Colon),
            '\\' => single(Backslash),
            '"' => self.string(text),
            '#' => boolean(text),
            '/' if text.starts_with("//") => Lexeme::new(LineComment, line_length(text)),
            '/' if text.starts_with("/*") => match text[2..].find("*/") {
                Some(length) => Lexeme::new(BlockComment, length + 4),
                None => Lexeme::flawed(BlockComment, text.len(), Flaw::UnclosedComment),
            },
            '0'..='9' => number(text),
            c if c.is_whitespace() => whitespace(text),
            c if c.is_alphabetic() || c == '_' => Lexeme::new(Identifier, name_length(text)),
            c if is_operator_character(c) => operator(text),
            _ => Lexeme::unknown_character(text),
        }
    }
}

impl Proposal {
    pub(crate) const STANDARD: Proposal = Proposal { strings: Strings::SpanLines };

    fn string(&self, text: &str) -> Lexeme {
        let Some(length) = quoted_length(text.as_bytes()) else {
            return Lexeme::flawed(String, line_length(text), Flaw::UnclosedString);
        };
        match (self.strings, line_length(&text[..length])) {
            (Strings::EndWithLine, line) if line < length => {
                Lexeme::flawed(String, line, Flaw::UnclosedString)
            }
            _ => Lexeme::new(String, length),
        }
    }
}

fn name_length(text: &str) -> usize {
    text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())
}

fn boolean(text: &str) -> Lexeme {
    match ["#true", "#false"].into_iter().find(|spelling| text.starts_with(spelling)) {
        Some(spelling) => Lexeme::new(Boolean, spelling.len()),
        None => Lexeme::flawed(Unknown, 1 + name_length(&text[1..]), Flaw::UnknownHashForm),
    }
}

fn number(text: &str) -> Lexeme {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(0);
    Lexeme::new(Number, if text[whole..].starts_with('.') { digits(whole + 1) } else { whole })
}

fn is_operator_character(c: char) -> bool {
    if c.is_ascii() {
        "!$%&'*+-./<=>?@^`|~".contains(c)
    } else {
        c.general_category_group() == GeneralCategoryGroup::Symbol
    }
}

fn operator(text: &str) -> Lexeme {
    let stops = |&(at, c): &(usize, char)| {
        !is_operator_character(c) || text[at..].starts_with("//") || text[at..].starts_with("/*")
    };
    let length = text.char_indices().find(stops).map_or(text.len(), |(at, _)| at);
    Lexeme::new(if &text[..length] == "|" { Bar } else { Operator }, length)
}
