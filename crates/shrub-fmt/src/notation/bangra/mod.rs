mod atoms;
mod lists;

use shrub_group::{Atom, Bracket, Term, TermKind};
use shrub_layout::{Gap, Item, Node};
use shrub_syntax::SyntaxKind::*;

use crate::Layout;
use crate::dialect::{Breaks, Dialect, Part};

pub(super) struct Bangra;

impl Dialect for Bangra {
    /// `( a ) ;` becomes `(a);`.
    fn spaces_before(&self, node: &Node<'_>, index: usize) -> Option<u32> {
        let (previous, child) = (node.children[index - 1].kind(), &node.children[index]);
        let is_padding = previous.is_opener() && child.kind() != LineComment
            || child.kind().is_closer()
            || child.kind() == Semicolon;
        (child.gap().is_line() || is_padding).then_some(0)
    }

    /// Before any later item, unless a `;` or a `\` has made more of the list than its lines show.
    fn breaks(&self, node: &Node<'_>, list: &Node<'_>) -> Option<Breaks> {
        let is_naked = list.kind == NakedList;
        // In `a; b⏎\;`, the last `;` makes one list of all that starts on the line above it.
        let starts_with_list = node.children.first().is_some_and(|it| it.kind() == NakedList);
        if is_naked && starts_with_list && list.position_of(Semicolon).is_some() {
            return Some(Breaks::Nowhere);
        }
        let is_plain = |member: &Item<'_>| match member {
            Item::Node(inner) if inner.kind == NakedList => {
                is_naked && member.gap().is_line() && inner.position_of(Semicolon).is_none()
            }
            _ => is_naked || member.kind() != Backslash,
        };
        if node.kind != Group
            || list.position_of(Semicolon).is_some()
            || !node.children.iter().all(is_plain)
        {
            return None;
        }
        let is_item = |at: usize| !node.children[at].kind().is_trivia();
        let places = (1..node.children.len()).filter(|&at| is_item(at - 1) && is_item(at));
        let indent = match (is_naked, node.first().gap.is_line()) {
            // A step, then `\ `.
            (true, _) => 6,
            (false, false) => 3,
            (false, true) => 0,
        };
        Some(Breaks::Filled(places.collect(), indent))
    }

    fn mark_breaks(&self, root: &mut Node<'_>) {
        lists::splice_new_lines(root);
    }

    fn spellings(&self, atom: &Atom) -> Vec<std::string::String> {
        atoms::spellings(atom)
    }

    /// A list has its items in one group.
    fn has_shape(&self, term: &Term) -> bool {
        matches!(&term.kind, TermKind::Bracketed(bracket, groups) if *bracket != Bracket::Quotes && groups.len() <= 1)
    }

    /// Each list in the file's own gets a line.
    fn arrange(&self, root: &mut Node<'_>) {
        lists::shield_slashes(root);
        root.each_token(&mut |token| {
            if !token.kind.is_closer() {
                token.gap = Gap::SPACE;
            }
        });
        *root.children[0].gap_mut() = Gap::NONE;
        let file = root.nodes_mut().flat_map(Node::nodes_mut).flat_map(Node::nodes_mut);
        for list in
            file.flat_map(|items| &mut items.children[1..]).filter(|item| item.kind() == Parens)
        {
            list.gap_mut().break_line();
        }
        lists::uncoat_all(root);
    }

    fn layouts(&self) -> &'static [Layout] {
        &[Layout::Coated, Layout::Naked]
    }

    fn converts_parts(&self) -> bool {
        false
    }

    fn convert(&self, file: Part<'_, '_>, layout: Layout) {
        lists::coat_all(file.holder);
        if layout == Layout::Naked {
            lists::uncoat_all(file.holder);
        }
    }
}
