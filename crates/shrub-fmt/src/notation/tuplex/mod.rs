mod atoms;
mod suites;

use shrub_group::{Atom, Bracket, Term, TermKind};
use shrub_layout::{Gap, Item, Node, Token};
use shrub_syntax::SyntaxKind::*;

use super::lists;
use crate::Layout;
use crate::dialect::{Breaks, Dialect, Part};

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

    /// Lines mean nothing in brackets. Their content first goes under the opener's line, and then apart.
    fn breaks(&self, node: &Node<'_>, parent: &Node<'_>) -> Option<Breaks> {
        match (node.kind, parent.kind) {
            (Parens | Brackets | Braces, _) => {
                let first = node.position_of(Group)?;
                let is_lone_atom =
                    node.nodes().count() == 1 && node.nodes().all(|only| only.children.len() == 1);
                if node.children[first].gap().is_line() || node.spans_lines() {
                    Some(lists::between_groups(node))
                } else {
                    (!is_lone_atom).then(|| Breaks::Each(vec![first, node.children.len() - 1]))
                }
            }
            (Group, Parens | Brackets | Braces) => {
                Some(Breaks::Filled(lists::loosest_operators(node), 4))
            }
            _ => None,
        }
    }

    fn layouts(&self) -> &'static [Layout] {
        &[Layout::Indented, Layout::Braces]
    }

    fn converts_parts(&self) -> bool {
        false
    }

    /// An indented suite is a block, and the other kind is `:` and braces.
    fn layouts_share_tree(&self) -> bool {
        false
    }

    fn convert(&self, file: Part<'_, '_>, layout: Layout) {
        if layout == Layout::Braces {
            suites::add_braces(file.holder);
        } else {
            suites::remove_braces(file.holder);
        }
    }

    fn spellings(&self, atom: &Atom) -> Vec<std::string::String> {
        atoms::spellings(atom)
    }

    fn has_shape(&self, term: &Term) -> bool {
        !matches!(term.kind, TermKind::Bracketed(Bracket::Quotes, _) | TermKind::Alternatives(_))
    }

    /// A suite starts a line and has a statement, if only a `;`. One also parts the statements that a line
    /// end would not.
    fn arrange(&self, node: &mut Node<'_>) {
        node.nodes_mut().for_each(|inner| self.arrange(inner));
        if node.kind == Block {
            match node.children.get_mut(1) {
                Some(first) => *first.gap_mut() = Gap::LINE,
                None => node.children.push(Item::mark(Semicolon, Gap::LINE)),
            }
        }
        for mut child in std::mem::take(&mut node.children) {
            let is_statement = matches!(node.kind, Root | Block) && child.kind() == Group;
            if is_statement && child.first().text == ":" {
                node.children
                    .push(Item::mark(Semicolon, std::mem::replace(child.gap_mut(), Gap::SPACE)));
            } else if node
                .children
                .last()
                .is_some_and(|last| last.kind() == Operator && last.first().text == "%")
                && child.as_node().is_none()
            {
                // `% d` would be one format specifier.
                node.children.push(Token::new(BlockComment, "/**/", Gap::NONE).into());
            }
            let is_open = is_statement && child.as_node().is_some_and(suites::outlasts_its_line);
            node.children.push(child);
            node.children.extend(is_open.then(|| Item::mark(Semicolon, Gap::NONE)));
        }
    }

    fn has_one_unit(&self) -> bool {
        true
    }
}
