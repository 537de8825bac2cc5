//! A template is code for the phase below, with escapes to its own.

use shrub_enforest::language::Context;
use shrub_enforest::names::Reach;
use shrub_group::{Group, Term, TermKind};

use super::Walker;
use super::place::Place;
use super::terms::{HOLE, escape_length, groups_in, range, span};
use crate::words::is_operator;

impl Walker<'_> {
    pub(super) fn template(&mut self, quotes: &Term, place: Place) {
        let (mut code, mut escapes) = (Vec::from_iter(groups_in(quotes).cloned()), Vec::new());
        make_holes(&mut code, &mut escapes);
        for escape in &escapes {
            self.run(self.naming.expression, escape, &mut place.afresh());
        }
        let mut inside = self.enter(range(quotes), place.afresh()).shifted(-1);
        inside.template = Some(inside.scope);
        self.reach = self.reach.max(Some(Reach::Nowhere));
        self.groups(Context::TOP, &code, inside);
    }
}

/// Moves each escape of `groups` to `escapes`, and leaves a hole for it. Drops each `...`.
fn make_holes(groups: &mut Vec<Group>, escapes: &mut Vec<Vec<Term>>) {
    for group in groups.iter_mut() {
        let mut terms = std::mem::take(&mut group.terms).into_iter();
        while let Some(mut term) = terms.next() {
            match &mut term.kind {
                TermKind::Bracketed(_, inner) | TermKind::Block(inner) => {
                    make_holes(inner, escapes)
                }
                TermKind::Alternatives(all) => {
                    all.iter_mut().for_each(|one| make_holes(&mut one.groups, escapes));
                }
                _ => {}
            }
            if is_operator(&term, "$")
                && let length @ 1.. = escape_length(terms.as_slice())
            {
                let escape = Vec::from_iter(terms.by_ref().take(length));
                term.range = Some(range(&term).cover(span(&escape)));
                term.kind = Term::identifier(HOLE).kind;
                escapes.push(escape);
            }
            if !is_operator(&term, "...") {
                group.terms.push(term);
            }
        }
    }
    groups.retain(|group| !group.terms.is_empty());
}
