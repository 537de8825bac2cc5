//! Puts each comment in the sequence that it belongs to. The lossless tree has it after every node that has
//! ended.

use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::*;

use crate::{Item, Node, Rules, Token};

/// Adds `comment`, which `text_after` follows, to `children` or to a block at the end of them.
pub(super) fn place<'a>(
    children: &mut Vec<Item<'a>>,
    comment: Token<'a>,
    text_after: &str,
    rules: Rules,
) {
    let rest = text_after.trim_start_matches([' ', '\t']);
    let ends_line = rest.is_empty() || rest.starts_with(['\n', '\r']) || rest.starts_with("//");
    // In Sapling, a blank line has ended every block.
    let is_outside = rules.notation == Notation::Sapling && comment.gap.breaks > 1;
    if ends_line && !is_outside {
        place_deepest(children, comment)
    } else {
        children.push(comment.into())
    }
}

fn place_deepest<'a>(children: &mut Vec<Item<'a>>, comment: Token<'a>) {
    match children.last_mut() {
        Some(Item::Node(last)) if wants(last, &comment) => {
            place_deepest(&mut last.children, comment)
        }
        _ => children.push(comment.into()),
    }
}

/// Whether `comment` belongs in a sequence at the open end of `node`.
fn wants(node: &Node<'_>, comment: &Token<'_>) -> bool {
    let last = || node.children.last().and_then(Item::as_node);
    let is_trailing = !comment.gap.is_line();
    match node.kind {
        // It follows the comment that it carries on.
        _ if comment.gap.continues_comment => ends_in_comment(node),
        // A trailing comment belongs to the outermost group that starts on its line.
        Group | Alternative if is_trailing && node.first().line == comment.line => false,
        Group => last().is_some_and(|last| wants(last, comment)),
        Alternatives => is_trailing || last().is_some_and(|last| wants(last, comment)),
        NakedList => {
            !is_trailing
                && node.first().column < comment.column
                && node.last_code().is_some_and(|last| last.kind() == Group)
        }
        Block | Alternative if !node.is_delimited() => node
            .nodes()
            .next()
            .is_some_and(|first| is_trailing || first.first().column <= comment.column),
        _ => false,
    }
}

fn ends_in_comment(node: &Node<'_>) -> bool {
    match node.children.last() {
        Some(Item::Node(last)) => ends_in_comment(last),
        last => last.is_some_and(|last| last.kind().is_comment()),
    }
}
