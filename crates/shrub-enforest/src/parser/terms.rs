//! Builds the forest, and the expressions of whole terms and sequences. Nesting bounds this recursion.

use shrub_group::{Bracket, Group, Term, TermKind};
use shrub_syntax::{Code, Diagnostic, Document, Notation, TextRange};

use crate::forest::Id;
use crate::item::{self, Item};
use crate::{Forest, Kind, Operators};

pub(crate) struct Builder<'a> {
    pub(crate) operators: &'a Operators,
    pub(crate) forest: Forest,
    /// The document, if its columns leave marks.
    formula: Option<&'a Document>,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(
        operators: &'a Operators,
        notation: Notation,
        formula: Option<&'a Document>,
    ) -> Self {
        Builder { operators, forest: Forest::new(notation), formula }
    }

    pub(crate) fn finish(mut self, roots: Vec<Id>) -> Forest {
        self.forest.diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
        Forest { roots, ..self.forest }
    }

    pub(crate) fn is_formula(&self) -> bool {
        self.formula.is_some()
    }

    /// An expression for each group, or in a formula for each run of groups up to a `,`, where `mark` is active.
    pub(crate) fn sequence(&mut self, groups: &[Group], mark: Option<u32>) -> Vec<Id> {
        let (operators, formula) = (self.operators, self.formula);
        let mut expressions = Vec::new();
        for part in groups.split_inclusive(|group| formula.is_none() || group.has_comma) {
            let items = match formula {
                Some(document) => item::of_formula(part, document, operators),
                None => part[0].terms.iter().map(|term| Item::new(term, operators)).collect(),
            };
            let range = part[0].range.unwrap_or_default();
            expressions.push(if items.is_empty() {
                self.missing(range, "an expression is missing here")
            } else {
                super::expression(self, &items, mark)
            });
        }
        expressions
    }

    /// The expressions in `term`, where `mark` is active.
    pub(crate) fn content(&mut self, term: &Term, mark: Option<u32>) -> Vec<Id> {
        match &term.kind {
            TermKind::Bracketed(_, groups) | TermKind::Block(groups) => self.sequence(groups, mark),
            TermKind::Alternatives(all) => {
                let block = |one: &shrub_group::Alternative| {
                    let operands = self.sequence(&one.groups, None);
                    self.forest.add(Kind::Block, one.range.unwrap_or_default(), operands)
                };
                all.iter().map(block).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(crate) fn term(&mut self, term: &Term, mark: Option<u32>) -> Id {
        let range = term.range.unwrap_or_default();
        let kind = match &term.kind {
            TermKind::Atom(atom) => Kind::Atom(atom.clone()),
            TermKind::Bracketed(Bracket::Quotes, groups) => {
                return self.forest.add(Kind::Quotes(groups.clone()), range, []);
            }
            TermKind::Bracketed(bracket, _) => Kind::Bracketed(*bracket),
            TermKind::Block(_) => Kind::Block,
            TermKind::Alternatives(_) => Kind::Alternatives,
            _ => Kind::Error,
        };
        let only_groups = kind == Kind::Bracketed(Bracket::Parens)
            || kind == Kind::Bracketed(Bracket::Braces) && self.is_formula();
        match self.content(term, mark)[..] {
            [only] if only_groups => only,
            [] if only_groups && self.is_formula() => {
                self.missing(range, "these brackets hold no expression")
            }
            ref operands => self.forest.add(kind, range, operands.iter().copied()),
        }
    }

    fn missing(&mut self, range: TextRange, message: &str) -> Id {
        self.forest.diagnostics.push(Diagnostic::new(Code::MissingOperand, range, message));
        self.forest.add(Kind::Error, range, [])
    }
}
