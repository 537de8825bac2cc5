//! Joins the readings of all the groups in a document into expression trees.

use shrub_group::{Bracket, Group, Term, TermKind, lower};
use shrub_syntax::{Document, TextRange};

use super::{Construct, Context, Grammar, Phrase, Reading};
use crate::forest::Id;
use crate::{Forest, Kind};

/// The expression of each top-level group of `document`, as `grammar` reads it. The forest has no diagnostics:
/// what the grammar cannot read is [`Kind::Unknown`].
pub fn enforest_with(document: &Document, grammar: &dyn Grammar) -> Forest {
    let mut joiner = Joiner { grammar, forest: Forest::new(document.notation()) };
    let roots = joiner.sequence(&lower(document).groups, Context::TOP);
    Forest { roots, ..joiner.forest }
}

struct Joiner<'a> {
    grammar: &'a dyn Grammar,
    forest: Forest,
}

impl Joiner<'_> {
    fn sequence(&mut self, groups: &[Group], context: Context) -> Vec<Id> {
        groups.iter().filter_map(|group| self.group(&group.terms, context)).collect()
    }

    fn group(&mut self, terms: &[Term], context: Context) -> Option<Id> {
        let reading = self.grammar.read(terms, context);
        let mut ids = Vec::with_capacity(reading.phrases().len());
        for phrase in reading.phrases() {
            let id = self.phrase(phrase, terms, &reading, &ids);
            ids.push(id);
        }
        ids.pop()
    }

    /// `ids` has the node of each earlier phrase.
    fn phrase(&mut self, phrase: &Phrase, terms: &[Term], reading: &Reading, ids: &[Id]) -> Id {
        let (first, last) = (phrase.terms.start, phrase.terms.end - 1);
        let range = range_of(&terms[first]).cover(range_of(&terms[last]));
        let parts = phrase.parts().iter().map(|&part| ids[part]);
        let kind = match &phrase.construct {
            Construct::Term => return self.term(&terms[first], reading.inside(first)),
            Construct::Opaque if first == last => {
                return self.term(&terms[first], reading.inside(first));
            }
            Construct::Operation(name) | Construct::Member(name) => {
                return self.forest.add(Kind::Operation(name.clone()), range, parts);
            }
            Construct::Call | Construct::Index => {
                let (head, bracket) = (ids[phrase.parts()[0]], ids[phrase.parts()[1]]);
                let kind =
                    if phrase.construct == Construct::Call { Kind::Call } else { Kind::Index };
                let operands = [&[head], self.forest.operands_of(bracket)].concat();
                return self.forest.add(kind, range, operands);
            }
            Construct::Form(_) => Kind::Form,
            Construct::Clause => Kind::Clause,
            Construct::Opaque => Kind::Terms,
            Construct::Unknown => Kind::Unknown,
        };
        let (mut operands, mut at) = (Vec::new(), first);
        let mut parts =
            phrase.parts().iter().map(|&part| (&reading.phrases()[part], ids[part])).peekable();
        while at <= last {
            if let Some((part, id)) = parts.next_if(|(part, _)| part.terms.start == at) {
                operands.push(id);
                at = part.terms.end;
            } else {
                operands.push(self.term(&terms[at], reading.inside(at)));
                at += 1;
            }
        }
        self.forest.add(kind, range, operands)
    }

    fn term(&mut self, term: &Term, inside: Context) -> Id {
        let (kind, operands) = match &term.kind {
            TermKind::Atom(atom) => (Kind::Atom(atom.clone()), Vec::new()),
            TermKind::Bracketed(Bracket::Quotes, groups) => {
                (Kind::Quotes(groups.clone()), Vec::new())
            }
            TermKind::Bracketed(bracket, groups) => {
                (Kind::Bracketed(*bracket), self.sequence(groups, inside))
            }
            TermKind::Block(groups) => (Kind::Block, self.sequence(groups, inside)),
            TermKind::Alternatives(all) => {
                let block = |one: &shrub_group::Alternative| {
                    let operands = self.sequence(&one.groups, inside);
                    self.forest.add(Kind::Block, one.range.unwrap_or_default(), operands)
                };
                (Kind::Alternatives, all.iter().map(block).collect())
            }
            TermKind::Error(terms) => (Kind::Error, Vec::from_iter(self.group(terms, inside))),
            _ => (Kind::Error, Vec::new()),
        };
        self.forest.add(kind, range_of(term), operands)
    }
}

fn range_of(term: &Term) -> TextRange {
    term.range.unwrap_or_default()
}
