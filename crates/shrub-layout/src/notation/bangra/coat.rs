//! Puts brackets around the naked lists that an edit has left where they could not be read as one.

use shrub_syntax::SyntaxKind::*;

use super::{Shape, each_member, has_backslash, is_item, items};
use crate::tree::{Gap, Item, Junction, Node};

pub(super) fn where_needed(root: &mut Node<'_>) {
    if !root.touched {
        return;
    }
    merge_groups(root);
    // The items of a file are one list.
    let live =
        items(root).filter(|item| item.as_node().is_none_or(|list| !is_comment(list))).count();
    if items(root).nth(1).is_some()
        && live != 1
        && let Some(group) = root.nodes_mut().next()
    {
        // What was the file's own list has to follow the stricter rules of a child.
        let mut inner = Node::new(Group, std::mem::take(&mut group.children));
        inner.touch_all();
        group.children.push(Node::new(NakedList, vec![inner.into()]).into());
    }
    root.remove_where(|_, child| child.kind() == Backslash);
    each_member(root, value);
}

/// Writes a naked Bangra list in parentheses, and with it the naked lists directly in it. The marks that made
/// them lists go.
pub fn coat(list: &mut Node<'_>) {
    let gap = list.children.first().map_or(Gap::SPACE, Item::gap);
    let mut comments = list.take_trailing_comments();
    comments.iter_mut().for_each(|comment| comment.gap_mut().standardize_line());
    drop_marks(list);
    list.nodes_mut().for_each(drop_marks);
    each_member(list, |member| {
        member.gap_mut().standardize_line();
        if let Some(inner) = member.as_node_mut().filter(|inner| inner.kind == NakedList) {
            coat(inner);
        }
    });
    if list.kind == NakedList {
        if let Some(Item::Node(group)) = list.children.first_mut() {
            *group.children[0].gap_mut() = Gap::NONE;
        }
        list.children.insert(0, Item::mark(OpenParen, gap));
        list.children.push(Item::mark(CloseParen, Gap::NONE));
        list.kind = Parens;
    }
    list.children.extend(comments);
}

/// Drops each `\` and `;`. A line that a `\` started is started by what follows it.
fn drop_marks(node: &mut Node<'_>) {
    node.touched = true;
    for index in 1..node.children.len() {
        let (mark, next) =
            (node.children[index - 1].first().clone(), node.children[index].first_mut());
        if mark.kind == Backslash && !next.gap.is_line() && !next.kind.is_closer() {
            (next.gap, next.column) = (mark.gap, mark.column);
        }
    }
    node.children.retain(|child| !matches!(child.kind(), Backslash | Semicolon));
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
    let Some(list) = item.as_node_mut().filter(|list| list.touched) else {
        return;
    };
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
    list.nodes_mut().for_each(unsplice_unless_plain);
    let (mut is_first, mut follows_backslash) = (true, false);
    each_member(list, |member| {
        let is_misplaced = match Shape::of(member) {
            Shape::Run => follows_backslash || member.as_node().is_some_and(has_backslash),
            // At the end of the file, a lone `\` is an empty list.
            _ => {
                follows_backslash
                    || is_first
                    || member.as_node().is_some_and(|list| items(list).next().is_none())
            }
        };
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

/// In brackets, a naked list has to be a run with only runs before it. One that a `\` starts would
/// take in the lines that an edit brings after it.
fn coated(list: &mut Node<'_>) {
    if has_backslash(list) {
        coat(list);
    }
    let mut takes_runs = list.kind != NakedList;
    each_member(list, |member| {
        let is_run = takes_runs && Shape::of(member) == Shape::Run;
        match member.as_node_mut().filter(|inner| inner.kind == NakedList) {
            Some(run) if is_run && items(run).next().is_some() && !has_backslash(run) => {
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
    });
}

/// In a naked list, a `\` stands before an item on its line, or between an item and the next line. If one
/// does not, all go, and the items that they spliced in get a line each.
fn unsplice_unless_plain(group: &mut Node<'_>) {
    let is_plain = |junction: &Junction| {
        let is_closed =
            |at: usize| group.children.get(at).is_some_and(|item| Shape::of(item) == Shape::Closed);
        let marks: Vec<_> =
            junction.between.clone().filter(|&at| group.children[at].kind() == Backslash).collect();
        match marks[..] {
            [] => true,
            _ if junction.before.is_none() || !is_closed(junction.after()) => false,
            [mark] if group.children[mark].gap().is_line() => {
                !group.children[mark + 1].gap().is_line() && mark + 1 == junction.after()
            }
            [_] => junction.has_line_end() && junction.before.is_some_and(is_closed),
            _ => false,
        }
    };
    if group.junctions(&[]).iter().all(is_plain) {
        return;
    }
    let first = group.position_of(Backslash).unwrap_or(0);
    for member in group.children[first..].iter_mut().filter(|member| is_item(member)) {
        member.gap_mut().break_line();
        member.each_token(&mut |token| token.gap.standardize_line());
    }
    group.remove_where(|_, child| child.kind() == Backslash);
}

fn is_comment(list: &Node<'_>) -> bool {
    list.nodes().next().is_some_and(Node::is_commented_out)
}
