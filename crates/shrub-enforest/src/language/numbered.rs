//! A numbered table of operators as a language.

use std::ops::Range;

use shrub_group::{Group, Term, TermKind};
use shrub_syntax::{Document, Notation, TextRange};

use super::{Construct, Context, Grammar, Language, Phrase, PhraseId, Reading, Role};
use crate::{Expr, Kind, Operators, enforest_group};

impl Language for Operators {
    fn grammar(&self, document: &Document) -> Option<Box<dyn Grammar + '_>> {
        Some(Box::new(Numbered { operators: self, notation: document.notation() }))
    }
}

struct Numbered<'a> {
    operators: &'a Operators,
    notation: Notation,
}

impl Grammar for Numbered<'_> {
    fn read(&self, terms: &[Term], _: Context) -> Reading {
        let mut reading = Reading::new(terms.len(), Context::TOP);
        if terms.is_empty() {
            return reading;
        }
        let outline = terms.iter().enumerate().map(|(index, term)| self.outline(index, term));
        let forest = enforest_group(&Group::new(outline), self.notation, self.operators);
        match forest.expressions().next() {
            Some(whole) if forest.diagnostics().is_empty() => add_all(whole, &mut reading),
            _ => {
                let parts: Vec<_> =
                    (0..terms.len()).map(|index| reading.add(leaf(index))).collect();
                reading.add(Phrase::new(
                    Construct::Unknown,
                    Role::Expression,
                    0..terms.len(),
                    &parts,
                ));
            }
        }
        reading
    }
}

impl Numbered<'_> {
    /// `term` with one name for all that is inside it, and with its index for its range.
    fn outline(&self, index: usize, term: &Term) -> Term {
        let range = Some(TextRange::at((index as u32).into(), 1.into()));
        let mut name = Term::identifier("");
        name.range = range;
        let mut outline = match &term.kind {
            TermKind::Atom(_) => term.clone(),
            TermKind::Bracketed(bracket, _) => Term::bracketed(*bracket, [Group::new([name])]),
            TermKind::Alternatives(_) => Term::alternatives([]),
            // A formula's block is a stack, which is an operand.
            TermKind::Block(_) if self.notation != Notation::Formula => Term::block([]),
            _ => name,
        };
        (outline.range, outline.touches_previous) = (range, term.touches_previous);
        outline
    }
}

fn leaf(index: usize) -> Phrase {
    Phrase::new(Construct::Term, Role::Expression, index..index + 1, &[])
}

/// Adds a phrase for `whole` and for each expression in it, without recursion.
fn add_all(whole: Expr<'_>, reading: &mut Reading) {
    let terms_of = |expression: Expr<'_>| Range::<usize>::from(expression.range());
    let (mut pending, mut outer_first) = (vec![whole], Vec::new());
    while let Some(expression) = pending.pop() {
        outer_first.push(expression);
        if terms_of(expression).len() > 1 {
            pending.extend(expression.operands());
        }
    }
    let mut added: Vec<PhraseId> = Vec::new();
    for expression in outer_first.into_iter().rev() {
        let terms = terms_of(expression);
        let construct = match expression.kind() {
            _ if terms.len() == 1 => {
                added.push(reading.add(leaf(terms.start)));
                continue;
            }
            Kind::Operation(name) => Construct::Operation(name.clone()),
            Kind::Call => Construct::Call,
            Kind::Index => Construct::Index,
            Kind::Clause => Construct::Clause,
            _ => Construct::Unknown,
        };
        let parts = added.split_off(added.len() - expression.operands().len());
        added.push(reading.add(Phrase::new(construct, Role::Expression, terms, &parts)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn phrases(formula: &str) -> Vec<(Construct, Range<usize>)> {
        let (document, table) = (Document::parse(formula, Notation::Formula), Operators::formula());
        let terms = &shrub_group::lower(&document).groups[0].terms;
        let reading = table.grammar(&document).unwrap().read(terms, Context::TOP);
        let compound = reading.phrases().iter().filter(|phrase| phrase.terms.len() > 1);
        compound.map(|phrase| (phrase.construct.clone(), phrase.terms.clone())).collect()
    }

    #[test]
    fn a_formula_is_grouped_by_its_table() {
        let operation = |name: &str| Construct::Operation(name.into());
        assert_eq!(
            phrases("(a + b) + f(c, d) * e"),
            [(Construct::Call, 2..4), (operation("*"), 2..6), (operation("+"), 0..6)]
        );
        assert_eq!(phrases("a ? b"), [(Construct::Unknown, 0..3)]);
    }
}
