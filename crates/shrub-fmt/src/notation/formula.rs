//! Formulas. The spaces around their operators come from the table, in `operators.rs`.

use shrub_group::{Bracket, Term, TermKind};
use shrub_layout::{Gap, Node};
use shrub_syntax::SyntaxKind::*;

use super::lists;
use crate::dialect::{Breaks, Dialect};

pub(super) struct Formula;

impl Dialect for Formula {
    fn spaces_before(&self, node: &Node<'_>, index: usize) -> Option<u32> {
        let (previous, child) = (node.children[index - 1].kind(), &node.children[index]);
        match (previous, child.kind()) {
            _ if child.gap().is_line() => Some(0),
            (_, LineComment | BlockComment) | (BlockComment | ByteOrderMark, _) => None,
            (OpenParen | OpenBracket, _) | (_, CloseParen | CloseBracket | Comma) => Some(0),
            (Comma | OpenBrace, _) | (_, Braces | CloseBrace) => Some(1),
            // `f(x)` is a call, and `f (x)` is not.
            _ => Some(u32::from(!child.gap().is_empty())),
        }
    }

    /// A line that ends in an operator always goes on.
    fn breaks(&self, node: &Node<'_>, _: &Node<'_>) -> Option<Breaks> {
        match node.kind {
            Parens | Brackets => Some(lists::between_groups(node)),
            Group => {
                let operands = lists::loosest_operators(node).into_iter().map(|at| at + 1);
                let is_free = |&at: &usize| !node.children[at].kind().is_trivia();
                Some(Breaks::Filled(operands.filter(is_free).collect(), 2))
            }
            _ => None,
        }
    }

    fn has_operators(&self) -> bool {
        true
    }

    fn has_shape(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Bracketed(bracket, _) => *bracket != Bracket::Quotes,
            TermKind::Block(entries) => !entries.is_empty(),
            _ => false,
        }
    }

    /// A stack has no `:` of its own. Each entry starts a line, and so does what follows the last.
    fn arrange(&self, node: &mut Node<'_>) {
        node.nodes_mut().for_each(|inner| self.arrange(inner));
        node.children.retain(|child| child.kind() != Colon);
        let kind =
            |node: &Node<'_>, at: Option<usize>| node.children.get(at?).map(|child| child.kind());
        let mut has_stack = false;
        for at in 0..node.children.len() {
            let (before, after) = (kind(node, at.checked_sub(1)), kind(node, Some(at + 1)));
            let is_entry = node.children[at].kind() == Group
                && (node.kind == Block || before == Some(Group) || after == Some(Group));
            has_stack |= is_entry;
            if is_entry
                || before == Some(Block)
                || has_stack && node.children[at].kind().is_closer()
            {
                *node.children[at].gap_mut() = Gap::LINE;
            }
        }
    }
}
