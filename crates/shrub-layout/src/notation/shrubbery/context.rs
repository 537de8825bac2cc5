//! Finds the code that is read rightly only beside the neighbours that it has. When those change, it
//! has to be mended although no edit has touched it.

use shrub_syntax::SyntaxKind::*;

use crate::rules::Within;
use crate::tree::{Guise, Item, Node};

/// Touches such children of `node`, which are `within` that kind of sequence.
pub(super) fn touch_dependent_children(node: &mut Node<'_>, within: Within) {
    for child in &mut node.children {
        // x:« a: b »        A block in armor ends only with the armor.
        let depends = within == Within::Armor && child.is_open_ended() || depends_on_place(child);
        let depends = depends && !child.is_left_alone();
        if let Some(child) = child.as_node_mut().filter(|child| depends && !child.touched) {
            child.touch_all();
        }
    }
}

/// Touches each node in `node` where only a column keeps some code out of the block before it, and a
/// name in that block is new. Returns whether there is one.
///
/// ```text
/// a:                x: a | b \
///     b \           c | d
/// c; d
/// ```
pub(super) fn touch_code_placed_by_column(node: &mut Node<'_>) -> bool {
    let code = node.children.iter().filter(|child| !child.kind().is_trivia());
    let is_placed_by_column = |(block, next): (&Item<'_>, &Item<'_>)| {
        let could_join = match next.kind() {
            Semicolon | Splice => true,
            Group => !next.gap().is_line(),
            Alternatives | Alternative => !next.gap().is_line() && block.has(Backslash),
            _ => false,
        };
        could_join && block.is_open_ended() && has_new_token(block)
    };
    let mut is_found = !node.is_armor() && code.clone().zip(code.skip(1)).any(is_placed_by_column);
    for inner in node.nodes_mut() {
        is_found |= touch_code_placed_by_column(inner);
    }
    node.touched |= is_found;
    is_found
}

fn has_new_token(item: &Item<'_>) -> bool {
    item.as_node().map_or(item.origin().is_none(), |node| node.children.iter().any(has_new_token))
}

fn depends_on_place(item: &Item<'_>) -> bool {
    let Some(node) = item.as_node() else { return false };
    match node.kind {
        // @f (a⏎b)
        Parens => !node.has_all_separators(),
        // (a):
        Block if !node.has_groups() => !node.is_delimited() && node.guise == Guise::Plain,
        // Which block the line after a `\` is in can go by the blocks around it.
        Group | Block | Alternatives | Alternative => {
            node.children.iter().any(|child| child.kind() == Backslash || depends_on_place(child))
        }
        _ => false,
    }
}
