//! Sees to it that something separates each two groups of a sequence.

use shrub_syntax::SyntaxKind::*;

use super::leading_bars::{join_odd_groups, mark_first_bar, mark_later_bars};
use super::{ends_in_comment_lines, insert_after};
use crate::{Gap, Item, Node, Rules, Token};

/// Whether `node`, which is not in armor, is plainly in no need of [`separate`], as most are.
pub(super) fn is_settled(node: &Node<'_>) -> bool {
    let (in_commas, mut last) = (node.takes_commas(), None);
    node.children.iter().all(|child| match (child, last.replace(child)) {
        (Item::Node(group), before) => {
            let is_parted = match before {
                Some(Item::Node(_)) => !in_commas && group.first().gap.is_line(),
                _ => true,
            };
            let has_sign = matches!(&group.children[..], [Item::Token(Token { kind: Operator, text, .. }), _, ..] if text.starts_with(['+', '-', '.']));
            group.kind == Group && is_parted && !has_sign && !group.starts_with_bar()
        }
        (Item::Token(comma), Some(Item::Node(before))) if comma.kind == Comma => {
            let ends_plainly = |last: &Item<'_>| last.kind().is_atom() || matches!(last, Item::Node(inner) if inner.children.last().is_some_and(|end| end.kind().is_closer()));
            in_commas && !comma.gap.is_line() && before.children.last().is_some_and(ends_plainly)
        }
        (Item::Token(mark), before) => {
            mark.kind.is_closer() && std::ptr::eq(child, &node.children[node.children.len() - 1]) || before.is_none() && (mark.kind.is_opener() || matches!(mark.kind, Colon | Bar))
        }
    })
}

pub(super) fn separate(node: &mut Node<'_>, rules: Rules, is_armored: bool) {
    let (in_commas, lines_will_do) =
        (node.takes_commas(), node.kind == AtArguments || !node.takes_commas());
    lift_over_comments(node);
    if !rules.is_proposal() {
        node.nodes_mut().for_each(part_leading_sign);
    }
    if in_commas && !is_armored && !rules.is_proposal() {
        join_odd_groups(node);
    }
    if !in_commas && !is_armored {
        mark_first_bar(node, rules);
    }
    let mut missing = Vec::new();
    let (mut previous, mut separator, mut has_break) = (None::<usize>, None, false);
    let mut idle = Vec::new();
    for index in 0..node.children.len() {
        let child = &node.children[index];
        let kind = child.kind();
        has_break |= child.gap().is_line()
            || kind == LineComment
            || kind == BlockComment && child.spans_lines();
        match kind {
            Comma | Semicolon | Error => separator = Some(index),
            Group | Splice => {
                if let Some(before) = previous {
                    let is_open = rules.is_open_ended(&node.children[before]);
                    let has_break = has_break && !is_armored;
                    if !in_commas
                        && !is_armored
                        && !has_break
                        && (is_open || node.children[before].kind() == Splice)
                    {
                        idle.extend(separator.filter(|&at| node.children[at].kind() == Semicolon));
                        node.children[index].gap_mut().break_line();
                    } else if has_break
                        && !in_commas
                        && separator.is_some()
                        && (is_open || has_backslash(&node.children[before]))
                    {
                        // Here a `;` could end another block than the line end does.
                        let is_idle = |&at: &usize| {
                            node.children[at].kind() == Semicolon
                                && !node.children[at].gap().is_line()
                        };
                        idle.extend(separator.filter(is_idle));
                    } else if separator.is_none() && kind != Splice && !(has_break && lines_will_do)
                    {
                        missing.push((
                            before,
                            if in_commas { Comma } else { Semicolon },
                            Gap::NONE,
                        ));
                    }
                }
                // After a `,` that starts a line, the group has to line up with the others.
                if separator.is_some_and(|at| {
                    node.children[at].kind() == Comma && node.children[at].gap().is_line()
                }) && !is_armored
                {
                    node.children[index].gap_mut().break_line();
                }
                (previous, separator, has_break) = (Some(index), None, false);
            }
            _ => {}
        }
    }
    if !idle.is_empty() {
        let mut indices = 0..;
        node.children
            .retain(|_| indices.next().is_some_and(|index| idle.binary_search(&index).is_err()));
        missing.iter_mut().for_each(|mark| mark.0 -= idle.partition_point(|&at| at < mark.0));
    }
    insert_after(node, missing);
    if !in_commas && rules.is_proposal() {
        mark_later_bars(node);
    }
}

fn has_backslash(item: &Item<'_>) -> bool {
    item.as_node().map_or(item.kind() == Backslash, |node| node.children.iter().any(has_backslash))
}

/// Puts a `,` between each two groups that have no separator.
pub(crate) fn add_commas(node: &mut Node<'_>) {
    let code = node.children.iter().enumerate().filter(|(_, child)| !child.kind().is_trivia());
    let pairs = code
        .clone()
        .zip(code.skip(1))
        .filter(|(first, second)| first.1.kind() == Group && second.1.kind() == Group);
    let missing = pairs.map(|((index, _), _)| (index, Comma, Gap::NONE)).collect();
    insert_after(node, missing);
}

/// Directly after a splice, `-1` is an operator and a number. After a separator or a line end it would be one.
fn part_leading_sign(group: &mut Node<'_>) {
    if let [Item::Token(sign), Item::Token(digits), ..] = &mut group.children[..]
        && sign.kind == Operator
        && digits.gap.is_empty()
        && matches!(&*sign.text, "+" | "-" | "." | "+." | "-.")
        && digits.text.starts_with(|c: char| c.is_ascii_digit())
    {
        digits.gap = Gap::SPACE;
    }
}

/// Moves each separator back past the comments that would otherwise make it start a line.
fn lift_over_comments(node: &mut Node<'_>) {
    let is_separator =
        |child: &Item<'_>| matches!(child.kind(), Comma | Semicolon) && !child.gap().is_line();
    if !(0..node.children.len()).any(|index| {
        is_separator(&node.children[index]) && ends_in_comment_lines(&node.children[..index])
    }) {
        return;
    }
    for child in std::mem::take(&mut node.children) {
        let comments = if is_separator(&child) && ends_in_comment_lines(&node.children) {
            node.take_trailing_comments()
        } else {
            Vec::new()
        };
        node.children.push(child);
        node.children.extend(comments);
    }
}
