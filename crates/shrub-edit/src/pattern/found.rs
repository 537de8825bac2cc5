//! What a match has captured, round by round.

use crate::list::Span;
use crate::shapes::{Form, Name, Shape};

/// A match, as the search reports it, or one round of a repetition in it.
#[derive(Clone, Copy)]
pub(crate) struct Found<'m, 't> {
    pub(crate) whole: Span<'t>,
    /// What each shape matched, by its id. For the shapes inside a repetition, ask its rounds.
    pub(crate) spans: &'m [Span<'t>],
    pub(crate) rounds: &'m [Round<'t>],
    /// How many matches it is nested in.
    pub(crate) layer: u32,
}

/// What the shape inside a repetition matched, one time.
#[derive(Clone, Debug)]
pub(crate) struct Round<'t> {
    /// The id of the repetition.
    pub(crate) repetition: usize,
    /// By the id of each shape. Those of shapes after the repetition mean nothing.
    pub(crate) spans: Vec<Span<'t>>,
    /// Those of the repetitions inside.
    pub(crate) rounds: Vec<Round<'t>>,
}

/// A match that outlasts its search.
pub(crate) struct Held<'t> {
    whole: Span<'t>,
    spans: Vec<Span<'t>>,
    rounds: Vec<Round<'t>>,
}

impl<'t> Held<'t> {
    pub(crate) fn new(found: Found<'_, 't>) -> Self {
        Held { whole: found.whole, spans: found.spans.to_vec(), rounds: found.rounds.to_vec() }
    }

    pub(crate) fn in_layer(&self, layer: u32) -> Found<'_, 't> {
        Found { whole: self.whole, spans: &self.spans, rounds: &self.rounds, layer }
    }
}

impl<'m, 't> Found<'m, 't> {
    /// Each round of the repetition with the id `repetition`.
    pub(crate) fn rounds_of(self, repetition: usize) -> impl ExactSizeIterator<Item = Self> {
        let start = self.rounds.partition_point(|round| round.repetition < repetition);
        let end = self.rounds.partition_point(|round| round.repetition <= repetition);
        let rounds = self.rounds[start..end].iter();
        rounds.map(move |round| Found { spans: &round.spans, rounds: &round.rounds, ..self })
    }

    /// The round with the number `index` of `repetition`.
    pub(crate) fn round(self, repetition: usize, index: usize) -> Self {
        let start = self.rounds.partition_point(|round| round.repetition < repetition);
        let round = &self.rounds[start + index];
        Found { spans: &round.spans, rounds: &round.rounds, ..self }
    }

    /// What `name` captured in each round of the repetitions around it.
    pub(crate) fn each(self, name: &Name) -> Vec<Span<'t>> {
        let rounds = name.within.iter().fold(vec![self], |outer, &repetition| {
            outer.into_iter().flat_map(|found| found.rounds_of(repetition)).collect()
        });
        rounds.iter().map(|round| round.spans[name.shape]).collect()
    }

    /// Adds what the holes of `shapes` captured to `captures`.
    pub(crate) fn collect_captures(self, shapes: &[Shape], captures: &mut Vec<Span<'t>>) {
        for shape in shapes {
            match shape.form {
                Form::Hole(..) => captures.push(self.spans[shape.id]),
                Form::Repetition => self
                    .rounds_of(shape.id)
                    .for_each(|round| round.collect_captures(&shape.inside, captures)),
                _ => self.collect_captures(&shape.inside, captures),
            }
        }
    }
}
