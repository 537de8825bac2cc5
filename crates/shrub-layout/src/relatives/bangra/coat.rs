//! Puts brackets around the naked lists that an edit has left where they could not be read as one.

use shrub_syntax::SyntaxKind::*;

use super::{Shape, each_member, is_item, items};
use crate::{Gap, Item, Node};

pub(super) fn where_needed(root: &mut Node<'_>) {
    merge_groups(root);
    // The items of a file are one list.
    if items(root).nth(1).is_some()
        && let Some(group) = root.nodes_mut().next()
    {
        let inner = Node::new(Group, std::mem::take(&mut group.children));
        group.children.push(Node::new(NakedList, vec![inner.into()]).into());
    }
    each_member(root, value);
}

/// Writes a naked Bangra list in parentheses, and with it the naked lists directly in it. The marks that made
/// them lists go.
pub fn coat(list: &mut Node<'_>) {
    let gap = list.children.first().map_or(Gap::SPACE, Item::gap);
    let comments = list.take_trailing_comments();
    drop_marks(list);
    list.nodes_mut().for_each(drop_marks);
    each_member(list, |member| {
        if member.gap().is_line() {
            *member.gap_mut() = member.gap().standard();
        }
        member.as_node_mut().filter(|inner| inner.kind == NakedList).into_iter().for_each(coat);
    });
    if list.kind == NakedList {
        list.children
            .iter_mut()
            .take(1)
            .filter(|first| first.kind() == Group)
            .for_each(|first| *first.gap_mut() = Gap::NONE);
        list.children.insert(0, Item::mark(OpenParen, gap));
        list.children.push(Item::mark(CloseParen, Gap::NONE));
        list.kind = Parens;
    }
    list.children.extend(comments);
}

/// Drops each `\` and `;`. A line that a `\` started is started by what follows it.
fn drop_marks(node: &mut Node<'_>) {
    let mut pending = None;
    node.touched = true;
    node.children.retain_mut(|child| {
        if matches!(child.kind(), Backslash | Semicolon) {
            pending = pending.or(Some(child.gap()).filter(|_| child.kind() == Backslash));
            return false;
        }
        if let Some(gap) =
            pending.take().filter(|_| !child.gap().is_line() && !child.kind().is_closer())
        {
            *child.gap_mut() = gap;
        }
        true
    });
}

/// An edit may bring several groups, which are all items of the one list.
fn merge_groups(list: &mut Node<'_>) {
    let is_group = |child: &Item<'_>| child.kind() == Group;
    let (Some(first), Some(last)) =
        (list.children.iter().position(is_group), list.children.iter().rposition(is_group))
    else {
        return;
    };
    if first < last {
        let (mut members, mut semicolon) = (Vec::new(), None);
        for child in list.children.drain(first..=last) {
            match child {
                Item::Node(group) => members.extend(group.children),
                mark if mark.kind() == Semicolon => semicolon = Some(mark),
                trivia => members.push(trivia),
            }
        }
        list.children
            .splice(first..first, [Node::new(Group, members).into()].into_iter().chain(semicolon));
    }
}

/// Sees to an item that is all of a naked group.
fn value(item: &mut Item<'_>) {
    let Some(list) = item.as_node_mut().filter(|list| list.touched) else { return };
    merge_groups(list);
    let can_stay_naked = match Shape::of_list(list) {
        Shape::Closed => true,
        Shape::Open => items(list).nth(1).is_some(),
        Shape::Run => is_plain_run(list),
    };
    if !can_stay_naked {
        coat(list);
    }
    if list.kind == NakedList { naked(list) } else { coated(list) }
}

/// Whether the run has items, all on its one line and none of them naked.
fn is_plain_run(run: &Node<'_>) -> bool {
    let members = run.nodes().flat_map(|group| &group.children);
    run.children.len() == 2
        && items(run).next().is_some()
        && !run.children[1].gap().is_line()
        && members.enumerate().all(|(index, member)| {
            is_item(member) && member.kind() != NakedList && (index == 0 || !member.gap().is_line())
        })
}

/// A naked list has to be a child line, unless it is a run that comes first.
fn naked(list: &mut Node<'_>) {
    let (mut is_first, mut follows_backslash) = (true, false);
    each_member(list, |member| {
        let is_misplaced = follows_backslash || is_first && Shape::of(member) == Shape::Open;
        if let Some(inner) =
            member.as_node_mut().filter(|inner| inner.kind == NakedList && is_misplaced)
        {
            coat(inner);
        }
        value(member);
        is_first &= !is_item(member);
        follows_backslash = member.kind() == Backslash || follows_backslash && !is_item(member);
    });
}

/// In brackets, a naked list has to follow a `\`, or be a run with only runs before it.
fn coated(list: &mut Node<'_>) {
    let (mut takes_runs, mut follows_backslash) = (list.kind != NakedList, false);
    each_member(list, |member| {
        let is_run = takes_runs && !follows_backslash && Shape::of(member) == Shape::Run;
        match member.as_node_mut().filter(|inner| inner.kind == NakedList && !follows_backslash) {
            Some(run) if is_run && items(run).next().is_some() => {
                merge_groups(run);
                coated(run);
            }
            Some(inner) => {
                coat(inner);
                coated(inner);
                takes_runs = false;
            }
            None => {
                value(member);
                takes_runs &= !is_item(member);
            }
        }
        follows_backslash = member.kind() == Backslash || follows_backslash && !is_item(member);
    });
}
