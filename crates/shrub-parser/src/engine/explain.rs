//! Turns a lexer's flaws into diagnostics.

use shrub_literal::{Atom, read_datum, unescape_bytes, unescape_string};
use text_size::{TextRange, TextSize};
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use super::Flaw;
use crate::{Code, Diagnostic, TextEdit};

pub(super) fn flaw(flaw: Flaw, text: &str, range: TextRange) -> Diagnostic {
    let spelling = &text[range];
    let error = |code, message: &str| Diagnostic::new(code, range, message);
    match flaw {
        Flaw::UnknownCharacter => {
            let name = describe(spelling.chars().next().unwrap_or_default());
            error(
                Code::InvalidToken,
                &format!("{name} cannot be used outside strings and comments"),
            )
        }
        Flaw::UnknownHashForm => hash_form(spelling, range),
        Flaw::UndelimitedNumber => {
            error(Code::InvalidNumber, "this is neither a number nor a name")
                .with_help("put a space or an operator after the number")
        }
        Flaw::LoneTilde => {
            error(Code::InvalidOperator, "`~` needs a name directly after it to make a keyword")
        }
        Flaw::StrayCommentEnd => error(Code::InvalidOperator, "this `*/` closes no comment"),
        Flaw::StarBeforeComment => {
            error(Code::InvalidOperator, "a `*` that touches a comment reads as a stray `*/`")
                .with_fix("put a space after the `*`", [TextEdit::insert(range.end(), " ")])
        }
        Flaw::OperatorNotInVariant => {
            error(Code::InvalidOperator, "in this language no operator but `||` starts with `|`")
                .with_help("to start an alternative, put a space after the `|`")
        }
        Flaw::BadEscape => bad_escape(spelling, range),
        Flaw::DanglingEscape => {
            error(Code::InvalidEscape, "the file ends after the `\\` in this symbol")
        }
        Flaw::BadDatum => error(Code::InvalidDatum, &bad_datum(&text[range.start().into()..])),
        Flaw::BadCharacterLiteral => error(
            Code::InvalidToken,
            "a character literal is one ASCII character or escape between two `'`",
        ),
        Flaw::UnclosedString => {
            let unclosed = error(Code::UnclosedString, "this string is never closed");
            // With punctuation in it, the string may have been meant to end anywhere.
            if spelling.contains([')', ']', '}', ',', ':', ';', '\\', '\'', '/'])
                || spelling.ends_with('"')
            {
                return unclosed;
            }
            unclosed.with_fix("close the string", [TextEdit::insert(range.end(), "\"")])
        }
        Flaw::UnclosedComment => Diagnostic::new(
            Code::UnclosedComment,
            TextRange::at(range.start(), 2.into()),
            "this comment is never closed",
        ),
    }
}

/// Names a character, since those that cause errors are often invisible or look like others.
pub(crate) fn describe(c: char) -> String {
    let name = match c {
        '\u{a0}' | '\u{202f}' | '\u{2007}' => "a no-break space",
        '\u{200b}' | '\u{2060}' => "a zero-width space",
        '\u{200c}' | '\u{200d}' => "a zero-width joiner",
        '\u{feff}' => "a byte-order mark",
        '\u{ad}' => "a soft hyphen",
        '\u{fe00}'..='\u{fe0f}' => "a variation selector",
        '\u{2018}'..='\u{201f}' => "a curly quote",
        '\t' => "a tab",
        _ if c.is_control() => "a control character",
        _ if c.is_whitespace() => "an unusual space",
        _ if c.is_ascii() => return format!("`{c}`"),
        _ => match c.general_category_group() {
            GeneralCategoryGroup::Mark => "a combining accent",
            GeneralCategoryGroup::Other => "an invisible character",
            _ => return format!("`{c}` (U+{:04X})", u32::from(c)),
        },
    };
    format!("{name} (U+{:04X})", u32::from(c))
}

fn hash_form(spelling: &str, range: TextRange) -> Diagnostic {
    let unknown =
        Diagnostic::new(Code::InvalidToken, range, "this `#` form is not part of the notation");
    let meant = match spelling {
        "#t" | "#T" | "#True" => "#true",
        "#f" | "#F" | "#False" => "#false",
        "#lang" => {
            return unknown.with_help("`#lang`, a space and a language's name must start the file");
        }
        "#" => return unknown.with_help("a comment starts with `//`"),
        _ => return unknown,
    };
    unknown.with_fix(format!("write `{meant}`"), [TextEdit::replace(range, meant)])
}

fn bad_escape(spelling: &str, range: TextRange) -> Diagnostic {
    let opener = if spelling.starts_with('#') { 2 } else { 1 };
    let body = &spelling[opener..spelling.len() - 1];
    let Some(error) =
        (if opener == 2 { unescape_bytes(body).err() } else { unescape_string(body).err() })
    else {
        return Diagnostic::new(Code::InvalidEscape, range, "this string has an invalid escape");
    };
    let at = |offset: usize| range.start() + TextSize::new((opener + offset) as u32);
    Diagnostic::new(
        Code::InvalidEscape,
        TextRange::new(at(error.range.start), at(error.range.end)),
        error.to_string(),
    )
}

fn bad_datum(rest: &str) -> String {
    let inside = rest.split_once('{').map_or("", |(_, inside)| inside);
    match read_datum(inside) {
        Err(error) => format!("invalid `#{{…}}`: {error}"),
        Ok((atom, _)) if rest.starts_with('~') && !matches!(atom, Atom::Identifier(_)) => {
            "`~#{…}` must hold a Racket identifier".into()
        }
        Ok(_) => "`#{` must be closed by `}` after one Racket datum".into(),
    }
}
