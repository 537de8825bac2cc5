//! Starts a line wherever an item would otherwise join the naked list before it.
//!
//! ```text
//! a            a
//!     b c d        b c
//!                  d
//! ```

use shrub_syntax::SyntaxKind::*;
use shrub_syntax::TextSize;

use super::{Shape, each_member, is_item, items, outlasts_its_line};
use crate::rules::Care;
use crate::tree::{Item, Node, Token};

/// It goes into untouched lists too, since a longer name can bring an item after a child that spans
/// lines into that child.
pub(super) fn mend(root: &mut Node<'_>, care: &dyn Fn(&Token<'_>) -> Care) {
    let mut first_change = None;
    root.each_token(&mut |token| {
        if first_change.is_none() && care(token) != Care::Leave {
            first_change = Some(token.origin.unwrap_or_default());
        }
    });
    let Some(first_change) = first_change else { return };
    let lines = Lines { care, first_change };
    lines.drop_idle_backslashes(root);
    each_member(root, |member| lines.value(member, Extent::File));
    root.nodes_mut().for_each(Node::lift_stranded_comments);
    root.lift_stranded_comments();
}

struct Lines<'c> {
    care: &'c dyn Fn(&Token<'_>) -> Care,
    /// Nothing above this can have moved, so all there stays as it is.
    first_change: TextSize,
}

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Indented,
    /// A `;` does not end the file's group.
    File,
}

/// What the last item of a naked group leaves open.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    /// The line is the group's own.
    Item,
    /// So it is, after a run.
    Run,
    /// The line is a child's, and a `;` has ended that child.
    Segment,
    /// The line is a child's.
    Child,
}

/// A naked group, up to some member.
struct Open {
    extent: Extent,
    last: Last,
    /// Whether the next item is the group's own even if it starts a line.
    is_spliced: bool,
    follows_comment: bool,
    has_new_line: bool,
}

impl Lines<'_> {
    fn may_change(&self, member: &Item<'_>) -> bool {
        let token = member.first();
        (self.care)(token) != Care::Leave || token.origin >= Some(self.first_change)
    }

    /// Drops each `\` that ends a list, and so splices in nothing. The tree does not say which list it is in.
    fn drop_idle_backslashes(&self, node: &mut Node<'_>) {
        // At the end of the file, a lone `\` is an empty list.
        if node.kind == NakedList && items(node).next().is_none() {
            return;
        }
        let last_used =
            node.children.iter().rposition(|child| is_item(child) || child.kind() == Semicolon);
        node.remove_where(|index, mark| {
            mark.kind() == Backslash && Some(index) > last_used && self.may_change(mark)
        });
        node.nodes_mut().for_each(|inner| self.drop_idle_backslashes(inner));
    }

    /// Makes `member` start a line, and returns whether it did not. The lines in it then have other
    /// anchors.
    fn start_line(&self, member: &mut Item<'_>) -> bool {
        let is_new = !member.gap().is_line() && self.may_change(member);
        if is_new {
            member.gap_mut().break_line();
            member.each_token(&mut |token| token.gap.standardize_line());
        }
        is_new
    }

    fn value(&self, item: &mut Item<'_>, extent: Extent) {
        let Some(list) = item.as_node_mut() else { return };
        match Shape::of_list(list) {
            Shape::Open => {
                let mut open = Open {
                    extent,
                    last: Last::Item,
                    is_spliced: true,
                    follows_comment: false,
                    has_new_line: false,
                };
                each_member(list, |member| self.member(member, &mut open));
            }
            Shape::Run => each_member(list, |member| self.value(member, Extent::Indented)),
            Shape::Closed => self.coated(list, &mut Last::Item),
        }
        list.nodes_mut().for_each(Node::lift_stranded_comments);
        list.lift_stranded_comments();
    }

    fn member(&self, member: &mut Item<'_>, open: &mut Open) {
        if (open.last != Last::Segment || member.gap().is_line() && !open.is_spliced)
            && outlasts_its_line(member)
            && let Item::Node(run) = member
        {
            each_member(run, |inner| self.member(inner, open));
            (open.last, open.is_spliced) = (Last::Run, false);
            return;
        }
        let (is_backslash, shape) = (member.kind() == Backslash, Shape::of(member));
        let needs_line = match open.last {
            _ if open.is_spliced || !is_backslash && !is_item(member) => false,
            Last::Child => true,
            Last::Segment => false,
            Last::Run => open.extent == Extent::Indented || shape == Shape::Open,
            Last::Item => shape != Shape::Closed,
        };
        if std::mem::replace(&mut open.follows_comment, member.ends_in_comment()) || needs_line {
            open.has_new_line |= self.start_line(member);
        }
        // The file's lines may be in two columns, and one further right than a new line would become
        // its child.
        if open.has_new_line && open.extent == Extent::File {
            member.gap_mut().standardize_line();
        }
        // One that may not be moved there is in the column of a child line already.
        let starts_own_line = (member.gap().is_line() || needs_line) && !open.is_spliced;
        if is_backslash {
            (open.last, open.is_spliced) =
                (if starts_own_line { Last::Item } else { open.last }, true);
        } else if is_item(member) {
            self.value(member, Extent::Indented);
            open.last = match (starts_own_line || open.last == Last::Segment, shape) {
                (true, Shape::Run) if !open.is_spliced && !member.spans_lines() => Last::Segment,
                (true, _) => Last::Child,
                (false, Shape::Run) => Last::Run,
                (false, _) => Last::Item,
            };
            open.is_spliced = false;
        }
    }

    /// `last` is `Child` after a naked group that only a new line can end.
    fn coated(&self, list: &mut Node<'_>, last: &mut Last) {
        let (mut awaits_naked, mut follows_comment) = (false, false);
        each_member(list, |member| {
            // The writer would start this line anyway, but the lists around must know that they span lines.
            if std::mem::replace(&mut follows_comment, member.ends_in_comment()) {
                member.gap_mut().break_line();
            }
            if member.kind() == LineComment || member.kind().is_closer() {
                return;
            } else if std::mem::replace(last, Last::Item) == Last::Child {
                self.start_line(member);
            }
            match member {
                _ if member.kind() == Backslash => awaits_naked = true,
                _ if std::mem::take(&mut awaits_naked) => {
                    self.value(member, Extent::Indented);
                    *last = if Shape::of(member) == Shape::Run { Last::Item } else { Last::Child };
                }
                Item::Node(run) if run.kind == NakedList => self.coated(run, last),
                _ => self.value(member, Extent::Indented),
            }
        });
    }
}
