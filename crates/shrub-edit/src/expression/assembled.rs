//! Parentheses for code that a closure has put together. Whatever fills a hole is one operand, as a capture is.

use std::collections::HashMap;
use std::sync::Arc;

use shrub_enforest::language::{Context, Readings};
use shrub_group::{Term, lower};
use shrub_syntax::Document;

use super::decisions::{Decider, Draft, Run};
use super::fitting::{Judge, Reason, Vacancies, role_of};
use super::outline::term_for;
use super::parentheses::{Filling, Placement, enclose};
use super::phrases::{hollow, is_operand};
use crate::code::{Code, Form};
use crate::list::{List, Span};
use crate::shapes::{Parsed, Shape, Shapes};
use crate::target::{Level, Target};
use crate::template::Template;

/// A match whose new code has been parsed.
pub(crate) struct Assembly<'a, 't> {
    pub(crate) document: &'a Document,
    pub(crate) pattern: &'a Shapes,
    pub(crate) readings: &'t Readings<'t>,
    /// The top-level groups of the document.
    pub(crate) everything: Span<'t>,
    pub(crate) matched: Span<'t>,
}

/// What some code stands for. It has no terms unless it is one group.
#[derive(Clone, Default)]
struct Piece {
    terms: Vec<Term>,
    is_operand: bool,
}

struct Assembler<'s, 'a, 't> {
    assembly: &'s Assembly<'a, 't>,
    decider: &'s mut Decider<'t>,
    /// The matches in a copy are decided on once, however often it comes.
    copies: HashMap<Option<Target>, Piece>,
}

impl<'t> Assembly<'_, 't> {
    /// Checks that `code` can take the place of the match, and that its holes can take what they copy.
    pub(crate) fn check(&self, code: &Code, vacancies: &mut Vacancies) -> Result<(), Reason> {
        let (template, fills) = match &code.0 {
            Form::Filled { template, fills, .. } => (template.clone(), &fills[..]),
            Form::Joined(parts) if parts.is_empty() => (self.template(""), &[][..]),
            _ => (self.template("$x"), std::slice::from_ref(code)),
        };
        let slots = template.shapes.slots.iter().zip(fills);
        let placements = slots
            .filter_map(|(slot, fill)| Some(Placement::new(slot.shape, &[], self.copied(fill)?)));
        let placements = Vec::from_iter(placements);
        let captures = placements.iter().map(|placement| placement.captured).collect();
        let filling = Filling { matched: self.matched, captures, placements };
        self.judge(&template).check(&filling, vacancies)
    }

    /// Puts parentheses around each operand in `code` that needs them, and tells `decider` what the match becomes.
    pub(crate) fn settle(&self, code: &mut Code, decider: &mut Decider<'t>) {
        let piece = Assembler { assembly: self, decider, copies: HashMap::new() }.piece(code);
        decider.add_result(self.matched, piece.terms, piece.is_operand);
    }

    fn judge<'s>(&'s self, template: &'s Parsed) -> Judge<'s, 't> {
        Judge::new(self.document, self.pattern, template, self.readings)
    }

    fn template(&self, text: &str) -> Arc<Parsed> {
        Template::parse(text, self.document.notation()).expect("it is at most a hole").0
    }

    /// What `code` copies, if it is one copy from the document.
    fn copied(&self, code: &Code) -> Option<Span<'t>> {
        match &code.0 {
            Form::Copy { target, .. } => {
                self.matched.find(*target).or_else(|| self.everything.find(*target))
            }
            Form::Joined(parts) if parts.len() == 1 => self.copied(&parts[0]),
            _ => None,
        }
    }
}

impl Assembler<'_, '_, '_> {
    fn piece(&mut self, code: &mut Code) -> Piece {
        let readings = self.assembly.readings;
        if let Some(span) = self.assembly.copied(code).map(Span::as_terms) {
            let is_operand = role_of(span, readings).is_some_and(is_operand);
            let read = || Piece { terms: self.decider.rewritten(span), is_operand };
            return self.copies.entry(span.target()).or_insert_with(read).clone();
        }
        match &mut code.0 {
            Form::Filled { template, fills, .. } => self.filled(template, Arc::make_mut(fills)),
            Form::Foreign(document, target) => {
                let tree = lower(document);
                let span = Span::all(List::Groups(&tree.groups)).find(*target).map(Span::as_terms);
                match span.map(Span::members) {
                    Some(List::Terms(terms)) => self.alone(terms.iter().map(hollow).collect()),
                    _ => Piece::default(),
                }
            }
            Form::Joined(parts) if parts.len() == 1 => self.piece(&mut parts[0]),
            Form::Joined(parts) | Form::Repeated(.., parts) => {
                let are_terms = parts.iter().all(is_copy_of_terms);
                let pieces = Vec::from_iter(parts.iter_mut().map(|part| self.piece(part)));
                if !are_terms {
                    return Piece::default();
                }
                let runs = pieces.into_iter().enumerate().map(|(index, piece)| piece.run(index));
                let terms = self.group(runs.collect(), Context::TOP, parts);
                self.alone(terms)
            }
            _ => Piece::default(),
        }
    }

    fn filled(&mut self, template: &Parsed, fills: &mut [Code]) -> Piece {
        let pieces = Vec::from_iter(fills.iter_mut().map(|fill| self.piece(fill)));
        let judge = self.assembly.judge(template);
        let mut top = None;
        for group in &judge.outline.groups {
            let run = |(index, shape): (usize, &Shape)| {
                let slot = template.shapes.slots.iter().position(|slot| slot.shape == shape.id);
                match slot.filter(|&slot| !pieces[slot].terms.is_empty()) {
                    Some(slot) if group.role_at(index).is_some_and(is_operand) => {
                        pieces[slot].clone().run(slot)
                    }
                    Some(slot) => Run::fixed(pieces[slot].terms.clone()),
                    None => Run::fixed([term_for(shape)]),
                }
            };
            let runs = group.shapes.iter().enumerate().map(run).collect();
            let terms = self.group(runs, group.context, fills);
            top.get_or_insert(terms);
        }
        let terms = top.filter(|_| judge.only_group().is_some()).unwrap_or_default();
        Piece { terms, is_operand: judge.makes_operand() }
    }

    /// The terms of a group of `runs`, whose owners are indices of `codes`. Those that need parentheses get them.
    fn group(&self, runs: Vec<Run<usize>>, context: Context, codes: &mut [Code]) -> Vec<Term> {
        let (terms, enclosed) = Draft { runs }.settle(context, self.assembly.readings);
        for index in enclosed {
            codes[index] = enclose(codes[index].clone(), self.assembly.document);
        }
        terms
    }

    fn alone(&self, terms: Vec<Term>) -> Piece {
        let reading = self.assembly.readings.grammar().read(&terms, Context::TOP);
        Piece { is_operand: reading.whole().is_some_and(|whole| is_operand(whole.role)), terms }
    }
}

impl Piece {
    fn run(self, owner: usize) -> Run<usize> {
        Run { terms: self.terms, owner: self.is_operand.then_some(owner) }
    }
}

/// Any other code is whole groups, and stays apart from what it is joined to.
fn is_copy_of_terms(code: &Code) -> bool {
    match &code.0 {
        Form::Copy { target, .. } | Form::Foreign(_, target) => target.level == Level::Terms,
        Form::Joined(parts) => parts.iter().all(is_copy_of_terms),
        _ => false,
    }
}
