//! Bangra has no operators, so `$x` and `...` are symbols there. They are read as the terms of a hole.

use shrub_group::{Atom, Group, TermKind};
use shrub_syntax::Document;
use shrub_syntax::SyntaxKind::{NakedList, Semicolon};

use super::dialect::{Dialect, Frame, Idioms};
use super::holes::split_holes;

pub(super) struct Bangra;

impl Dialect for Bangra {
    fn read_fragment(&self, document: &Document, groups: &mut Vec<Group>) -> Option<Frame> {
        // Only a file with no items has a value that is nowhere.
        groups.retain(|group| group.range.is_some());
        groups.iter_mut().for_each(mark_operators);
        split_holes(groups, &|name, _| name.starts_with('$'));
        let value = document.root().child_nodes().flat_map(|group| group.child_nodes()).next();
        let is_open = value.is_some_and(|list| {
            list.kind() == NakedList && list.children().all(|child| child.kind() != Semicolon)
        });
        is_open.then_some(Frame::File)
    }

    fn escaped(&self, name: &str) -> Atom {
        Atom::Identifier(name.into())
    }

    fn idioms(&self) -> Idioms {
        Idioms { hole_is_one_term: true, ..Idioms::NONE }
    }

    fn has_escapes_in_names(&self) -> bool {
        true
    }

    /// A `///` comments out the list that it heads, and no other.
    fn has_group_comments(&self) -> bool {
        false
    }
}

fn mark_operators(group: &mut Group) {
    for term in &mut group.terms {
        match &mut term.kind {
            TermKind::Bracketed(_, inner) => inner.iter_mut().for_each(mark_operators),
            TermKind::Atom(Atom::Identifier(name)) if name == "..." || name == "$" => {
                term.kind = TermKind::Atom(Atom::Operator(name.clone()));
            }
            _ => {}
        }
    }
}
