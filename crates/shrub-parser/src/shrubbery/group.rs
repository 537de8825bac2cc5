//! A group: its terms, the lines that continue it, and the `#//` that comments it out.

use std::cmp::Ordering::{Equal, Greater};

use super::at_form::{self, Ending};
use super::{Parser, Today, block};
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
    pub(super) ending: Ending,
}

#[inline(always)]
pub(super) fn group(p: &mut Parser<'_>, lead: Token, scope: Scope) -> bool {
    let node = p.start(crate::SyntaxKind::Group);
    let is_commented = p.peek().kind == GroupComment;
    if !is_commented || comments_out_something(p) {
        let mut group = Group {
            column: lead.column(),
            scope,
            continuation: None,
            is_empty: true,
            ending: Ending::Other,
        };
        if p.peek().kind == Bar
            && !(scope.body.takes_commas() || scope.body == Body::Lines && scope.first)
        {
            bar_without_group(p);
        }
        let before = p.lexicon.last_group;
        terms(p, &mut group);
        p.lexicon.last_group = if is_commented { before } else { group.ending };
    }
    node.complete(p);
    // A broken group counts, so that its block is not also reported as empty.
    !is_commented || p.is_quiet(lead)
}

#[cold]
fn bar_without_group(p: &mut Parser<'_>) {
    let bar = p.peek();
    p.error(bar, |_| {
        Diagnostic::new(Code::MisplacedBar, bar.range(), "this `|` has no group to belong to")
            .with_help(
                "a `|` that starts a line lines up with its group, or with the `|` before it",
            )
    });
}

/// Takes a `#//`, and returns whether a group follows.
#[cold]
fn comments_out_something(p: &mut Parser<'_>) -> bool {
    let comment = p.peek();
    p.bump();
    while p.peek().kind == Semicolon {
        p.bump();
    }
    let next = p.peek();
    let is_missing = layout::ends_sequence(p, next) || matches!(next.kind, Comma | GroupComment);
    if is_missing {
        p.error(comment, |_| {
            Diagnostic::new(
                Code::MisplacedGroupComment,
                comment.range(),
                "this `#//` has no group to comment out",
            )
        });
    }
    !is_missing
}

#[inline(always)]
fn terms(p: &mut Parser<'_>, group: &mut Group) {
    loop {
        let next = p.peek();
        if next.kind.is_atom() && (!next.starts_line() || group.is_empty) {
            p.bump();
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
            if block::alternatives(p, group) {
                group.ending = Ending::Block;
            }
            group.is_empty = false;
            return block::has_terms_after(p, group);
        }
        At => {
            group.is_empty = false;
            group.ending = at_form::at_form(p, 1);
            if group.ending == Ending::Block && !has_ended(p, group) {
                let message = "an at-form that ends in a block must end its group";
                p.error(next, |_| Diagnostic::new(Code::TermAfterBlock, next.range(), message));
            }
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
        _ => p.bump(),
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
    if !next.starts_line() {
        return p.ends_alternative(lead, group.scope.bar_line) && !lead.starts_line();
    }
    match lead.kind {
        Bar => p.compare(lead.column(), group.column).is_some_and(|order| order.is_lt()),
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
        p.error(operator, |_| {
            Diagnostic::new(
                Code::WrongIndentation,
                operator.range(),
                "the operators that continue a group must line up",
            )
            .with_related(text_size::TextRange::empty(column.offset.into()), "this set the column")
        });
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
