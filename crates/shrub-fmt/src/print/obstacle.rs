//! Finds the parts of a tree that its notation cannot express.

use shrub_group::{Bracket, Group, Term, TermKind, Tree};
use shrub_syntax::{MAX_NESTING, Notation, TextRange};

use super::atom;
use crate::Obstacle;

/// What becomes of a group outside brackets that starts with alternatives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BareBars {
    /// It gets an optional `:` before them.
    Marked,
    Refused,
}

pub(crate) fn obstacles(tree: &Tree, bare_bars: BareBars) -> Vec<Obstacle> {
    let mut search = Search { notation: tree.notation, bare_bars, found: Vec::new() };
    // In text mode each group is written in an escape, which is a level too.
    let is_text = tree.notation == Notation::ShrubberyText;
    search.groups(&tree.groups, if is_text { usize::MAX } else { 0 }, usize::from(is_text));
    search.found
}

struct Search {
    notation: Notation,
    bare_bars: BareBars,
    found: Vec<Obstacle>,
}

impl Search {
    fn add(&mut self, range: Option<TextRange>, message: String) {
        self.found.push(Obstacle { range, message });
    }

    /// The first `leading_bars` of `groups` may start with alternatives.
    fn groups(&mut self, groups: &[Group], leading_bars: usize, depth: usize) {
        for (index, group) in groups.iter().enumerate() {
            if depth > MAX_NESTING {
                return self.add(group.range, format!("code may nest at most {MAX_NESTING} levels deep"));
            } else if group.terms.is_empty() {
                self.add(group.range, "a group needs at least one term".into());
            }
            for at in 0..group.terms.len() {
                if self.notation != Notation::Shrubbery2019 {
                    self.position(
                        &group.terms,
                        at,
                        index < leading_bars || self.bare_bars == BareBars::Marked,
                    );
                }
                self.term(&group.terms[at], depth + 1);
            }
        }
    }

    fn position(&mut self, terms: &[Term], at: usize, may_lead: bool) {
        let is_alternatives = |term: &Term| matches!(term.kind, TermKind::Alternatives(_));
        let message = match (&terms[at].kind, &terms[at + 1..]) {
            (TermKind::Block(_), [next, ..]) if !is_alternatives(next) => {
                "a block cannot be in the middle of a group"
            }
            (TermKind::Alternatives(_), [_, ..]) => "alternatives cannot be in the middle of a group",
            (TermKind::Alternatives(_), []) if at == 0 && !may_lead => {
                "a group can start with alternatives only directly inside brackets"
            }
            _ => return,
        };
        self.add(terms[at].range, format!("in `{}`, {message}", self.notation));
    }

    fn term(&mut self, term: &Term, depth: usize) {
        let notation = self.notation;
        match &term.kind {
            TermKind::Atom(value) if atom::spelling(term, notation).is_none() => {
                let kind = if matches!(value, shrub_group::Atom::Operator(_)) { "operator" } else { "atom" };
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
                if notation == Notation::Shrubbery2019 =>
            {
                self.add(term.range, format!("`{notation}` has no {}", bracket.name()));
            }
            TermKind::Bracketed(bracket, groups) => {
                self.groups(groups, if *bracket == Bracket::Quotes { 1 } else { usize::MAX }, depth)
            }
            TermKind::Block(groups) => self.groups(groups, 0, depth),
            TermKind::Alternatives(all) if all.is_empty() => {
                self.add(term.range, "a run of alternatives needs at least one".into())
            }
            TermKind::Alternatives(all) => all.iter().for_each(|one| self.groups(&one.groups, 0, depth)),
            _ => self.add(term.range, "a tree with errors in it cannot be printed".into()),
        }
    }
}
