//! Matches a list of shapes at one place. A repetition takes as little as it can, unless it stands last.

use shrub_enforest::language::Readings;
use shrub_group::TermKind;

use super::{Extent, Form, Found, List, Pattern, Shape};
use crate::expression::{Guide, Takes};

/// The part of a list that a shape matched.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span<'t> {
    pub(crate) list: List<'t>,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl<'t> Span<'t> {
    pub(crate) fn all(list: List<'t>) -> Self {
        Span { list, start: 0, end: list.len() }
    }

    pub(crate) fn members(self) -> List<'t> {
        self.list.slice(self.start, self.end)
    }

    pub(crate) fn target(self) -> Option<crate::Target> {
        self.members().target()
    }
}

/// What the shape inside a repetition matched, one time.
#[derive(Debug)]
pub(crate) struct Round<'t> {
    /// The id of the repetition.
    pub(crate) repetition: usize,
    /// By the id of each shape. Those of shapes after the repetition mean nothing.
    pub(crate) spans: Vec<Span<'t>>,
    /// Those of the repetitions inside.
    pub(crate) rounds: Vec<Round<'t>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Miss {
    Here,
    /// No later place in the list can match either.
    FromHereOn,
}

/// What is left to match once a nested list has.
struct Then<'p, 't, 'k> {
    shapes: &'p [Shape],
    list: List<'t>,
    at: usize,
    outer: Option<&'k Then<'p, 't, 'k>>,
}

pub(super) struct Matcher<'p, 't> {
    pattern: &'p Pattern,
    text: &'t str,
    /// Present if the pattern is an expression of the document's language.
    guide: Option<Guide<'t>>,
    /// Where the match that is being tried starts, unless a round of a repetition is.
    start: Option<usize>,
    /// By the id of each shape.
    pub(super) spans: Vec<Span<'t>>,
    /// In the order of their repetitions' ids.
    pub(super) rounds: Vec<Round<'t>>,
    /// Whether what a repetition takes can decide whether something later matches.
    backtracks: bool,
    /// How many more steps may be taken, if there is backtracking.
    pub(super) fuel: usize,
}

impl<'p, 't> Matcher<'p, 't> {
    pub(super) fn new(
        pattern: &'p Pattern,
        text: &'t str,
        readings: Option<&'t Readings<'t>>,
    ) -> Self {
        let shapes = &pattern.parsed().shapes;
        let has_condition =
            pattern.conditions.iter().any(|&(hole, _)| shapes.names[hole].repeats.is_some());
        let spans = vec![Span { list: List::Terms(&[]), start: 0, end: 0 }; shapes.count];
        Matcher {
            pattern,
            text,
            guide: readings.and_then(|readings| Guide::new(shapes, readings)),
            start: None,
            spans,
            rounds: Vec::new(),
            backtracks: shapes.uses_name_twice || has_condition,
            fuel: 20_000_000 + 50 * text.len(),
        }
    }

    /// Where a match that starts at `at` ends.
    #[inline]
    pub(super) fn at(&mut self, list: List<'t>, at: usize) -> Result<usize, Miss> {
        let top = &self.pattern.parsed().shapes.top;
        self.start = Some(at);
        self.rest(top, list, at, None, false)?;
        Ok(top.last().map_or(at, |last| self.spans[last.id].end))
    }

    /// Whether it matches exactly `found`, which `other` has just matched, with the same code for the same names.
    pub(super) fn agrees_with(&mut self, other: &Matcher<'_, 't>, found: Span<'t>) -> bool {
        let (own, others) = (&self.pattern.parsed().shapes, &other.pattern.parsed().shapes);
        if own.top[0].target.level != found.list.level()
            || self.at(found.list.slice(0, found.end), found.start) != Ok(found.end)
        {
            return false;
        }
        let captures = |matcher: &Matcher<'_, 't>, name| {
            let found =
                Found { whole: found, spans: &matcher.spans, rounds: &matcher.rounds, layer: 0 };
            found.each(name).into_iter().map(Span::members).collect::<Vec<_>>()
        };
        own.names.iter().all(|name| {
            others
                .index_of(&name.name)
                .is_none_or(|at| captures(self, name) == captures(other, &others.names[at]))
        })
    }

    /// Matches `shapes` from `at` on, to the end of `list` if `is_whole`, and then whatever `then` says.
    fn rest(
        &mut self,
        shapes: &'p [Shape],
        list: List<'t>,
        mut at: usize,
        then: Option<&Then<'p, 't, '_>>,
        is_whole: bool,
    ) -> Result<(), Miss> {
        for (index, shape) in shapes.iter().enumerate() {
            let later = &shapes[index + 1..];
            match self.guide.as_ref().map(|guide| (guide, guide.takes(shape))) {
                Some((_, Takes::Phrase)) => {
                    return self.phrase(
                        shape,
                        later,
                        Span { list, start: at, end: at },
                        then,
                        is_whole,
                    );
                }
                Some((guide, Takes::Group)) if guide.is_repetition(list) => return Err(Miss::Here),
                Some((_, Takes::Block)) if list.len() > 1 => {
                    let block = Span { list, start: 0, end: list.len() };
                    return if self.fits(shape, block) && self.fits(&shape.inside[0], block) {
                        self.rest(later, list, block.end, then, is_whole)
                    } else {
                        Err(Miss::Here)
                    };
                }
                _ => {}
            }
            let end = match shape.form {
                Form::Repetition => {
                    let span = Span { list, start: at, end: at };
                    return self.repeated_shape(shape, later, span, then, is_whole);
                }
                Form::Hole(_, Extent::Any) if !later.is_empty() => {
                    return self.repetition(
                        shape,
                        later,
                        Span { list, start: at, end: at },
                        then,
                        is_whole,
                    );
                }
                Form::Hole(_, Extent::Any) => list.len(),
                _ if at == list.len() => return Err(Miss::Here),
                Form::Hole(_, Extent::Rest) => list.len(),
                _ => at + 1,
            };
            if !self.fits(shape, Span { list, start: at, end }) {
                return Err(Miss::Here);
            }
            if !matches!(shape.form, Form::Hole(..))
                && let Some(inner) = list.inside(at)
            {
                if self.backtracks {
                    let outer = Then { shapes: later, list, at: end, outer: then };
                    return self
                        .rest(&shape.inside, inner, 0, Some(&outer), true)
                        .map_err(|_| Miss::Here);
                }
                self.rest(&shape.inside, inner, 0, None, true).map_err(|_| Miss::Here)?;
            }
            at = end;
        }
        match then {
            _ if is_whole && at < list.len() => Err(Miss::Here),
            Some(then) => {
                self.rest(then.shapes, then.list, then.at, then.outer, then.outer.is_some())
            }
            None if !is_whole
                && let (Some(guide), Some(start)) = (&self.guide, self.start)
                && !guide.is_whole(list, start..at) =>
            {
                Err(Miss::Here)
            }
            None => Ok(()),
        }
    }

    /// Tries for `hole` each phrase that starts where `span` does, the longest first.
    fn phrase(
        &mut self,
        hole: &'p Shape,
        later: &'p [Shape],
        span: Span<'t>,
        then: Option<&Then<'p, 't, '_>>,
        is_whole: bool,
    ) -> Result<(), Miss> {
        if !may_follow(later.first(), span) {
            return Err(Miss::Here);
        }
        let mut limit = span.list.len() + 1;
        while let Some(guide) = &self.guide
            && let Some(end) = guide.phrase_end(span.list, span.start, limit)
        {
            if self.fits(hole, Span { end, ..span })
                && self.rest(later, span.list, end, then, is_whole).is_ok()
            {
                return Ok(());
            }
            limit = end;
        }
        Err(Miss::Here)
    }

    fn repetition(
        &mut self,
        hole: &'p Shape,
        later: &'p [Shape],
        span: Span<'t>,
        then: Option<&Then<'p, 't, '_>>,
        is_whole: bool,
    ) -> Result<(), Miss> {
        for end in span.start..=span.list.len() {
            if self.backtracks {
                self.fuel = self.fuel.checked_sub(1).ok_or(Miss::FromHereOn)?;
            }
            if self.fits(hole, Span { end, ..span }) {
                match self.rest(later, span.list, end, then, is_whole) {
                    Err(Miss::Here) => {}
                    settled => return settled,
                }
            }
        }
        // An earlier repetition that took more would leave this one only places that it has tried.
        Err(if self.backtracks { Miss::Here } else { Miss::FromHereOn })
    }

    /// Matches `repetition` from `span`, which is empty, and then what comes `later`.
    fn repeated_shape(
        &mut self,
        repetition: &'p Shape,
        later: &'p [Shape],
        mut span: Span<'t>,
        then: Option<&Then<'p, 't, '_>>,
        is_whole: bool,
    ) -> Result<(), Miss> {
        // The rounds of this repetition and of later ones are left from an attempt that failed.
        let earlier = self.rounds.partition_point(|round| round.repetition < repetition.id);
        loop {
            self.spans[repetition.id] = span;
            self.fuel = self.fuel.checked_sub(1).ok_or(Miss::FromHereOn)?;
            if !later.is_empty() {
                self.rounds.truncate(earlier + span.end - span.start);
                match self.rest(later, span.list, span.end, then, is_whole) {
                    Err(Miss::Here) => {}
                    settled => return settled,
                }
            }
            self.rounds.truncate(earlier + span.end - span.start);
            match self.round(repetition, span.list, span.end) {
                Some(round) => self.rounds.push(round),
                None if later.is_empty() => {
                    return self.rest(later, span.list, span.end, then, is_whole);
                }
                None => return Err(Miss::Here),
            }
            span.end += 1;
        }
    }

    /// Matches the shape inside `repetition` against the member at `at`. Its names are not used outside it, so
    /// the first way to match is as good as any.
    fn round(&mut self, repetition: &'p Shape, list: List<'t>, at: usize) -> Option<Round<'t>> {
        let outer = std::mem::take(&mut self.rounds);
        let start = self.start.take();
        let outcome = self.rest(&repetition.inside, list, at, None, false);
        self.start = start;
        let rounds = std::mem::replace(&mut self.rounds, outer);
        outcome.ok().map(|()| Round {
            repetition: repetition.id,
            spans: self.spans.clone(),
            rounds,
        })
    }

    /// Whether `shape` itself, leaving aside what is inside it, matches `span`.
    #[inline]
    fn fits(&mut self, shape: &Shape, span: Span<'t>) -> bool {
        let fits = match (&shape.form, span.members()) {
            (Form::Hole(_, Extent::Any), captured)
                if self.guide.as_ref().is_some_and(|guide| guide.splits_repetition(captured)) =>
            {
                false
            }
            (Form::Hole(None, _) | Form::Member, _) => true,
            (&Form::Hole(Some(name), _), captured) => {
                let first = self.pattern.parsed().shapes.names[name].shape;
                if self.backtracks {
                    self.fuel = self.fuel.saturating_sub(captured.len() / 16);
                }
                if first == shape.id {
                    self.pattern.conditions.iter().all(|(hole, condition)| {
                        *hole != name || condition.holds(captured, self.text)
                    })
                } else {
                    self.spans[first].members() == captured
                }
            }
            (form, List::Terms([term])) => match (form, &term.kind) {
                (Form::Atom(wanted), TermKind::Atom(atom)) => wanted == atom,
                (Form::Bracketed(wanted), TermKind::Bracketed(bracket, _)) => wanted == bracket,
                (form, kind) => matches!(
                    (form, kind),
                    (Form::Block, TermKind::Block(_))
                        | (Form::Alternatives, TermKind::Alternatives(_))
                ),
            },
            _ => false,
        };
        if fits {
            self.spans[shape.id] = span;
        }
        fits
    }
}

/// Whether some term after the start of `span` looks like `next`. This spares most groups their reading.
fn may_follow(next: Option<&Shape>, span: Span<'_>) -> bool {
    // Looking through a long group from each of its terms would cost more than reading it.
    const MOST_TERMS: usize = 32;
    let (Some(next), List::Terms(terms)) = (next, span.list) else { return true };
    let looks_alike = |term: &shrub_group::Term| match (&next.form, &term.kind) {
        (Form::Atom(wanted), kind) => matches!(kind, TermKind::Atom(atom) if atom == wanted),
        (Form::Bracketed(wanted), TermKind::Bracketed(bracket, groups)) => {
            wanted == bracket
                && (groups.len() == next.inside.len() || next.inside.iter().any(Shape::repeats))
        }
        (Form::Bracketed(_), _) => false,
        _ => true,
    };
    terms.len() > MOST_TERMS || terms.iter().skip(span.start + 1).any(looks_alike)
}
