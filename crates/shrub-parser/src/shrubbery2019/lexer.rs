//! The tokens of the 2019 proposal.

use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::SyntaxKind::{self, *};
use crate::column::ColumnRule;
use crate::engine::{Flaw, Lexeme, Lexicon, Strings, whitespace};
use crate::header::line_length;

pub(super) struct Proposal(pub(super) Strings);

impl Lexicon for Proposal {
    const COLUMNS: ColumnRule = ColumnRule::TabStops;

    fn lex(&self, text: &str, start: usize, _: SyntaxKind) -> Lexeme {
        lex_with(&text[start..], self.0, is_operator_character)
    }
}

/// The token that starts `text`. Sapling and formulas differ from the proposal only in their operators.
pub(crate) fn lex_with(text: &str, strings: Strings, in_operator: fn(char) -> bool) -> Lexeme {
    let single = |kind| Lexeme::new(kind, 1);
    match text.chars().next().unwrap_or_default() {
        _ if let Some(bracket) = SyntaxKind::of_bracket(text.as_bytes()[0]) => single(bracket),
        ',' => single(Comma),
        ';' => single(Semicolon),
        ':' => single(Colon),
        '\\' => single(Backslash),
        '"' => strings.lex(text),
        '#' => boolean(text),
        '/' if text.starts_with("//") => Lexeme::new(LineComment, line_length(text)),
        '/' if text.starts_with("/*") => match text[2..].find("*/") {
            Some(length) => Lexeme::new(BlockComment, length + 4),
            None => Lexeme::flawed(BlockComment, text.len(), Flaw::UnclosedComment),
        },
        '0'..='9' => number(text),
        c if c.is_whitespace() => whitespace(text),
        c if c.is_alphabetic() || c == '_' => Lexeme::new(Identifier, name_length(text)),
        c if in_operator(c) => operator(text, in_operator),
        _ => Lexeme::unknown_character(text),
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

pub(crate) fn is_operator_character(c: char) -> bool {
    if c.is_ascii() {
        "!$%&'*+-./<=>?@^`|~".contains(c)
    } else {
        c.general_category_group() == GeneralCategoryGroup::Symbol
    }
}

fn operator(text: &str, in_operator: fn(char) -> bool) -> Lexeme {
    let stops = |&(at, c): &(usize, char)| {
        !in_operator(c) || text[at..].starts_with("//") || text[at..].starts_with("/*")
    };
    let length = text.char_indices().find(stops).map_or(text.len(), |(at, _)| at);
    Lexeme::new(if &text[..length] == "|" { Bar } else { Operator }, length)
}
