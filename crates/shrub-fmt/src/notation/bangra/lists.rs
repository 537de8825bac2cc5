//! Between Bangra's coated and naked lists.

use shrub_layout::{Gap, Item, Node, coat};
use shrub_syntax::SyntaxKind::*;

pub(super) fn coat_all(node: &mut Node<'_>) {
    if !matches!(node.kind, Root | Group) {
        coat(node);
    }
    node.touched = true;
    node.children.retain(|child| child.kind() != Backslash);
    node.nodes_mut().for_each(coat_all);
}

/// For a file that is all coated. A list that heads another stays coated, as do empty, square and curly ones, with all that is in them.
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

fn can_be_naked(item: &Item<'_>) -> bool {
    item.as_node().is_some_and(|list| list.kind == Parens && list.nodes().next().is_some())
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
    let mut later = group.children.split_off(1).into_iter().peekable();
    if later.peek().is_none() {
        let comments = group.take_trailing_comments();
        return Node::new(
            NakedList,
            [group.into(), Item::mark(Semicolon, Gap::NONE)].into_iter().chain(comments).collect(),
        );
    }
    let mut follows_child = false;
    while let Some(mut member) = later.next() {
        let is_child = can_be_naked(&member);
        if is_child || follows_child && !member.kind().is_comment() {
            member.gap_mut().break_line();
        }
        follows_child = is_child;
        let shares_line = |next: &Item<'_>| {
            !next.gap().is_line() && !next.kind().is_comment() && !can_be_naked(next)
        };
        // On a line of their own, several items would be one list.
        if member.gap().is_line() && !is_child && later.peek().is_some_and(shares_line) {
            let mut mark = Item::mark(Backslash, std::mem::replace(member.gap_mut(), Gap::SPACE));
            mark.first_mut().column = member.first().column;
            group.children.push(mark);
        }
        group.children.extend(uncoated(member));
    }
    Node::new(NakedList, vec![group.into()])
}
