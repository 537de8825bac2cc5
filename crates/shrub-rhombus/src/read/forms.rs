//! Fits terms to the shape of a form. A run ends at the first place where the fixed pieces after it fit.

use std::ops::Range;

use shrub_enforest::language::{Construct, PhraseId, Role};
use shrub_group::SmolStr;
use smallvec::{SmallVec, smallvec};

use super::{Reader, deeper};
use crate::table::{Holder, Method, Piece, Shape, Shapes};
use crate::words::{identifier, is_keyword, is_operator, name_length};

pub(crate) type Indices = SmallVec<[usize; 8]>;

/// A form whose pieces have been found, but not yet read.
pub(super) struct Fit {
    /// The known word that it starts with.
    word: Option<SmolStr>,
    shape: &'static Shape,
    /// Where each piece starts, and then where the last ends.
    bounds: Indices,
}

impl Fit {
    pub(super) fn end(&self) -> usize {
        self.bounds[self.shape.pieces.len()]
    }
}

/// Where a form has to end.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    WithTheTerms,
    Anywhere,
}

impl Reader<'_> {
    /// The first of `shapes` that all of `terms` fit.
    pub(super) fn fit_form(&self, shapes: &'static Shapes, terms: Range<usize>) -> Option<Fit> {
        self.fit_first(shapes, terms, Ending::WithTheTerms)
    }

    /// The first of `shapes` that `terms` start with.
    pub(super) fn fit_operand(&self, shapes: &'static Shapes, terms: Range<usize>) -> Option<Fit> {
        self.fit_first(shapes, terms, Ending::Anywhere)
    }

    fn fit_first(
        &self,
        shapes: &'static Shapes,
        terms: Range<usize>,
        ending: Ending,
    ) -> Option<Fit> {
        let word = self.vocabulary.word(&self.terms[terms.clone()]).and_then(|word| word.known_as);
        let (shape, bounds) = shapes
            .starting_with(word.as_deref())
            .find_map(|shape| Some((shape, self.fit(&shape.pieces, terms.clone(), ending)?)))?;
        let word = word.filter(|_| matches!(shape.pieces[0], Piece::Word(_)));
        Some(Fit { word, shape, bounds })
    }

    pub(super) fn fit(
        &self,
        shape: &[Piece],
        terms: Range<usize>,
        ending: Ending,
    ) -> Option<Indices> {
        // Most shapes fail at their first piece.
        if !matches!(shape[0], Piece::Run(_)) {
            self.length_of(&shape[0], terms.clone())?;
        }
        let (mut bounds, mut at): (Indices, _) = (smallvec![terms.start], terms.start);
        // Each stretch is fixed pieces, after a run unless it is the first.
        let mut stretches = shape.chunk_by(|_, next| !matches!(next, Piece::Run(_))).peekable();
        while let Some(stretch) = stretches.next() {
            let must_end = ending == Ending::WithTheTerms && stretches.peek().is_none();
            let fixed_from = |fixed: &[Piece], start: usize| {
                let ends = self.fixed_ends(fixed, start..terms.end)?;
                (!must_end || *ends.last().unwrap_or(&start) == terms.end).then_some(ends)
            };
            if let [Piece::Run(rule), fixed @ ..] = stretch {
                let earliest = if fixed.is_empty() { terms.end.max(at + 1) } else { at + 1 };
                let (end, ends) =
                    (earliest..=terms.end).find_map(|end| Some((end, fixed_from(fixed, end)?)))?;
                let rule = self.vocabulary.table.rule(*rule);
                if matches!(rule.method, Method::Forms) {
                    deeper(self.terms.len(), || self.fit_form(&rule.forms, at..end))?;
                }
                bounds.push(end);
                bounds.extend(ends);
            } else {
                bounds.extend(fixed_from(stretch, at)?);
            }
            at = bounds[bounds.len() - 1];
        }
        Some(bounds)
    }

    /// Where each of the `fixed` pieces ends, if `terms` start with them.
    fn fixed_ends(&self, fixed: &[Piece], mut terms: Range<usize>) -> Option<Indices> {
        let mut ends = Indices::new();
        for piece in fixed {
            terms.start += self.length_of(piece, terms.clone())?;
            ends.push(terms.start);
        }
        Some(ends)
    }

    fn length_of(&self, piece: &Piece, terms: Range<usize>) -> Option<usize> {
        let is_member = terms.start > 0 && is_operator(&self.terms[terms.start - 1], ".");
        let terms = &self.terms[terms];
        let first = terms.first()?;
        match piece {
            Piece::Word(choices) => {
                let word = self.vocabulary.word(terms).filter(|_| !is_member)?;
                choices.contains(&word.known_as?.as_str()).then_some(word.length)
            }
            Piece::Holder(holder, _) => (Holder::of(first) == Some(*holder)).then_some(1),
            Piece::Name => identifier(first).and_then(|_| name_length(terms)),
            Piece::Keyword => is_keyword(first).then_some(1),
            Piece::Term(_) => {
                let is_plain =
                    !matches!(Holder::of(first), Some(Holder::Block | Holder::Alternatives));
                (is_plain && !is_operator(first, "=")).then_some(1)
            }
            Piece::Run(_) => None,
        }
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
