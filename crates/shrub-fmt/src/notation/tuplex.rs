use shrub_layout::Node;
use shrub_syntax::SyntaxKind::*;

use crate::dialect::Dialect;

pub(super) struct Tuplex;

impl Dialect for Tuplex {
    /// A line that continues a statement or an argument keeps its distance from the start of that.
    fn spaces_before(&self, node: &Node<'_>, index: usize) -> Option<u32> {
        let starts_suite = || {
            let code = node.children[index..].iter().find(|child| !child.kind().is_trivia());
            code.is_some_and(|term| term.kind() == Block && term.first().kind != Colon)
        };
        (node.children[index].gap().is_line() && (node.kind != Group || starts_suite()))
            .then_some(0)
    }

    fn has_one_unit(&self) -> bool {
        true
    }
}
