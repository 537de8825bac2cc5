//! Reads the pieces of a form that some terms fit.

use std::ops::Range;

use shrub_enforest::language::{Construct, PhraseId, Role};

use super::Reader;
use super::fit::{Ending, Fit, Indices};
use crate::table::{Piece, Shape, Shapes};
use crate::words::identifier;

impl Reader<'_> {
    /// The first of `shapes` that all of `terms` fit.
    pub(super) fn fit_form(&self, shapes: &'static Shapes, terms: Range<usize>) -> Option<Fit> {
        self.fitter.first(shapes, terms, Ending::WithTheTerms)
    }

    /// The first of `shapes` that `terms` start with.
    pub(super) fn fit_operand(&self, shapes: &'static Shapes, terms: Range<usize>) -> Option<Fit> {
        self.fitter.first(shapes, terms, Ending::Anywhere)
    }

    /// Reads the pieces of a form that has `role`.
    pub(super) fn form(&mut self, fit: Fit, role: Role) -> PhraseId {
        let (whole, Shape { pieces, phrase, .. }) = (fit.bounds[0]..fit.end(), fit.shape);
        match pieces[..] {
            [Piece::Run(rule)] => return self.run(rule, whole),
            [Piece::Holder(_, inside)] => return self.holder(whole.start, role, inside),
            _ if *phrase == (0..pieces.len()) => return self.inner_phrase(&fit),
            _ => {}
        }
        let mut parts = self.pieces(&fit, 0..phrase.start);
        if !phrase.is_empty() {
            parts.push(self.inner_phrase(&fit));
        }
        parts.extend(self.pieces(&fit, phrase.end..pieces.len()));
        match (fit.word, &parts[..]) {
            (Some(word), _) => self.add(Construct::Form(word), role, whole, &parts),
            (None, &[only]) if pieces.len() == 1 => only,
            (None, _) => self.add(Construct::Clause, role, whole, &parts),
        }
    }

    /// `size :: Int` among fields stands as a binding does, and `values(sum = 0)` after `for` as any reducer.
    fn inner_phrase(&mut self, fit: &Fit) -> PhraseId {
        let pieces = fit.shape.phrase.clone();
        let terms = fit.bounds[pieces.start]..fit.bounds[pieces.end];
        let (construct, role) = match fit.shape.pieces[pieces.start] {
            Piece::Word(ref words) => {
                let written = identifier(&self.terms[terms.start]).cloned();
                (Construct::Form(written.unwrap_or(words[0].into())), Role::Annotation)
            }
            _ => (Construct::Clause, Role::Binding),
        };
        let parts = self.pieces(fit, pieces);
        self.add(construct, role, terms, &parts)
    }

    /// Reads the pieces at `indices`. A fixed word is no phrase.
    fn pieces(&mut self, fit: &Fit, indices: Range<usize>) -> Indices {
        let mut parts = Indices::new();
        for index in indices {
            let terms = fit.bounds[index]..fit.bounds[index + 1];
            parts.push(match fit.shape.pieces[index] {
                Piece::Word(_) => continue,
                Piece::Run(rule) => self.run(rule, terms),
                Piece::Holder(_, inside) => self.holder(terms.start, Role::Part, inside),
                Piece::Term(inside) => self.holder(terms.start, Role::Data, inside),
                Piece::Name | Piece::Keyword => self.add(Construct::Opaque, Role::Name, terms, &[]),
            });
        }
        parts
    }
}
