//! The 2019 rule that a `:` around nothing but a block adds no block of its own.

use shrub_syntax::SyntaxKind::{Alternatives, Colon};
use shrub_syntax::green::Node;

use super::first_kind;
use crate::{Group, Term, TermKind};

fn only_term(groups: &mut [Group]) -> Option<&mut TermKind> {
    let [Group { terms, .. }] = groups else { return None };
    let [Term { kind, .. }] = &mut terms[..] else { return None };
    Some(kind)
}

/// The block `node`, whose content is `groups`.
pub(super) fn block(node: Node<'_>, mut groups: Vec<Group>) -> TermKind {
    let has_colon = first_kind(node) == Some(Colon);
    // Braces are the block that bars directly inside them make up.
    let holds_bars = node.child_nodes().next().and_then(first_kind) == Some(Alternatives);
    match only_term(&mut groups) {
        Some(TermKind::Block(inner)) if has_colon => TermKind::Block(std::mem::take(inner)),
        Some(TermKind::Alternatives(inner)) if has_colon || holds_bars => {
            TermKind::Alternatives(std::mem::take(inner))
        }
        _ => TermKind::Block(groups),
    }
}

/// The content of an alternative, whose `|` implies a `:`.
pub(super) fn alternative(mut groups: Vec<Group>) -> Vec<Group> {
    match only_term(&mut groups) {
        Some(TermKind::Block(inner)) => std::mem::take(inner),
        _ => groups,
    }
}
