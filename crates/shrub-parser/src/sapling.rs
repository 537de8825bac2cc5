//! Sapling (Racket RFC 119), in which lines matter and columns do not.

use crate::SyntaxKind::{self, *};
use crate::column::ColumnRule;
use crate::definition::Definition;
use crate::engine::{Gap, Input, Lexeme, Lexicon, Strings, Token};
use crate::header::line_end_length;
use crate::shrubbery2019::{is_operator_character, lex_with};
use crate::{Output, layout};

type Parser<'t> = crate::engine::Parser<'t, Sapling>;

pub(crate) const SAPLING: Definition = Definition {
    name: "sapling",
    extension: Some("sap"),
    columns: Sapling::COLUMNS,
    lex: |text, previous| Sapling(Strings::SpanLines).lex(text, 0, previous),
    parse,
};

struct Sapling(Strings);

impl Lexicon for Sapling {
    const COLUMNS: ColumnRule = ColumnRule::TabStops;

    fn lex(&self, text: &str, start: usize, _: SyntaxKind) -> Lexeme {
        match text.as_bytes()[start] {
            b'|' => Lexeme::new(Bar, 1),
            _ => lex_with(&text[start..], self.0, |c| c != '|' && is_operator_character(c)),
        }
    }
}

fn parse(input: Input<'_>) -> Output {
    Strings::parse(|strings| Parser::run(input, Sapling(strings), |p| sequence(p, Within::Lines)))
}

/// What a group is in, as far as that decides where it ends.
#[derive(Clone, Copy, PartialEq)]
enum Within {
    /// The file, braces, or a `:` that is in no alternative.
    Lines,
    /// Directly in `()` or `[]`, where any operator may start a line that continues a group.
    Parentheses,
    /// An alternative or a `:` in one, which the next `|` ends.
    Alternative,
}

/// The content of the file or of a bracket.
fn sequence(p: &mut Parser<'_>, within: Within) {
    loop {
        let next = p.peek();
        match next.kind {
            _ if layout::ends_sequence(p, next) => return,
            Comma | Semicolon => p.bump(),
            _ => group(p, within),
        }
    }
}

/// Whether `next` ends every group up to the innermost bracket.
fn ends_groups(p: &Parser<'_>, next: Token) -> bool {
    let has_blank_line = |whitespace: &str| {
        let first = &whitespace[whitespace.find(['\n', '\r']).unwrap_or(0)..];
        first[line_end_length(first)..].contains(['\n', '\r'])
    };
    matches!(next.kind, Comma | Semicolon)
        || layout::ends_sequence(p, next)
        || next.gap != Gap::SameLine
            && p.trivia_before(next)
                .any(|(kind, range)| kind == LineBreak && has_blank_line(&p.text[range]))
}

fn group(p: &mut Parser<'_>, within: Within) {
    if layout::skip_groups(p) {
        return;
    }
    let node = p.start(Group);
    while term(p, within) && continues(p, within) {}
    node.complete(p);
}

fn continues(p: &mut Parser<'_>, within: Within) -> bool {
    let next = p.peek();
    match next.kind {
        _ if ends_groups(p, next) => false,
        Bar => within != Within::Alternative,
        Colon => true,
        Operator if within == Within::Parentheses || p.spelling(next) == "&" => true,
        _ => !next.starts_line(),
    }
}

/// Parses one term, and returns whether another may follow it.
fn term(p: &mut Parser<'_>, within: Within) -> bool {
    let next = p.peek();
    match next.kind {
        Colon => {
            subgroups(p, Block, if within == Within::Alternative { within } else { Within::Lines })
        }
        Bar => alternatives(p),
        OpenBrace => layout::free_bracket(p, |p| sequence(p, Within::Lines)),
        OpenParen | OpenBracket => layout::free_bracket(p, |p| sequence(p, Within::Parentheses)),
        kind if kind.is_closer() => layout::stray_closer(p, next),
        _ => p.bump_atom(),
    }
    !matches!(next.kind, Colon | Bar)
}

fn alternatives(p: &mut Parser<'_>) {
    let node = p.start(Alternatives);
    loop {
        subgroups(p, Alternative, Within::Alternative);
        let next = p.peek();
        if next.kind != Bar || ends_groups(p, next) {
            break;
        }
    }
    node.complete(p);
}

/// Takes a `:` or a `|` and the groups after it, of which there may be none.
fn subgroups(p: &mut Parser<'_>, kind: SyntaxKind, within: Within) {
    let node = p.start(kind);
    layout::nested(p, |p| {
        p.bump();
        while let next = p.peek()
            && !ends_groups(p, next)
            && (next.kind != Bar || within != Within::Alternative)
        {
            group(p, within);
        }
    });
    node.complete(p);
}
