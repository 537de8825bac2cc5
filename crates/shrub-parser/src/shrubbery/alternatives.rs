//! Alternatives: which `|` belongs to which group, and where each may stand.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::at_form::Ending;
use super::block::{content, empty_block};
use super::group::Group;
use super::{Parser, Today, group_comment};
use crate::SyntaxKind::*;
use crate::column::Column;
use crate::engine::{Gap, Token};
use crate::layout::{self, Content, Grammar};
use crate::{Code, Diagnostic};

/// Parses a run of alternatives, and returns whether any is not commented out. They line up in `column`,
/// or else with the first.
pub(super) fn alternatives(p: &mut Parser<'_>, group: &Group, column: Option<Column>) -> bool {
    let first = Today::lead(p);
    check_first_bar(p, first, group);
    let column = column.unwrap_or(first.column());
    let node = p.start(Alternatives);
    let (mut any_counts, mut last_line) = (false, column);
    loop {
        let bar = Today::lead(p);
        let bar_line = if bar.starts_line() { bar.line_start } else { p.layout.logical_line };
        let is_on_joined_line = p.layout.is_on_joined_line(bar);
        any_counts |= p.peek().kind != GroupComment;
        let content = alternative(p, bar_line);
        let lead = Today::lead(p);
        if lead.kind != Bar {
            break;
        }
        let order = p.compare(lead.column(), column);
        // After a `\` inside one of the alternative's groups, the next `|` is placed as if it started a line.
        let is_joined = lead.line_start != bar.line_start
            && (p.layout.is_on_later_line(lead) || p.layout.is_on_joined_line(lead))
            && !(content.is_continued || is_on_joined_line);
        let may_leave = (is_joined || lead.gap != Gap::SameLine) && order != Some(Equal);
        if may_leave && bar_leaves(p, lead, &Group { ending: Ending::Block, ..*group }) {
            p.layout.passed.note(lead, column);
            break;
        }
        if !lead.starts_line() && !is_joined {
            if p.layout.armored || lead.line_start == first.line_start {
                continue;
            }
            if bar_line != p.layout.logical_line && !p.layout.is_on_joined_line(lead) {
                let message = "after an alternative that spans lines, the next must start a line";
                p.error(lead, |_| Diagnostic::new(Code::MisplacedBar, lead.range(), message));
            } else if !matches!(order, Some(Equal | Greater)) {
                too_far_left(p, lead, column);
            }
        } else if order != Some(Equal) && p.compare(lead.column(), last_line) != Some(Equal) {
            layout::misaligned(p, lead, column);
        }
        if lead.starts_line() {
            last_line = lead.column();
        }
    }
    node.complete(p);
    any_counts
}

/// Whether `bar`, which starts a line, is to the left of `group`.
pub(super) fn bar_leaves(p: &mut Parser<'_>, bar: Token, group: &Group) -> bool {
    let leaves = p.compare(bar.column(), left_edge(p, group)) == Some(Less);
    if leaves
        && group.ending == Ending::Block
        && p.previous() != CloseGuillemet
        && is_under_tab(p, bar, group.column)
    {
        layout::mixed_tabs(p, bar, group.column);
    }
    if leaves {
        p.layout.passed.note(bar, group.column);
    }
    leaves
}

/// A `|` left of this is outside `group`. That is its column, unless it is left of its sequence, as the `b` of
/// `f(a(⏎),b` is.
fn left_edge(p: &Parser<'_>, group: &Group) -> Column {
    let level = group.scope.level;
    let is_left = group.column != level && p.compare(group.column, level) == Some(Less);
    if is_left && !level.shifted { level } else { group.column }
}

/// Whether `bar` stands where the line of `other` has a tab. A `|` takes up a column as a space does.
fn is_under_tab(p: &Parser<'_>, bar: Token, other: Column) -> bool {
    p.compare(Column { offset: bar.end, ..bar.column() }, other).is_none()
}

fn check_first_bar(p: &mut Parser<'_>, bar: Token, group: &Group) {
    let follows_block = group.ending == Ending::Block;
    let limit = if follows_block { group.column } else { group.scope.level };
    if p.layout.armored || bar.line_start == limit.line_start {
        return;
    }
    if bar.starts_line() || p.previous() == Colon {
        if !group.is_empty && p.compare(bar.column(), group.column) != Some(Equal) {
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
    } else {
        match p.compare(bar.column(), limit) {
            None => layout::mixed_tabs(p, bar, limit),
            Some(Less) if !is_under_tab(p, bar, limit) => too_far_left(p, bar, limit),
            Some(_) => {}
        }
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

pub(super) fn alternative(p: &mut Parser<'_>, bar_line: u32) -> Content {
    let node = p.start(Alternative);
    if p.peek().kind == GroupComment {
        group_comment::before_alternative(p);
    }
    let bar = p.peek();
    let content = content(p, bar.column(), Some(bar_line));
    if content.groups == 0 {
        empty_block(p, bar, bar.column());
    }
    node.complete(p);
    content
}
