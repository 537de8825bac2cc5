//! From `«»`, or in the 2019 notation from `{}`, to indentation.

use std::ops::Range;

use shrub_layout::{Gap, Item, Node, Rules};
use shrub_syntax::SyntaxKind::*;

use crate::tidy::marks;

pub(super) fn convert(holder: &mut Node<'_>, chosen: Range<usize>, rules: Rules) {
    let after = holder.children.split_off(chosen.end);
    let mut part = Node::new(holder.kind, holder.children.split_off(chosen.start));
    visit(&mut part, rules, false);
    holder.children.extend(part.children.into_iter().chain(after));
}

/// `was_armored` says whether lines meant nothing in `node`.
fn visit(node: &mut Node<'_>, rules: Rules, was_armored: bool) {
    node.touched = true;
    let is_armor = node.kind != Splice && node.is_armor();
    // In `a:« b; | c »`, only the armor gives the alternatives to `a`.
    if is_armor && (!node.has_groups() || node.nodes().any(Node::starts_with_bar)) {
        return;
    }
    let last_term = node
        .children
        .iter()
        .rposition(|child| !child.kind().is_trivia())
        .filter(|_| node.kind == Group);
    for (index, child) in node.children.iter_mut().enumerate() {
        let Some(inner) = child.as_node_mut() else { continue };
        visit(inner, rules, was_armored || is_armor || inner.kind == Splice);
        // Around nothing but another block, a `:` would dissolve.
        let is_needed = || inner.only_term().is_some_and(|only| only.kind == Block);
        if rules.is_proposal()
            && inner.kind == Block
            && inner.is_delimited()
            && Some(index) == last_term
            && !is_needed()
        {
            open_braces(inner);
        }
    }
    if node.kind == Group && was_armored {
        join_lines(node, rules);
    }
    unwrap_splices(node);
    if is_armor {
        strip_delimiters(node);
    }
}

pub(super) fn open_braces(block: &mut Node<'_>) {
    let gap = block.first().gap;
    block.children.insert(0, Item::mark(Colon, gap));
    *block.children[1].gap_mut() = Gap::NONE;
    strip_delimiters(block);
}

/// Removes the opener and the closer, and gives each of several groups a line.
fn strip_delimiters(node: &mut Node<'_>) {
    let keep: Vec<_> = node
        .children
        .iter()
        .map(|child| !child.kind().is_opener() && !child.kind().is_closer())
        .collect();
    node.children
        .iter_mut()
        .filter(|child| child.kind().is_opener() || child.kind().is_closer())
        .for_each(|mark| *mark.gap_mut() = Gap::NONE);
    marks::remove(node, &keep);
    if node.nodes().count() > 1 {
        let stays_inline = usize::from(node.kind == Alternative);
        node.nodes_mut()
            .skip(stays_inline)
            .for_each(|group| group.children[0].gap_mut().break_line());
    }
}

fn unwrap_splices(node: &mut Node<'_>) {
    if !node.nodes().any(|inner| inner.kind == Splice) {
        return;
    }
    let in_commas = node.takes_commas();
    for child in std::mem::take(&mut node.children) {
        match child {
            Item::Node(mut splice) if splice.kind == Splice => {
                let keep: Vec<_> = splice
                    .children
                    .iter()
                    .map(|part| part.as_node().is_some() || part.kind().is_comment())
                    .collect();
                marks::remove(&mut splice, &keep);
                splice
                    .nodes_mut()
                    .skip(1)
                    .filter(|_| !in_commas)
                    .for_each(|group| group.children[0].gap_mut().break_line());
                node.children.extend(splice.children);
            }
            other => node.children.push(other),
        }
    }
}

/// In armor a group may go on to a new line anywhere. Outside, that takes a `\`, so it is joined if it can be.
fn join_lines(group: &mut Node<'_>, rules: Rules) {
    for index in 1..group.children.len() {
        let (previous, child) = (group.children[index - 1].kind(), &mut group.children[index]);
        let may_lead = child.kind() == Alternatives
            || rules.continues_group(child.first(), false)
            || child.kind().is_comment();
        if child.gap().is_line() && !may_lead && !previous.is_comment() && previous != GroupComment
        {
            *child.gap_mut() = Gap::SPACE;
        }
    }
}
