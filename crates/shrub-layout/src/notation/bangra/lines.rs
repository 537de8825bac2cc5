//! Starts a line wherever an item would otherwise join the naked list before it.
//!
//! ```text
//! a            a
//!     b c d        b c
//!                  d
//! ```

use shrub_syntax::SyntaxKind::*;

use super::{Shape, each_member, is_item};
use crate::rules::Care;
use crate::tree::{Item, Node, Token};

pub(super) struct Lines<'c> {
    pub(super) care: &'c dyn Fn(&Token<'_>) -> Care,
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

impl Lines<'_> {
    /// It goes into untouched lists too, since a longer name can bring an item after a child that spans
    /// lines into that child.
    pub(super) fn file(&self, root: &mut Node<'_>) {
        each_member(root, |member| self.value(member, Extent::File));
        root.nodes_mut().for_each(Node::lift_stranded_comments);
        root.lift_stranded_comments();
    }

    /// Makes `member` start a line, and returns whether it did not. The lines in it then have other
    /// anchors.
    fn start_line(&self, member: &mut Item<'_>) -> bool {
        let is_new = !member.gap().is_line() && (self.care)(member.first()) != Care::Leave;
        if is_new {
            member.gap_mut().break_line();
            member.each_token(&mut |token| token.gap.standardize_line());
        }
        is_new
    }

    fn value(&self, item: &mut Item<'_>, extent: Extent) {
        let Some(list) = item.as_node_mut() else { return };
        match Shape::of_list(list) {
            Shape::Open => self.open(list, extent),
            Shape::Run => each_member(list, |member| self.value(member, Extent::Indented)),
            Shape::Closed => self.coated(list, &mut Last::Item),
        }
        list.nodes_mut().for_each(Node::lift_stranded_comments);
        list.lift_stranded_comments();
    }

    fn open(&self, list: &mut Node<'_>, extent: Extent) {
        let (mut last, mut is_spliced, mut follows_comment) = (Last::Item, true, false);
        let mut has_new_line = false;
        each_member(list, |member| {
            let (is_backslash, shape) = (member.kind() == Backslash, Shape::of(member));
            let needs_line = match last {
                _ if is_spliced || !is_backslash && !is_item(member) => false,
                Last::Child => true,
                Last::Segment => false,
                Last::Run => extent == Extent::Indented || shape == Shape::Open,
                Last::Item => shape != Shape::Closed,
            };
            if std::mem::replace(&mut follows_comment, member.ends_in_comment()) || needs_line {
                has_new_line |= self.start_line(member);
            }
            // The file's lines may be in two columns, and one further right than a new line would become
            // its child.
            if has_new_line && extent == Extent::File {
                member.gap_mut().standardize_line();
            }
            let starts_own_line = member.gap().is_line() && !is_spliced;
            if is_backslash {
                (last, is_spliced) = (if starts_own_line { Last::Item } else { last }, true);
            } else if is_item(member) {
                self.value(member, Extent::Indented);
                last = match (starts_own_line || last == Last::Segment, shape) {
                    (true, Shape::Run) if !is_spliced && !member.spans_lines() => Last::Segment,
                    (true, _) => Last::Child,
                    (false, Shape::Run) => Last::Run,
                    (false, _) => Last::Item,
                };
                is_spliced = false;
            }
        });
    }

    /// `last` is `Child` after a naked group that only a new line can end.
    fn coated(&self, list: &mut Node<'_>, last: &mut Last) {
        let mut awaits_naked = false;
        each_member(list, |member| {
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
