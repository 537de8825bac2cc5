//! Operators, and the `:` and `|` that are not part of one.

use super::is_operator_character;
use crate::SyntaxKind::{Bar, Colon, Operator, Unknown};
use crate::engine::{Flaw, Lexeme, count_bytes};
use crate::shrubbery::Variant;

pub(super) fn lex(text: &str, variant: Variant) -> Lexeme {
    let length = length(text);
    match &text[..length] {
        "" => Lexeme::unknown_character(text),
        ":" => Lexeme::new(Colon, 1),
        "|" => Lexeme::new(Bar, 1),
        "~" => Lexeme::flawed(Unknown, 1, Flaw::LoneTilde),
        "*/" => Lexeme::flawed(Unknown, 2, Flaw::StrayCommentEnd),
        "*" if text[1..].starts_with('/') => Lexeme::flawed(Operator, 1, Flaw::StarBeforeComment),
        name if !(variant.allows_operator)(name) => {
            Lexeme::flawed(Operator, length, Flaw::OperatorNotInVariant)
        }
        _ => Lexeme::new(Operator, length),
    }
}

/// The length of the operator that starts `text`. It stops before a comment, and before any final `:`
/// unless it is all colons. A final `/` does not join a character that has a meaning of its own.
pub(super) fn length(text: &str) -> usize {
    // Most are ASCII, and hold no `/` and no last `:`.
    let simple = count_bytes(text.as_bytes(), |byte| {
        byte.is_ascii() && byte != b'/' && is_operator_character(byte.into())
    });
    if let ([.., last], [b' ' | b'\n' | b'a'..=b'z', ..]) = text.as_bytes().split_at(simple)
        && (*last != b':' || &text[..simple] == "::")
    {
        return simple;
    }
    let stops = |&(at, c): &(usize, char)| {
        !is_operator_character(c)
            || c == '/' && matches!(text.as_bytes().get(at + 1), Some(b'/' | b'*'))
    };
    let run = &text[..text.char_indices().find(stops).map_or(text.len(), |(at, _)| at)];
    let trimmed = |run: &str| {
        Some(run.trim_end_matches(':').len()).filter(|&length| length > 0).unwrap_or(run.len())
    };
    match &run[..trimmed(run)] {
        "|/" | "~/" => 1,
        name if name.ends_with(":/")
            && !(name.len() > 2 && name.trim_start_matches(':') == "/") =>
        {
            trimmed(&name[..name.len() - 1])
        }
        name => name.len(),
    }
}
