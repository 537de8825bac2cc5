//! Between Bangra's coated and naked lists.

use shrub_layout::{Gap, Item, Node, Token, coat};
use shrub_syntax::SyntaxKind::*;

pub(super) fn coat_all(node: &mut Node<'_>) {
    if !matches!(node.kind, Root | Group) {
        coat(node);
    }
    node.touched = true;
    node.children.retain(|child| child.kind() != Backslash);
    node.nodes_mut().for_each(coat_all);
    // (a b)(c d)    →    (a b) (c d)
    if node.kind == Group {
        let items = node.children[1..].iter_mut().filter(|item| !item.kind().is_comment());
        for item in items.filter(|item| item.gap().is_empty()) {
            *item.gap_mut() = Gap::SPACE;
        }
    }
}

/// The most columns of a list that stays coated on the line that it is on.
const SHORT: usize = 40;

/// For a file that is all coated. A list that heads another stays coated, as do short, empty, square and curly
/// ones, with all that is in them.
pub(super) fn uncoat_all(root: &mut Node<'_>) {
    for group in root.nodes_mut() {
        group.children =
            std::mem::take(&mut group.children).into_iter().flat_map(uncoated).collect();
    }
    // A group starts and ends with code.
    for child in std::mem::take(&mut root.children) {
        let Item::Node(mut group) = child else {
            root.children.push(child);
            continue;
        };
        let code = group.children.iter().position(|child| !child.kind().is_comment()).unwrap_or(0);
        root.children.extend(group.children.drain(..code));
        let comments = group.take_trailing_comments();
        root.children.push(group.into());
        root.children.extend(comments);
    }
}

/// A list that starts with `///` would be a comment, so it gets a comment for its head.
///
/// ```text
/// (/// a)    →    ((///) /// a)
/// ```
pub(super) fn shield_slashes(node: &mut Node<'_>) {
    node.nodes_mut().for_each(shield_slashes);
    if node.kind == Parens
        && let Some(items) = node.nodes_mut().next()
        && items.first().text.starts_with("///")
    {
        let mark = Node::new(Group, vec![Token::new(GroupComment, "///", Gap::NONE).into()]);
        let comment =
            vec![Item::mark(OpenParen, Gap::NONE), mark.into(), Item::mark(CloseParen, Gap::NONE)];
        items.children.insert(0, Node::new(Parens, comment).into());
    }
}

fn can_be_naked(item: &Item<'_>) -> bool {
    item.as_node().is_some_and(|list| list.kind == Parens && list.nodes().next().is_some())
}

fn stays_on_its_line(list: &Item<'_>) -> bool {
    !list.gap().is_line() && !list.spans_lines() && !has_comment(list) && width(list) <= SHORT
}

fn has_comment(item: &Item<'_>) -> bool {
    item.as_node().map_or(item.kind().is_comment(), |node| node.children.iter().any(has_comment))
}

/// With one space between items.
fn width(item: &Item<'_>) -> usize {
    let Item::Node(node) = item else { return item.first().text.chars().count() };
    let spaces = if node.kind == Group { node.children.len() - 1 } else { 0 };
    node.children.iter().map(width).sum::<usize>() + spaces
}

/// The `\` that takes the place of `member` at the start of its line.
fn backslash_before<'a>(member: &mut Item<'a>) -> Item<'a> {
    let mut mark = Item::mark(Backslash, std::mem::replace(member.gap_mut(), Gap::SPACE));
    mark.first_mut().column = member.first().column;
    mark
}

/// Puts a `\` before each new line of a naked list that has several items, which would else be one list.
pub(super) fn splice_new_lines(list: &mut Node<'_>) {
    let is_naked = list.kind == NakedList;
    for group in list.nodes_mut() {
        splice_new_lines(group);
        if !is_naked {
            continue;
        }
        let mut later = group.children.split_off(1).into_iter().peekable();
        while let Some(mut member) = later.next() {
            let is_new = member.gap().is_line()
                && member.gap().written.is_empty()
                && member.kind() != NakedList;
            let is_spliced = member.kind().is_trivia()
                || group.children.last().is_some_and(|last| last.kind() == Backslash);
            let shares_line =
                later.peek().is_some_and(|next| !next.gap().is_line() && !next.kind().is_comment());
            if is_new && shares_line && !is_spliced {
                group.children.push(backslash_before(&mut member));
            }
            group.children.push(member);
        }
    }
}

/// `item` without its parentheses, between the comments that were just inside them.
fn uncoated(item: Item<'_>) -> Vec<Item<'_>> {
    let (is_list, gap) = (can_be_naked(&item), item.gap());
    let mut parts = match item {
        Item::Node(list) if is_list => list.children,
        other => return vec![other],
    };
    parts.retain(|part| !matches!(part.kind(), OpenParen | CloseParen));
    *parts[0].gap_mut() = gap;
    let as_list = |part| match part {
        Item::Node(group) => {
            let mut list = naked_list(group);
            let comments = list.take_trailing_comments();
            std::iter::once(list.into()).chain(comments).collect()
        }
        comment => vec![comment],
    };
    parts.into_iter().flat_map(as_list).collect()
}

fn naked_list(mut group: Node<'_>) -> Node<'_> {
    if group.children[1..].iter().all(|later| later.kind().is_comment()) {
        let comments = group.take_trailing_comments();
        return Node::new(
            NakedList,
            [group.into(), Item::mark(Semicolon, Gap::NONE)].into_iter().chain(comments).collect(),
        );
    }
    let mut later = group.children.split_off(1).into_iter().peekable();
    let mut follows_child = false;
    while let Some(mut member) = later.next() {
        let is_child = can_be_naked(&member) && (follows_child || !stays_on_its_line(&member));
        if is_child || follows_child && !member.kind().is_comment() {
            member.gap_mut().break_line();
        }
        follows_child = is_child;
        let shares_line = |next: &Item<'_>| {
            let is_child = can_be_naked(next) && !stays_on_its_line(next);
            !next.gap().is_line() && !next.kind().is_comment() && !is_child
        };
        // On a line of their own, several items would be one list.
        if member.gap().is_line() && !is_child && later.peek().is_some_and(shares_line) {
            group.children.push(backslash_before(&mut member));
        }
        if is_child {
            group.children.extend(uncoated(member));
        } else {
            group.children.push(member);
        }
    }
    Node::new(NakedList, vec![group.into()])
}
