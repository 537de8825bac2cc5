//! Numbers, which have signs and exponents today and had neither before.
//!
//! ```text
//! f(-1, n -1)    →    f(-1, n - 1)
//! ```

use std::collections::BTreeSet;

use shrub_group::{Atom, Group, Term, TermKind};
use shrub_layout::{Item, Node};
use shrub_syntax::SyntaxKind::Number;
use shrub_syntax::{Document, TextSize};

use crate::Obstacle;

#[derive(Default)]
pub(super) struct Numbers {
    /// Where a `-` has become the sign of a number.
    signs: BTreeSet<TextSize>,
    pub(super) obstacles: Vec<Obstacle>,
}

impl Numbers {
    pub(super) fn translate_groups(&mut self, groups: &mut [Group], document: &Document) {
        for group in groups {
            for mut term in std::mem::take(&mut group.terms) {
                match &mut term.kind {
                    TermKind::Bracketed(_, inner) | TermKind::Block(inner) => {
                        self.translate_groups(inner, document)
                    }
                    TermKind::Alternatives(all) => all
                        .iter_mut()
                        .for_each(|one| self.translate_groups(&mut one.groups, document)),
                    _ if term.touches_previous => self.join(&mut group.terms, &mut term, document),
                    _ => {}
                }
                group.terms.push(term);
            }
        }
    }

    /// `term` touches the last of `earlier`.
    fn join(&mut self, earlier: &mut Vec<Term>, term: &mut Term, document: &Document) {
        let Some((last, before)) = earlier.split_last() else { return };
        let Some(both) = last.range.zip(term.range).map(|(last, own)| last.cover(own)) else {
            return;
        };
        let text = &document.text()[both];
        let is_operator = |term: &Term| matches!(term.as_atom(), Some(Atom::Operator(_)));
        match (last.as_atom(), term.as_atom()) {
            (Some(Atom::Exact(_) | Atom::Float(_)), Some(Atom::Identifier(_))) => {
                let message = format!(
                    "`{text}` is a number and then a name here, which `shrubbery` would not read so; put a space between them, or write the number out"
                );
                self.obstacles.push(Obstacle { range: Some(both), message });
            }
            (Some(Atom::Operator(sign)), Some(Atom::Exact(_) | Atom::Float(_)))
                if sign == "-"
                    && before.last().is_none_or(is_operator)
                    && let Some(negative) = Atom::from_number(text) =>
            {
                self.signs.insert(both.start());
                (term.kind, term.range) = (TermKind::Atom(negative), Some(both));
                earlier.pop();
            }
            _ => {}
        }
    }

    /// Makes the same changes to a draft.
    pub(super) fn translate_draft(&self, node: &mut Node<'_>) {
        node.nodes_mut().for_each(|inner| self.translate_draft(inner));
        node.children.dedup_by(|digits, earlier| match earlier {
            Item::Token(sign)
                if sign.kind != Number
                    && sign.origin.is_some_and(|at| self.signs.contains(&at)) =>
            {
                (sign.kind, sign.text) = (Number, format!("-{}", digits.first().text).into());
                true
            }
            _ => false,
        });
    }
}
