mod modern;

use shrub_group::{Bracket, Term, TermKind};
use shrub_layout::Node;
use shrub_syntax::SyntaxKind::*;

use super::lists;
use crate::dialect::{Ancestor, Breaks, Dialect};

pub(super) struct Sapling;

impl Dialect for Sapling {
    /// Within a line, only the spaces that would set a column are the style's.
    fn spaces_before(&self, node: &Node<'_>, index: usize) -> Option<u32> {
        let (previous, child) = (&node.children[index - 1], &node.children[index]);
        let is_padding = || {
            let mut later = node.children[2..].iter();
            node.kind != Braces || later.any(|later| later.gap().is_line() || later.spans_lines())
        };
        let touching = Some(child.first().kind).filter(|_| child.gap().is_empty());
        match (previous.kind(), child.kind()) {
            _ if child.gap().is_line() => Some(0),
            (_, LineComment) => None,
            // `::`, `:=` and `|>` are two tokens, but were meant to look like one.
            (Colon, _) if touching == Some(Colon) => None,
            (Colon | Bar, _) if touching == Some(Operator) => None,
            (Colon | Bar, _) => Some(1),
            (opener, closer) if (opener.is_opener() || closer.is_closer()) && is_padding() => {
                Some(0)
            }
            _ => None,
        }
    }

    /// After a `:`, between groups in a bracket, and directly in `()` or `[]` before an operator.
    fn breaks(&self, node: &Node<'_>, parent: &Node<'_>) -> Option<Breaks> {
        Some(match (node.kind, parent.kind) {
            (Block, _) => Breaks::Each(node.position_of(Group).into_iter().collect()),
            (Alternatives, _) => Breaks::Each(
                (1..node.children.len())
                    .filter(|&at| node.children[at].kind() == Alternative)
                    .collect(),
            ),
            (Parens | Brackets | Braces, _) => lists::between_groups(node),
            (Group, Parens | Brackets) => Breaks::Filled(lists::loosest_operators(node), 0),
            _ => return None,
        })
    }

    fn has_shape(&self, term: &Term) -> bool {
        !matches!(term.kind, TermKind::Bracketed(Bracket::Quotes, _))
    }

    fn ancestor(&self) -> Option<&dyn Ancestor> {
        Some(self)
    }
}
