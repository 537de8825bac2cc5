//! Finds the parts of a tree that its notation cannot express.

use shrub_group::{Bracket, Group, Term, TermKind, Tree};
use shrub_syntax::{MAX_NESTING, Notation, TextRange};

use super::atom;
use crate::Obstacle;
use crate::dialect::Grammar;

pub(crate) fn obstacles(tree: &Tree, grammar: Grammar) -> Vec<Obstacle> {
    let mut search = Search { notation: tree.notation, grammar, found: Vec::new() };
    // In text mode each group is written in an escape, which is a level too.
    search.groups(&tree.groups, usize::from(grammar == Grammar::Text));
    search.found
}

struct Search {
    notation: Notation,
    grammar: Grammar,
    found: Vec<Obstacle>,
}

impl Search {
    fn add(&mut self, range: Option<TextRange>, message: String) {
        self.found.push(Obstacle { range, message });
    }

    fn groups(&mut self, groups: &[Group], depth: usize) {
        for group in groups {
            if depth > MAX_NESTING {
                return self
                    .add(group.range, format!("code may nest at most {MAX_NESTING} levels deep"));
            } else if group.terms.is_empty() {
                self.add(group.range, "a group needs at least one term".into());
            }
            for at in 0..group.terms.len() {
                if self.grammar != Grammar::Proposal {
                    self.position(&group.terms, at);
                }
                self.term(&group.terms[at], depth + 1);
            }
        }
    }

    fn position(&mut self, terms: &[Term], at: usize) {
        let is_alternatives = |term: &Term| matches!(term.kind, TermKind::Alternatives(_));
        let message = match (&terms[at].kind, &terms[at + 1..]) {
            (TermKind::Block(_), [next, ..]) if !is_alternatives(next) => {
                "a block cannot be in the middle of a group"
            }
            (TermKind::Alternatives(_), [_, ..]) => {
                "alternatives cannot be in the middle of a group"
            }
            _ => return,
        };
        self.add(terms[at].range, format!("in `{}`, {message}", self.notation));
    }

    fn term(&mut self, term: &Term, depth: usize) {
        let notation = self.notation;
        match &term.kind {
            TermKind::Atom(value) if atom::spelling(term, notation, self.grammar).is_none() => {
                let kind = if matches!(value, shrub_group::Atom::Operator(_)) {
                    "operator"
                } else {
                    "atom"
                };
                self.add(
                    term.range,
                    format!(
                        "`{notation}` has no way to write the {kind} `{}`",
                        value.to_string().trim_matches('|')
                    ),
                );
            }
            TermKind::Atom(_) => {}
            TermKind::Bracketed(bracket @ (Bracket::Braces | Bracket::Quotes), _)
                if self.grammar == Grammar::Proposal =>
            {
                self.add(term.range, format!("`{notation}` has no {}", bracket.name()));
            }
            TermKind::Bracketed(_, groups) | TermKind::Block(groups) => self.groups(groups, depth),
            TermKind::Alternatives(all) if all.is_empty() => {
                self.add(term.range, "a run of alternatives needs at least one".into())
            }
            TermKind::Alternatives(all) => {
                all.iter().for_each(|one| self.groups(&one.groups, depth))
            }
            _ => self.add(term.range, "a tree with errors in it cannot be printed".into()),
        }
    }
}
