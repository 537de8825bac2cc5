//! Groups that start with `|`, which counts as half a column out of line with the other groups.

use shrub_syntax::SyntaxKind::*;

use super::delimiters::introduce_bars;
use super::ends_in_comment_lines;
use crate::{Gap, Item, Node, Rules};

/// Nothing lines up with a first group that starts with `|`, unless a mark before it sets the column.
pub(super) fn mark_first_bar(node: &mut Node<'_>, rules: Rules) {
    let first = node
        .children
        .iter()
        .position(|child| matches!(child.kind(), Group | Semicolon | Backslash));
    let Some(at) =
        first.filter(|&at| node.children[at].as_node().is_some_and(Node::starts_with_bar))
    else {
        return;
    };
    let last = node.children.iter().rposition(|child| child.as_node().is_some()).unwrap_or(at);
    let needs_lines = node.children[at..=last].windows(2).any(|pair| {
        rules.is_open_ended(&pair[0]) || pair[0].kind() == LineComment || pair[1].gap().is_line()
    });
    if needs_lines && rules.is_proposal() {
        let gap = std::mem::replace(node.children[at].gap_mut(), Gap::SPACE);
        node.children.insert(at, Item::mark(Semicolon, gap));
    } else if needs_lines && let Item::Node(group) = &mut node.children[at] {
        introduce_bars(group);
    }
}

/// In 2019 a later one would join the group before it, unless a mark starts its line.
pub(super) fn mark_later_bars(node: &mut Node<'_>) {
    if !node.nodes().skip(1).any(Node::starts_with_bar) {
        return;
    }
    let mut follows_group = false;
    for mut child in std::mem::take(&mut node.children) {
        if follows_group && child.as_node().is_some_and(Node::starts_with_bar) {
            *child.gap_mut() = Gap::SPACE;
            node.children.push(Item::mark(Semicolon, Gap::LINE));
        }
        follows_group = child.kind() == Group || follows_group && child.kind().is_comment();
        node.children.push(child);
    }
}

/// Between commas, a group can start a line only if it and the first both start with one, or neither does.
pub(super) fn join_odd_groups(node: &mut Node<'_>) {
    let Some(first) = node
        .nodes()
        .next()
        .map(Node::starts_with_bar)
        .filter(|&first| node.nodes().any(|group| group.starts_with_bar() != first))
    else {
        return;
    };
    for mut child in std::mem::take(&mut node.children) {
        if let Item::Node(group) = &mut child
            && group.starts_with_bar() != first
        {
            let comments = if ends_in_comment_lines(&node.children) {
                node.take_trailing_comments()
            } else {
                Vec::new()
            };
            *group.children[0].gap_mut() = Gap::SPACE;
            let holder = if first {
                Some(group)
            } else {
                group.nodes_mut().flat_map(Node::nodes_mut).next()
            };
            if let Some(holder) = holder {
                let after_marks = holder
                    .children
                    .iter()
                    .position(|child| child.kind() == OpenGuillemet)
                    .unwrap_or(0)
                    + 1;
                holder.children.splice(after_marks..after_marks, comments);
            }
        }
        node.children.push(child);
    }
}
