//! `#//`, and where it may stand before the group or the alternative that it comments out.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::alternatives::alternative;
use super::{Parser, Today};
use crate::SyntaxKind::*;
use crate::engine::{Gap, Token};
use crate::layout::{self, Body, Grammar, Scope};
use crate::{Code, Diagnostic};

/// Takes a `#//` that starts a group, and returns whether the terms of that group follow.
#[cold]
pub(super) fn before_group(p: &mut Parser<'_>, scope: Scope) -> bool {
    let comment = p.peek();
    p.bump();
    // It reaches past one `;`, and is spent on a second or on a `;«…»`.
    let first = p.peek();
    if first.kind == Semicolon {
        let second = p.token_after(first);
        if second.kind == Semicolon || second.kind == OpenGuillemet && second.gap == Gap::SameLine {
            return false;
        }
        if scope.body.takes_commas() {
            return false;
        }
        p.bump();
    }
    let next = p.peek();
    let is_below_semicolon = first.kind == Semicolon && next.starts_line();
    let leaves_block = match scope.body {
        Body::Block { owner } => {
            is_below_semicolon && p.compare(next.column(), owner) != Some(Greater)
        }
        _ => false,
    };
    if layout::ends_sequence(p, next) || matches!(next.kind, Comma | GroupComment) || leaves_block {
        p.error(comment, |_| {
            let message = "this `#//` has no group to comment out";
            Diagnostic::new(Code::MisplacedGroupComment, comment.range(), message)
        });
        return false;
    }
    let is_below_backslash = next.gap == Gap::Joined && comment.starts_line() && !scope.first;
    let is_misaligned = match p.compare(next.column(), scope.level) {
        Some(Equal) => false,
        Some(Less) => is_below_semicolon,
        _ => is_below_semicolon || is_below_backslash,
    };
    if is_misaligned {
        layout::misaligned(p, next, scope.level);
    }
    if next.kind == Bar && next.gap == Gap::SameLine && comment.starts_line() && !scope.allows_bar()
    {
        return lone_alternative(p, comment);
    }
    true
}

/// Parses the alternative on a line that starts `#// |`. Rhombus allows one such, in the column of a `:` block.
/// Returns whether more of its group follows, which is an error.
fn lone_alternative(p: &mut Parser<'_>, comment: Token) -> bool {
    let error = |_: &Parser<'_>| {
        let message = "`#//` cannot start the line of the `|` that it comments out";
        Diagnostic::new(Code::MisplacedGroupComment, comment.range(), message).with_help(OWN_LINE)
    };
    // A `|` far above, in place of the `:`, would forbid it.
    p.forbid_reuse();
    if !p.is_directly_in_colon_block() {
        p.error(comment, error);
    }
    let node = p.start(Alternatives);
    alternative(p, comment.line_start);
    node.complete(p);
    let lead = Today::lead(p);
    let goes_on = lead.kind == Bar
        && !(lead.starts_line() && p.compare(comment.column(), lead.column()) == Some(Greater));
    if goes_on
        || !(lead.starts_line()
            || layout::ends_sequence(p, lead)
            || matches!(lead.kind, Comma | Semicolon))
    {
        p.error(comment, error);
        p.quiet_through(lead.start);
        return true;
    }
    false
}

/// Takes a `#//` that comments out the `|` after it.
#[cold]
pub(super) fn before_alternative(p: &mut Parser<'_>) {
    let comment = p.peek();
    let follows_mark =
        matches!(p.previous(), Colon | Semicolon | Comma) || p.previous().is_opener();
    p.bump();
    if !comment.starts_line() && p.peek().starts_line() && !follows_mark {
        p.error(comment, |_| {
            let message = "`#//` cannot end the line before the `|` that it comments out";
            Diagnostic::new(Code::MisplacedGroupComment, comment.range(), message)
                .with_help(OWN_LINE)
        });
    }
}

const OWN_LINE: &str = "put the `#//` on a line of its own";
