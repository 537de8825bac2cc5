//! The end of a group: a `:` block, alternatives, or both.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::group::{Group, has_ended};
use super::{Parser, Today};
use crate::SyntaxKind::*;
use crate::column::Column;
use crate::engine::{Gap, Token};
use crate::layout::{self, Body, Grammar};
use crate::{Code, Diagnostic};

/// Parses a `:` with its block and any alternatives. Returns whether terms follow, which is an error.
pub(super) fn block_and_alternatives(p: &mut Parser<'_>, group: &mut Group) -> bool {
    let colon = p.peek();
    let may_be_empty =
        group.is_empty && !matches!(group.scope.body, Body::Block { .. } | Body::Armored);
    let node = p.start(Block);
    let mut is_filled = content(p, group.column, group.scope.bar_line);
    node.complete(p);
    (group.is_empty, group.continuation) = (false, None);
    let lead = Today::lead(p);
    if lead.kind == Bar && !has_ended(p, group) {
        if !is_filled && lead.gap == Gap::SameLine && !p.layout.armored {
            p.error(lead, |_| {
                Diagnostic::new(
                    Code::MisplacedBar,
                    lead.range(),
                    "a `|` cannot directly follow a `:` on the same line",
                )
                .with_fix("remove the `:`", [crate::TextEdit::replace(colon.range(), " ")])
            });
        }
        is_filled |= alternatives(p, group);
    }
    if !is_filled && !may_be_empty {
        empty_block(p, colon);
    }
    has_terms_after(p, group)
}

/// Reports any term on the line where a block has just ended, and returns whether there is one.
pub(super) fn has_terms_after(p: &mut Parser<'_>, group: &mut Group) -> bool {
    let next = p.peek();
    let is_on_later_line = p.layout.is_on_later_line(next) && p.previous() != CloseGuillemet;
    let starts_line = if p.previous() == Semicolon { Today::lead(p) } else { next }.starts_line();
    if starts_line || is_on_later_line || has_ended(p, group) {
        return false;
    }
    if !next.kind.is_closer() && !matches!(next.kind, Comma | GroupComment) {
        p.error(next, |_| {
            Diagnostic::new(
                Code::TermAfterBlock,
                next.range(),
                "only alternatives may follow a block in its group",
            )
        });
    }
    true
}

/// Parses a run of alternatives, and returns whether any is not commented out.
pub(super) fn alternatives(p: &mut Parser<'_>, group: &Group) -> bool {
    let first = Today::lead(p);
    if !group.is_empty {
        check_first_bar(p, first, group);
    }
    let node = p.start(Alternatives);
    let (mut any_counts, mut last_line) = (false, first.column());
    loop {
        let bar = Today::lead(p);
        let bar_line = if bar.starts_line() { bar.line_start } else { p.layout.logical_line };
        any_counts |= alternative(p, bar_line);
        let lead = Today::lead(p);
        if lead.kind != Bar {
            break;
        }
        let order = p.compare(lead.column(), first.column());
        if !p.layout.is_on_later_line(lead) {
            if p.layout.armored || lead.line_start == first.line_start {
                continue;
            }
            if bar_line != p.layout.logical_line {
                p.error(lead, |_| {
                    Diagnostic::new(
                        Code::MisplacedBar,
                        lead.range(),
                        "after an alternative that spans lines, the next must start a line",
                    )
                });
            } else if !matches!(order, Some(Equal | Greater)) {
                too_far_left(p, lead, first.column());
            }
        } else if order != Some(Equal) {
            if lead.starts_line() && p.compare(lead.column(), group.column) == Some(Less) {
                break;
            }
            if p.compare(lead.column(), last_line) != Some(Equal) {
                layout::misaligned(p, lead, first.column());
            }
        }
        if lead.starts_line() {
            last_line = lead.column();
        }
    }
    node.complete(p);
    any_counts
}

fn check_first_bar(p: &mut Parser<'_>, bar: Token, group: &Group) {
    if p.layout.armored || bar.line_start == group.column.line_start {
        return;
    }
    if bar.starts_line() {
        if p.compare(bar.column(), group.column) != Some(Equal) {
            layout::misaligned(p, bar, group.column);
        }
    } else if group
        .continuation
        .is_some_and(|operator| p.compare(bar.column(), operator) != Some(Equal))
    {
        p.error(bar, |_| {
            Diagnostic::new(
                Code::MisplacedBar,
                bar.range(),
                "alternatives cannot start on a line that an operator continues",
            )
            .with_help("start a new line with this `|`, lined up with its group")
        });
    } else if !matches!(p.compare(bar.column(), group.scope.level), Some(Equal | Greater)) {
        too_far_left(p, bar, group.scope.level);
    }
}

fn too_far_left(p: &mut Parser<'_>, bar: Token, limit: Column) {
    p.error(bar, |_| {
        Diagnostic::new(
            Code::WrongIndentation,
            bar.range(),
            "this `|` is too far left for the group that it continues",
        )
        .with_related(
            text_size::TextRange::empty(limit.offset.into()),
            "it must be to the right of this",
        )
    });
}

fn alternative(p: &mut Parser<'_>, bar_line: u32) -> bool {
    let node = p.start(Alternative);
    let comment = Some(p.peek()).filter(|token| token.kind == GroupComment);
    if let Some(comment) = comment {
        let follows_mark =
            matches!(p.previous(), Colon | Semicolon | Comma) || p.previous().is_opener();
        p.bump();
        if !comment.starts_line() && p.peek().starts_line() && !follows_mark {
            p.error(comment, |_| {
                Diagnostic::new(
                    Code::MisplacedGroupComment,
                    comment.range(),
                    "`#//` cannot end the line before the `|` that it comments out",
                )
                .with_help("put the `#//` on a line of its own")
            });
        } else if comment.starts_line() && !p.peek().starts_line() {
            p.error(comment, |_| {
                Diagnostic::new(
                    Code::MisplacedGroupComment,
                    comment.range(),
                    "`#//` cannot start the line of the `|` that it comments out",
                )
                .with_help("put the `#//` on a line of its own")
            });
        }
    }
    let bar = p.peek();
    if !content(p, bar.column(), Some(bar_line)) {
        empty_block(p, bar);
    }
    node.complete(p);
    comment.is_none()
}

/// Takes a `:` or `|` and the groups under it. Returns whether there are any, or guillemets.
fn content(p: &mut Parser<'_>, owner: Column, bar_line: Option<u32>) -> bool {
    let mark = p.peek();
    if p.rest_may_hold_guillemet(mark)
        && matches!(p.token_after(mark), Token { kind: OpenGuillemet, gap: Gap::SameLine, .. })
    {
        p.bump();
        p.layout.joined &= mark.kind != Bar;
        layout::delimited(p, Body::Armored);
        return true;
    }
    let parse = |p: &mut Parser<'_>| {
        p.bump();
        let lead = Today::lead(p);
        // A `|` takes up a column as a space does, so a tab cannot stand under it.
        let edge = if mark.kind == Bar { Column { offset: mark.end, ..owner } } else { owner };
        if lead.gap != Gap::SameLine
            && p.compare(lead.column(), edge).is_none()
            && !layout::ends_sequence(p, lead)
        {
            layout::misaligned(p, lead, edge);
        }
        layout::sequence(p, Body::Block { owner }, bar_line) > 0
    };
    layout::nested(p, parse).unwrap_or(true)
}

impl Parser<'_> {
    /// A cheap test that spares lexing the token after most `:` and `|` twice.
    fn rest_may_hold_guillemet(&self, mark: Token) -> bool {
        let after = self.text.as_bytes()[mark.end as usize..].iter().find(|&&byte| byte != b' ');
        self.layout.armored
            || !after.is_some_and(|byte| byte.is_ascii_alphanumeric() || *byte == b'\n')
    }
}

fn empty_block(p: &mut Parser<'_>, mark: Token) {
    p.error(mark, |p| {
        let mark_text = p.spelling(mark);
        Diagnostic::new(
            Code::EmptyBlock,
            mark.range(),
            format!("this `{mark_text}` has no group under it"),
        )
        .with_help(format!(
            "indent the next line further, or write an empty block as `{mark_text}«»`"
        ))
    });
}
