//! Fits terms to the shape of a form. A run ends at the first place where the fixed pieces after it fit.

use std::ops::Range;

use shrub_group::{SmolStr, Term};
use smallvec::SmallVec;

use super::deeper;
use crate::table::{Holder, Method, Piece, Rule, Shape, Shapes, Signs};
use crate::vocabulary::Vocabulary;
use crate::words::{identifier, is_keyword, is_operator, name_length, starts_annotation};

pub(crate) type Indices = SmallVec<[usize; 8]>;

/// A form whose pieces have been found, but not yet read.
pub(crate) struct Fit {
    /// The known word that it starts with.
    pub(super) word: Option<SmolStr>,
    pub(crate) shape: &'static Shape,
    /// Where each piece starts, and then where the last ends.
    pub(crate) bounds: Indices,
}

impl Fit {
    pub(crate) fn end(&self) -> usize {
        self.bounds[self.shape.pieces.len()]
    }
}

/// Where a form has to end.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    WithTheTerms,
    Anywhere,
}

/// Tries shapes on parts of one group.
pub(crate) struct Fitter<'a> {
    vocabulary: &'a Vocabulary<'a>,
    terms: &'a [Term],
    signs: Signs,
}

impl<'a> Fitter<'a> {
    pub(crate) fn new(vocabulary: &'a Vocabulary<'a>, terms: &'a [Term]) -> Self {
        Fitter { vocabulary, terms, signs: vocabulary.signs(terms) }
    }

    /// The first of `shapes` that `terms` fit.
    pub(crate) fn first(
        &self,
        shapes: &'static Shapes,
        terms: Range<usize>,
        ending: Ending,
    ) -> Option<Fit> {
        let word = self.word(shapes, terms.clone());
        let mut shapes = shapes.starting_with(word.as_deref(), self.signs);
        shapes.find_map(|shape| self.fit(shape, word.as_ref(), terms.clone(), ending))
    }

    /// The form of `rule` that all of `terms` fit, and the rule that has it. That is another one if the form is
    /// only its name, as `<definition>` is in a body.
    pub(super) fn innermost(
        &self,
        rule: &'static Rule,
        terms: Range<usize>,
    ) -> Option<(Fit, &'static Rule)> {
        let word = self.word(&rule.forms, terms.clone());
        rule.forms.starting_with(word.as_deref(), self.signs).find_map(|shape| {
            if let [Piece::Run(inner)] = shape.pieces[..]
                && let inner @ Rule { method: Method::Forms, .. } =
                    self.vocabulary.table.rule(inner)
            {
                return self.innermost(inner, terms.clone());
            }
            Some((self.fit(shape, word.as_ref(), terms.clone(), Ending::WithTheTerms)?, rule))
        })
    }

    #[inline]
    fn word(&self, shapes: &Shapes, terms: Range<usize>) -> Option<SmolStr> {
        let own = &self.terms[terms];
        self.vocabulary.form_word(own, shapes).filter(|_| !starts_with_mere_name(own))
    }

    #[inline(always)]
    fn fit(
        &self,
        shape: &'static Shape,
        word: Option<&SmolStr>,
        terms: Range<usize>,
        ending: Ending,
    ) -> Option<Fit> {
        // Most shapes fail at a bracket or a block that they start or end with.
        let suits = |piece: Option<&Piece>, term: Option<&Term>| match piece {
            Some(Piece::Holder(holder, _)) => term.and_then(Holder::of) == Some(*holder),
            _ => true,
        };
        let own = &self.terms[terms.clone()];
        let may_fit = own.len() >= shape.pieces.len()
            && suits(shape.pieces.first(), own.first())
            && (ending == Ending::Anywhere || suits(shape.pieces.last(), own.last()));
        if !may_fit {
            return None;
        }
        let bounds = self.bounds(&shape.pieces, terms, ending)?;
        let word = word.filter(|_| matches!(shape.pieces[0], Piece::Word(_))).cloned();
        Some(Fit { word, shape, bounds })
    }

    /// If `terms` fit `pieces`, where each starts and where the last ends.
    fn bounds(&self, pieces: &[Piece], terms: Range<usize>, ending: Ending) -> Option<Indices> {
        let (mut bounds, mut at) = (Indices::new(), terms.start);
        bounds.push(at);
        for (index, piece) in pieces.iter().enumerate() {
            at = match piece {
                Piece::Run(rule) => {
                    let end = self.run_end(&pieces[index + 1..], at..terms.end, ending)?;
                    let rule = self.vocabulary.table.rule(*rule);
                    if matches!(rule.method, Method::Forms) {
                        deeper(self.terms.len(), || self.innermost(rule, at..end))?;
                    }
                    end
                }
                _ => at + self.length_of(piece, at..terms.end)?,
            };
            bounds.push(at);
        }
        (ending == Ending::Anywhere || at == terms.end).then_some(bounds)
    }

    /// Where a run ends that `terms` start with, and that the `later` pieces follow.
    fn run_end(&self, later: &[Piece], terms: Range<usize>, ending: Ending) -> Option<usize> {
        let next_run = later.iter().position(|piece| matches!(piece, Piece::Run(_)));
        let fixed = &later[..next_run.unwrap_or(later.len())];
        if fixed.is_empty() {
            return (!terms.is_empty()).then_some(terms.end);
        }
        let must_end = ending == Ending::WithTheTerms && next_run.is_none();
        (terms.start + 1..terms.end).find(|&start| {
            let step = |at: usize, piece| Some(at + self.length_of(piece, at..terms.end)?);
            fixed.iter().try_fold(start, step).is_some_and(|end| !must_end || end == terms.end)
        })
    }

    #[inline]
    fn length_of(&self, piece: &Piece, range: Range<usize>) -> Option<usize> {
        let is_member = || range.start > 0 && is_operator(&self.terms[range.start - 1], ".");
        let terms = &self.terms[range.clone()];
        let first = terms.first()?;
        match piece {
            Piece::Word(choices) => {
                self.vocabulary.length_of_one_of(terms, choices).filter(|_| !is_member())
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
}

/// In `field :: String` and `import = 1`, the word of a form is only a name. In `fun :: Int | …` it is not.
fn starts_with_mere_name(terms: &[Term]) -> bool {
    let [first, next, ..] = terms else { return false };
    let has_cases = terms.last().and_then(Holder::of) == Some(Holder::Alternatives);
    identifier(first).is_some()
        && (is_operator(next, "=")
            || is_operator(next, ":=")
            || starts_annotation(next) && !has_cases)
}
