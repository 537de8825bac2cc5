//! Puts each comment in the sequence that it belongs to. The lossless tree has it after every node
//! that has ended.
//!
//! ```text
//! fun grow():
//!   water() // goes beside its owner, `water()`
//!   // goes in the block that it is indented to
//! // stays outside
//! ```

use shrub_syntax::SyntaxKind::*;
use shrub_syntax::green;
use shrub_syntax::view::comments::trailing_owner;

use super::Reader;
use crate::tree::{Item, Node, Token};

impl<'a> Reader<'a, '_> {
    /// Adds `comment` to `children`, or to a block at the end of them. `above` is the last node among
    /// them, and `later` are the siblings after the comment.
    pub(super) fn place_comment(
        &self,
        mut children: &mut Vec<Item<'a>>,
        mut comment: Token<'a>,
        above: Option<green::Node<'_>>,
        later: impl Iterator<Item = green::Element<'a>>,
    ) {
        let mut after = later.map(green::Element::kind).take(MOST_ON_A_LINE);
        let next = after.find(|kind| !matches!(kind, Space | BlockComment));
        let ends_line = matches!(next, None | Some(LineBreak | LineComment));
        // One that code follows is about that code, and sets its column.
        comment.gap.continues_comment &= ends_line;
        let is_outside = comment.gap.breaks > 1 && self.rules.blank_line_ends_blocks();
        let has_own_line = comment.gap.is_line() && !comment.gap.continues_comment;
        let follows_code = !comment.gap.is_line() && matches!(children.last(), Some(Item::Node(_)));
        let owner = above.filter(|_| follows_code).and_then(trailing_owner);
        let goes_in = |node: &Node<'_>| match owner {
            _ if has_own_line => is_open_at(node, comment.column),
            // It follows the comment that it carries on.
            _ if node.children.last().is_some_and(Item::ends_in_comment) => true,
            Some(owner) => {
                (node.kind, node.origin) != (owner.kind(), Some(owner.range()))
                    && node.kind != NakedList
            }
            None => false,
        };
        // In Sapling, a later `|` and its groups can be left of the first `|`.
        let is_under_bar = |first: &Item<'_>| {
            has_own_line && first.kind() == Alternative && first.first().column == comment.column
        };
        if !ends_line || is_outside || children.first().is_some_and(is_under_bar) {
            return children.push(comment.into());
        }
        loop {
            // The comments that trail a block go in with one that closes it.
            let trailing = if has_own_line { trailing_comments(children) } else { 0 };
            let code = children.len() - trailing;
            if !children[..code].last().and_then(Item::as_node).is_some_and(goes_in) {
                break;
            }
            let comments = children.split_off(code);
            let Some(Item::Node(last)) = children.last_mut() else { return };
            children = &mut last.children;
            children.extend(comments);
        }
        children.push(comment.into());
    }
}

/// How far a line is searched for code after a comment.
const MOST_ON_A_LINE: usize = 64;

/// How many of `children` are comments on the line of their last code.
fn trailing_comments(children: &[Item<'_>]) -> usize {
    let is_trailing = |child: &&Item<'_>| {
        child.kind().is_comment() && (!child.gap().is_line() || child.gap().continues_comment)
    };
    children.iter().rev().take_while(is_trailing).count()
}

/// Whether a line in `column` would be in a sequence at the end of `node`.
fn is_open_at(node: &Node<'_>, column: u32) -> bool {
    match node.kind {
        Group | Alternatives => {
            let code = &node.children[..node.children.len() - trailing_comments(&node.children)];
            // After a string that spans lines, a block can be left of its group.
            let is_in = |last: &Node<'_>| column != node.first().column || has_level(last, column);
            code.last()
                .and_then(Item::as_node)
                .is_some_and(|last| is_open_at(last, column) && is_in(last))
        }
        NakedList => {
            // A later segment of `a; b` is not its own anchor.
            let first = node.first();
            (first.gap.is_line() || first.line == 0)
                && first.column < column
                && node.last_code().is_some_and(|last| last.kind() == Group)
        }
        Block | Alternative if !node.is_delimited() => {
            let level = first_member(node).map(|first| first.first().column);
            // After a comment that spans lines, the groups of an alternative can be left of its `|`.
            node.nodes().next().is_some()
                && (node.kind == Block || node.first().column < column || level == Some(column))
                && (level.is_some_and(|level| level <= column)
                    || node.nodes().next_back().is_some_and(|last| is_open_at(last, column)))
        }
        _ => false,
    }
}

/// Whether the members of `node`, or of a block at its end, start in `column`.
fn has_level(node: &Node<'_>, column: u32) -> bool {
    let is_open = |inner: &&Node<'_>| {
        matches!(inner.kind, Group | Block | Alternatives | Alternative) && !inner.is_delimited()
    };
    node.kind != Group && first_member(node).is_some_and(|first| first.first().column == column)
        || node
            .last_code()
            .and_then(Item::as_node)
            .filter(is_open)
            .is_some_and(|last| has_level(last, column))
}

/// The child that sets the column of the sequence in `node`.
fn first_member<'n, 'a>(node: &'n Node<'a>) -> Option<&'n Item<'a>> {
    node.children
        .iter()
        .find(|child| matches!(child.kind(), Group | Splice | Semicolon | Alternative))
}
