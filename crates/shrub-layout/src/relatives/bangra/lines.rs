//! Starts a line wherever an item would otherwise join the naked list before it.

use shrub_syntax::SyntaxKind::*;

use super::{Shape, each_member, is_carried_on, is_item};
use crate::{Item, Node};

pub(super) fn file(root: &mut Node<'_>) {
    drop_last_backslashes(root);
    each_member(root, |member| value(member, Extent::File));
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

/// Makes `member` start a line, and returns whether it did not. The lines in it then have other anchors.
fn start_line(member: &mut Item<'_>) -> bool {
    let is_new = !member.gap().is_line();
    member.gap_mut().break_line();
    if let Some(list) = member.as_node_mut().filter(|_| is_new) {
        list.touch_all();
        list.each_token(&mut |token| {
            token.gap = if token.gap.is_line() { token.gap.standard() } else { token.gap }
        });
    }
    is_new
}

fn value(item: &mut Item<'_>, extent: Extent) {
    let shape = Shape::of(item);
    let Some(list) = item.as_node_mut().filter(|list| list.touched) else { return };
    match shape {
        Shape::Open => open(list, extent),
        Shape::Run => run(list),
        Shape::Closed => coated(list, &mut Last::Item),
    }
}

fn open(list: &mut Node<'_>, extent: Extent) {
    let (mut last, mut is_spliced, mut follows_comment) = (Last::Item, true, false);
    let (mut has_new_line, mut line_column) = (false, 0);
    each_member(list, |member| {
        let (is_backslash, shape) = (member.kind() == Backslash, Shape::of(member));
        let needs_line = match last {
            _ if is_spliced || !is_backslash && !is_item(member) => false,
            Last::Child => true,
            Last::Segment => false,
            Last::Run => extent == Extent::Indented || shape == Shape::Open,
            Last::Item => shape != Shape::Closed,
        };
        if std::mem::replace(&mut follows_comment, member.kind() == LineComment) || needs_line {
            has_new_line |= start_line(member);
        }
        // The file's lines may be in two columns, and one further right than a new line would become its child.
        if has_new_line && extent == Extent::File && member.gap().is_line() {
            *member.gap_mut() = member.gap().standard();
        }
        let starts_own_line = member.gap().is_line() && !is_spliced;
        if is_backslash {
            (last, is_spliced) = (if starts_own_line { Last::Item } else { last }, true);
        } else if is_item(member) {
            value(member, Extent::Indented);
            line_column = if starts_own_line { member.first().column } else { line_column };
            last = match (starts_own_line || last == Last::Segment, shape) {
                (true, _)
                    if member.as_node().is_some_and(|list| is_carried_on(list, line_column)) =>
                {
                    Last::Run
                }
                (true, Shape::Run) if !is_spliced && !member.spans_lines() => Last::Segment,
                (true, _) => Last::Child,
                (false, Shape::Run) => Last::Run,
                (false, _) => Last::Item,
            };
            is_spliced = false;
        }
    });
}

/// A new line in a run would start another. Only a `\` gets one, if it does not end its line or follows a child.
fn run(list: &mut Node<'_>) {
    fn lead_with_backslashes(node: &mut Node<'_>) {
        for index in 1..node.children.len() {
            let next = &node.children[index];
            if node.children[index - 1].kind() == Backslash
                && !next.gap().is_line()
                && next.kind() != LineComment
            {
                node.children[index - 1].gap_mut().break_line();
            }
        }
    }
    lead_with_backslashes(list);
    list.nodes_mut().for_each(lead_with_backslashes);
    let mut follows_child = false;
    each_member(list, |member| {
        if std::mem::replace(&mut follows_child, member.kind() == NakedList)
            && member.kind() == Backslash
        {
            member.gap_mut().break_line();
        }
        value(member, Extent::Indented);
    });
}

/// `last` is `Child` after a naked group that only a new line can end.
fn coated(list: &mut Node<'_>, last: &mut Last) {
    drop_last_backslashes(list);
    let mut awaits_naked = false;
    each_member(list, |member| {
        if member.kind() == LineComment || member.kind().is_closer() {
            return;
        } else if std::mem::replace(last, Last::Item) == Last::Child {
            start_line(member);
        }
        match member {
            _ if member.kind() == Backslash => awaits_naked = true,
            _ if std::mem::take(&mut awaits_naked) => {
                value(member, Extent::Indented);
                *last = if Shape::of(member) == Shape::Run { Last::Item } else { Last::Child };
            }
            Item::Node(run) if run.kind == NakedList => coated(run, last),
            _ => value(member, Extent::Indented),
        }
    });
}

/// A `\` with no item after it splices in nothing.
fn drop_last_backslashes(list: &mut Node<'_>) {
    let (last_item, mut indices) = (list.children.iter().rposition(is_item), 0..);
    if list.touched && list.kind != NakedList {
        list.children.retain(|child| indices.next() <= last_item || child.kind() != Backslash);
    }
}
