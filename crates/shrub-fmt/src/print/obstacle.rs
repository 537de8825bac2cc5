//! Finds the parts of a tree that its notation cannot express.

use shrub_group::{Group, Term, TermKind, Tree};
use shrub_layout::rules_of;
use shrub_syntax::{MAX_NESTING, Notation, TextRange};

use super::atom;
use crate::dialect::Grammar;
use crate::notation::dialect_of;
use crate::{Error, Obstacle};

pub(crate) fn obstacles(tree: &Tree) -> Vec<Obstacle> {
    let grammar = dialect_of(tree.notation).grammar();
    let mut search = Search { notation: tree.notation, grammar, found: Vec::new() };
    // In text mode each group is written in an escape, which is a level too.
    search.groups(&tree.groups, usize::from(grammar == Grammar::Text));
    search.found
}

/// Why a tree with no obstacles was not read back. Only a relative of shrubbery has other limits.
pub(super) fn beyond_limits(tree: &Tree) -> Error {
    let Some(limits) = rules_of(tree.notation).other_limits() else { return Error::Mismatch };
    let message = format!("no layout was found for this tree: {limits}");
    Error::Inexpressible(vec![Obstacle { range: None, message }])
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
            } else if group.has_comma && !rules_of(self.notation).records_commas() {
                self.add(
                    group.range,
                    format!("a tree in `{}` does not record commas", self.notation),
                );
            } else if group.terms.is_empty() && !group.has_comma {
                self.add(group.range, "a group needs at least one term".into());
            }
            for at in 0..group.terms.len() {
                if !self.has_blocks_anywhere() {
                    self.position(&group.terms, at);
                }
                self.term(&group.terms[at], depth + 1);
            }
        }
    }

    /// In 2019 braces end a block, and in a formula a line further left does.
    fn has_blocks_anywhere(&self) -> bool {
        self.grammar == Grammar::Proposal || dialect_of(self.notation).has_operators()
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
            TermKind::Error(_) => {
                self.add(term.range, "a tree with errors in it cannot be printed".into())
            }
            kind if !dialect_of(notation).has_shape(term) => {
                let name = match kind {
                    TermKind::Bracketed(bracket, _) => bracket.name(),
                    TermKind::Block(_) => "blocks",
                    _ => "alternatives",
                };
                self.add(term.range, format!("`{notation}` has no such {name}"));
            }
            TermKind::Bracketed(_, groups) | TermKind::Block(groups) => self.groups(groups, depth),
            TermKind::Alternatives(all) if all.is_empty() => {
                self.add(term.range, "a run of alternatives needs at least one".into())
            }
            TermKind::Alternatives(all) => {
                all.iter().for_each(|one| self.groups(&one.groups, depth))
            }
            _ => self.add(term.range, "this kind of term cannot be printed".into()),
        }
    }
}
