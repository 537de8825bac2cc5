//! A group: its terms, the lines that continue it, and the `#//` that comments it out.

use std::cmp::Ordering::{Equal, Greater};

use super::alternatives::{alternatives, bar_leaves};
use super::at_form::{self, Ending, Place};
use super::{Parser, Today, block, group_comment};
use crate::SyntaxKind::*;
use crate::column::Column;
use crate::engine::Token;
use crate::layout::{self, Body, Delimiters, Grammar, Scope};
use crate::{Code, Diagnostic};

/// What is known about the group being parsed.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub(super) column: Column,
    pub(super) scope: Scope,
    /// The column of the operators that start its later lines.
    pub(super) continuation: Option<Column>,
    pub(super) is_empty: bool,
    /// Whether any of its terms so far is an atom, or an at-form that does not start with a bracket.
    pub(super) has_atom: bool,
    pub(super) ending: Ending,
}

impl Group {
    #[inline(always)]
    fn new(column: Column, scope: Scope) -> Group {
        Group {
            column,
            scope,
            continuation: None,
            is_empty: true,
            has_atom: false,
            ending: Ending::Other,
        }
    }
}

#[inline(always)]
pub(super) fn group(p: &mut Parser<'_>, column: Column, scope: Scope) -> bool {
    let node = p.start(crate::SyntaxKind::Group);
    let counts = if matches!(p.peek().kind, GroupComment | Bar) {
        rarer_group(p, column, scope)
    } else {
        let mut group = Group::new(column, scope);
        terms(p, &mut group);
        p.lexicon.last_group = group.ending;
        true
    };
    node.complete(p);
    counts
}

/// Parses a group that starts with a `#//` or a `|`, and returns whether it counts.
#[inline(never)]
fn rarer_group(p: &mut Parser<'_>, column: Column, scope: Scope) -> bool {
    let lead = Today::lead(p);
    // In `a:« #// | b | c »`, only the first alternative is commented out.
    if p.peek().kind == Bar || lead.kind == Bar && is_in_armored_block(p, scope) {
        let mut group = Group::new(column, scope);
        leading_alternatives(p, &mut group);
        p.lexicon.last_group = group.ending;
        return true;
    }
    let before = p.lexicon.last_group;
    if group_comment::before_group(p, scope) {
        let column = if p.previous() == Semicolon { p.peek().column() } else { column };
        let mut group = Group::new(column, scope);
        if p.peek().kind == Bar {
            leading_alternatives(p, &mut group);
        } else {
            terms(p, &mut group);
        }
    }
    p.lexicon.last_group = before;
    // A broken group counts, so that its block is not also reported as empty.
    p.is_quiet(lead)
}

fn is_in_armored_block(p: &Parser<'_>, scope: Scope) -> bool {
    scope.body == Body::Armored && p.is_directly_in_colon_block()
}

/// Parses a group that starts with a `|`.
#[inline(never)]
fn leading_alternatives(p: &mut Parser<'_>, group: &mut Group) {
    let bar = p.peek();
    // In `a:« b; | c »`, the alternatives are those of `a`.
    let ends_block = is_in_armored_block(p, group.scope);
    if !(group.scope.allows_bar() || ends_block) {
        bar_without_group(p, bar);
    }
    terms(p, group);
    if ends_block && group.ending == Ending::Block {
        let mut next = p.peek();
        while next.kind == Semicolon {
            next = p.token_after(next);
        }
        if !matches!(next.kind, CloseGuillemet | Bar) {
            bar_without_group(p, bar);
        } else {
            p.lexicon.alternatives_in_armor = Some(next.end);
        }
    }
}

#[cold]
fn bar_without_group(p: &mut Parser<'_>, bar: Token) {
    p.error(bar, |_| {
        Diagnostic::new(Code::MisplacedBar, bar.range(), "this `|` has no group to belong to")
            .with_help(
                "a `|` that starts a line lines up with its group, or with the `|` before it",
            )
    });
}

#[inline(always)]
fn terms(p: &mut Parser<'_>, group: &mut Group) {
    loop {
        let next = p.peek();
        if next.kind.is_atom() && (!next.starts_line() || group.is_empty) {
            p.bump();
            group.has_atom = true;
        } else if has_ended(p, group) {
            return;
        } else if matches!(next.kind, OpenParen | OpenBracket | OpenBrace | OpenQuote) {
            bracketed(p);
        } else if next.kind == Colon {
            group.ending = Ending::Block;
            if !block::block_and_alternatives(p, group) {
                return;
            }
        } else if !rarer_term(p, group) {
            return;
        }
        group.is_empty = false;
    }
}

/// Parses a term, and returns whether more may follow.
#[inline(never)]
fn rarer_term(p: &mut Parser<'_>, group: &mut Group) -> bool {
    let next = p.peek();
    match next.kind {
        Bar | GroupComment if Today::lead(p).kind == Bar => {
            if alternatives(p, group, None) {
                group.ending = Ending::Block;
            }
            group.is_empty = false;
            return block::has_terms_after(p, group);
        }
        At => {
            group.is_empty = false;
            group.has_atom |= !p.text[next.end as usize..].starts_with(['(', '[', '«', '\'']);
            let last = at_form::at_form(p, Place::Code);
            group.ending = last.ending();
            if group.ending == Ending::Block && !has_ended(p, group) {
                let message = "an at-form that ends in a block must end its group";
                p.error(next, |_| Diagnostic::new(Code::TermAfterBlock, next.range(), message));
            }
            at_form::terms_after(p, group, last);
        }
        GroupComment => p.reject(
            next,
            Code::MisplacedGroupComment,
            "`#//` must come before a whole group or a `|`",
        ),
        OpenGuillemet => {
            let message = "`«` must follow a `:`, `|` or `;` on the same line";
            p.error(next, |_| Diagnostic::new(Code::MisplacedGuillemet, next.range(), message));
            layout::bracketed(p, Delimiters { node: Error, body: Body::Armored });
        }
        Comma => layout::misplaced_comma(p, next),
        kind if kind.is_closer() => layout::stray_closer(p, next),
        _ => {
            p.bump();
            group.has_atom = true;
        }
    }
    true
}

/// Whether the next token is outside `group`.
#[inline(always)]
pub(super) fn has_ended(p: &mut Parser<'_>, group: &mut Group) -> bool {
    let (next, lead) = (p.peek(), Today::lead(p));
    if group.is_empty {
        return false;
    }
    if layout::ends_sequence(p, next)
        || next.kind == Semicolon
        || next.kind == Comma && p.takes_commas()
    {
        return true;
    }
    let follows_block = group.ending == Ending::Block;
    if lead.kind == Bar
        && follows_block
        && p.layout.is_on_joined_line(lead)
        && bar_leaves(p, Token { shifted: false, ..lead }, group)
    {
        return true;
    }
    if !next.starts_line() {
        return p.ends_alternative(lead, group.scope.bar_line) && !lead.starts_line();
    }
    match lead.kind {
        Bar => bar_leaves(p, Token { shifted: false, ..lead }, group),
        Operator => !continues(p, group),
        _ => true,
    }
}

/// Whether the next line, which an operator starts, continues `group`.
fn continues(p: &mut Parser<'_>, group: &mut Group) -> bool {
    let operator = Today::lead(p);
    if p.compare(operator.column(), group.scope.level) != Some(Greater)
        || !(p.lexicon.variant.continues_line)(p.spelling(operator))
    {
        return false;
    }
    let column = *group.continuation.get_or_insert(operator.column());
    if p.compare(operator.column(), column) != Some(Equal) {
        layout::misaligned_operator(p, operator, column);
        group.continuation = Some(operator.column());
    }
    true
}

/// Parses the brackets or quotes that the next token opens.
pub(super) fn bracketed(p: &mut Parser<'_>) {
    let node = match p.peek().kind {
        OpenParen => Parens,
        OpenBracket => Brackets,
        OpenBrace => Braces,
        _ => return quotes(p),
    };
    layout::bracketed(p, Delimiters { node, body: Body::Commas });
}

fn quotes(p: &mut Parser<'_>) {
    let opener = p.peek();
    let node = p.start(Quotes);
    if p.token_after(opener).kind == OpenGuillemet {
        p.bump();
        layout::delimited(p, Body::Lines);
        match p.peek() {
            closer if closer.kind == OpenQuote => p.bump_as(closer, CloseQuote),
            next => p.error(next, |p| {
                Diagnostic::new(
                    Code::UnclosedBracket,
                    opener.range(),
                    "this `'«` is not closed by `»'`",
                )
                .with_related(text_size::TextRange::empty(p.offset()), "expected `'` here")
            }),
        }
    } else {
        layout::delimited(p, Body::Lines);
    }
    node.complete(p);
}
