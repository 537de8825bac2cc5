//! Makes the breaks that the solver chose, and gives the lines under them the anchors that it assumed.

use shrub_layout::{Hang, Item, Node};
use shrub_syntax::SyntaxKind::*;

use super::piece::Break;
use crate::format::Formatting;
use crate::tidy::part_header_from_body;

/// `all` are in order.
pub(super) fn breaks(root: &mut Node<'_>, mut all: &[Break], formatting: &Formatting<'_>) {
    in_node(root, &mut all, Hang::Group(0), formatting);
}

/// Takes the breaks in `node` from `pending`. A bracket that gets one after its opener hangs from `hang`.
fn in_node(node: &mut Node<'_>, pending: &mut &[Break], hang: Hang, formatting: &Formatting<'_>) {
    let (kind, first_group) =
        (node.kind, node.children.iter().position(|child| child.as_node().is_some()));
    let is_delimited = node.is_delimited();
    let was_continued = kind == Group
        && node.children[1..].iter().any(|term| term.kind() == Operator && term.gap().is_line());
    let (mut is_continued, mut first_new) = (false, None);
    for index in 0..node.children.len() {
        let child = &mut node.children[index];
        if let Some(new) =
            pending.first().filter(|new| new.token == child.first().offset && child.kind() != End)
        {
            child.gap_mut().break_line();
            match child {
                Item::Node(bars) if bars.kind == Alternatives => {
                    bars.hang = new.under_term.map_or(Hang::Group(0), Hang::Term)
                }
                _ if kind == Group => first_new = first_new.or(Some(index)),
                _ if Some(index) == first_group && is_delimited => node.hang = hang,
                _ if Some(index) == first_group && kind == Block => node.hang = Hang::Continuation,
                _ => {}
            }
            *pending = &pending[1..];
        }
        let child = &mut node.children[index];
        is_continued |= index > 0 && child.gap().is_line() && !child.kind().is_trivia();
        let has_break = pending.first().is_some_and(|new| new.token <= child.last().offset);
        if let Some(inner) = child.as_node_mut().filter(|_| has_break) {
            let hang = match kind {
                AtForm => hang,
                AtText => Hang::Margin,
                Group if is_continued => Hang::Margin,
                _ => Hang::Group(0),
            };
            in_node(inner, pending, hang, formatting);
        }
    }
    node.touched = true;
    if kind == Group {
        if let Some(first) = first_new {
            // A body stays where its author put it against the lines that continue its header.
            let end = node
                .position_of(Block)
                .filter(|&at| was_continued && first < at)
                .unwrap_or(node.children.len());
            hang_from_own_lines(&mut node.children[first..end]);
        }
        part_header_from_body(node, formatting);
    }
}

/// For terms that are on the later lines of their group.
pub(crate) fn hang_from_own_lines(terms: &mut [Item<'_>]) {
    for term in terms
        .iter_mut()
        .filter_map(Item::as_node_mut)
        .filter(|term| matches!(term.hang, Hang::Group(_)))
    {
        match term.kind {
            Block if !term.is_delimited() => term.hang = Hang::Continuation,
            AtForm => term
                .nodes_mut()
                .filter(|part| part.kind == AtArguments)
                .for_each(|part| part.hang = Hang::Margin),
            _ if term.is_delimited() => term.hang = Hang::Margin,
            _ => {}
        }
    }
}
