//! Shrubbery as the 2019 proposal defines it.
//!
//! The tree records what was written. A redundant `:`, and the one that a `|` implies, dissolve only when
//! the tree is lowered.

mod lexer;

use std::cmp::Ordering::{Equal, Greater};

use self::lexer::Proposal;
pub(crate) use self::lexer::{is_operator_character, lex_with};
use crate::Output;
use crate::SyntaxKind::*;
use crate::column::Column;
use crate::definition::Definition;
use crate::engine::{Input, Lexicon, Strings, Token};
use crate::layout::{self, Body, Delimiters, Grammar, Scope};

type Parser<'t> = crate::engine::Parser<'t, Proposal>;

pub(crate) const SHRUBBERY_2019: Definition = Definition {
    name: "shrubbery-2019",
    extension: Some("shrb"),
    columns: Proposal::COLUMNS,
    lex: |text, previous| Proposal(Strings::SpanLines).lex(text, 0, previous),
    parse,
};

fn parse(input: Input<'_>) -> Output {
    Strings::parse(|strings| {
        Parser::run(input, Proposal(strings), |p| _ = layout::sequence(p, Body::Top, None))
    })
}

impl Grammar for Proposal {
    const IS_2019: bool = true;

    /// A `\` that starts a line gives the line its column, and a `|` counts half a column further right.
    #[inline]
    fn lead(p: &mut Parser<'_>) -> Token {
        let next = p.peek();
        if next.starts_line()
            && let Some((line_start, start)) = leading_backslash(p, next)
        {
            return Token { line_start, start, ..next };
        }
        Token { shifted: next.kind == Bar, ..next }
    }

    fn group(p: &mut Parser<'_>, column: Column, scope: Scope) -> bool {
        let node = p.start(Group);
        let mut is_first = true;
        while (is_first || continues(p, column, scope)) && term(p, column) {
            is_first = false;
        }
        node.complete(p);
        true
    }
}

/// The line start and offset of the first `\` before `token` that is not on the line of the token before.
fn leading_backslash(p: &Parser<'_>, token: Token) -> Option<(u32, u32)> {
    let gap = &p.text[p.offset().into()..token.start as usize];
    memchr::memchr(b'\\', gap.as_bytes())?;
    let start = p.trivia_before(token).find(|(kind, _)| *kind == Backslash)?.1.start();
    let line_start = p.text[..start.into()]
        .rfind(['\n', '\r'])
        .map_or(p.cursor().line_start, |at| at as u32 + 1);
    Some((line_start, start.into()))
}

/// Whether the next token is in the group that starts in `column`.
fn continues(p: &mut Parser<'_>, column: Column, scope: Scope) -> bool {
    let lead = Proposal::lead(p);
    match lead.kind {
        Semicolon => false,
        Comma if p.takes_commas() => false,
        _ if layout::ends_sequence(p, lead) || p.ends_alternative(lead, scope.bar_line) => false,
        _ if !lead.starts_line() => true,
        Bar => {
            p.layout.passed.note(lead, column);
            p.compare(lead.column(), column) == Some(Greater)
        }
        Operator => scope.body == Body::Commas && p.compare(lead.column(), column) != Some(Greater),
        _ => false,
    }
}

/// Parses one term, and returns whether another may follow it.
fn term(p: &mut Parser<'_>, group: Column) -> bool {
    let next = p.peek();
    match next.kind {
        Colon => {
            let node = p.start(Block);
            content(p, group, None);
            node.complete(p);
            return false;
        }
        Bar => {
            alternatives(p, group);
            return false;
        }
        OpenParen => _ = layout::bracketed(p, Delimiters { node: Parens, body: Body::Commas }),
        OpenBracket => _ = layout::bracketed(p, Delimiters { node: Brackets, body: Body::Commas }),
        OpenBrace => _ = layout::bracketed(p, Delimiters { node: Block, body: Body::Lines }),
        Comma => layout::misplaced_comma(p, next),
        kind if kind.is_closer() => layout::stray_closer(p, next),
        _ => p.bump_atom(),
    }
    true
}

fn alternatives(p: &mut Parser<'_>, group: Column) {
    let first = Column { shifted: true, ..p.peek().column() };
    let (node, mut last_line) = (p.start(Alternatives), first);
    loop {
        let (bar, alternative) = (p.peek(), p.start(Alternative));
        let bar_line = if bar.starts_line() { bar.line_start } else { p.layout.logical_line };
        content(p, Column { shifted: true, ..bar.column() }, Some(bar_line));
        alternative.complete(p);
        let lead = Proposal::lead(p);
        if lead.kind != Bar {
            break;
        }
        if lead.starts_line() && p.compare(lead.column(), first) != Some(Equal) {
            if p.compare(lead.column(), group) != Some(Greater) {
                p.layout.passed.note(lead, first);
                break;
            }
            if p.compare(lead.column(), last_line) != Some(Equal) {
                layout::misaligned(p, lead, first);
            }
        }
        if lead.starts_line() {
            last_line = lead.column();
        }
    }
    node.complete(p);
}

/// Takes a `:` or `|` and the groups under it, of which there may be none.
fn content(p: &mut Parser<'_>, owner: Column, bar_line: Option<u32>) {
    layout::nested(p, |p| {
        p.bump();
        let lead = Proposal::lead(p);
        if !lead.starts_line() || p.compare(lead.column(), owner) == Some(Greater) {
            layout::sequence(p, Body::Block { owner }, bar_line);
        }
    });
}
