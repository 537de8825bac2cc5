//! Sees to it that something separates each two groups of a sequence.

use shrub_syntax::SyntaxKind::*;

use super::insert_after;
use crate::{Gap, Item, Node, Rules};

pub(super) fn separate(node: &mut Node<'_>, rules: Rules, is_armored: bool) {
    let (in_commas, lines_will_do) = (node.takes_commas(), node.kind == AtArguments || !node.takes_commas());
    let mut missing = Vec::new();
    let (mut previous, mut separator, mut has_break) = (None::<usize>, None, false);
    let (mut idle, mut first) = (Vec::new(), None);
    let starts_with_bar = |group: &Item<'_>| group.first().kind == Bar;
    for index in 0..node.children.len() {
        let child = &node.children[index];
        let kind = child.kind();
        has_break |=
            child.gap().is_line() || kind == LineComment || kind == BlockComment && child.spans_lines();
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
                    } else if separator.is_none() && kind != Splice && !(has_break && lines_will_do) {
                        missing.push((before, if in_commas { Comma } else { Semicolon }, Gap::NONE));
                    }
                }
                // A `|` counts as half a column out of line with other groups, so it cannot start a line among them.
                let is_odd = |first: usize| {
                    starts_with_bar(&node.children[first]) != starts_with_bar(&node.children[index])
                };
                if in_commas && !is_armored && !rules.is_proposal() && is_odd(*first.get_or_insert(index)) {
                    *node.children[index].gap_mut() = Gap::SPACE;
                }
                // After a `,` that starts a line, the group has to line up with the others.
                if separator
                    .is_some_and(|at| node.children[at].kind() == Comma && node.children[at].gap().is_line())
                    && !is_armored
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
        node.children.retain(|_| indices.next().is_some_and(|index| idle.binary_search(&index).is_err()));
        missing.iter_mut().for_each(|mark| mark.0 -= idle.partition_point(|&at| at < mark.0));
    }
    insert_after(node, missing);
}
