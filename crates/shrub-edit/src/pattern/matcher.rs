//! Matches a list of shapes at one place. A repetition takes as little as it can, unless it stands last.

use shrub_group::TermKind;

use super::{Extent, Form, List, Pattern, Shape};

/// The part of a list that a shape matched.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span<'t> {
    pub(crate) list: List<'t>,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl<'t> Span<'t> {
    pub(crate) fn members(self) -> List<'t> {
        self.list.slice(self.start, self.end)
    }

    pub(crate) fn target(self) -> Option<crate::Target> {
        self.members().target()
    }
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
    /// By the id of each shape.
    pub(super) spans: Vec<Span<'t>>,
    /// Whether what a repetition takes can decide whether something later matches.
    backtracks: bool,
    /// How many more steps may be taken, if there is backtracking.
    pub(super) fuel: usize,
}

impl<'p, 't> Matcher<'p, 't> {
    pub(super) fn new(pattern: &'p Pattern, text: &'t str) -> Self {
        let shapes = &pattern.parsed().shapes;
        let has_condition =
            pattern.conditions.iter().any(|&(hole, _)| shapes.names[hole].repeats.is_some());
        let spans = vec![Span { list: List::Terms(&[]), start: 0, end: 0 }; shapes.count];
        Matcher {
            pattern,
            text,
            spans,
            backtracks: shapes.uses_name_twice || has_condition,
            fuel: 20_000_000 + 50 * text.len(),
        }
    }

    /// Where a match that starts at `at` ends.
    #[inline]
    pub(super) fn at(&mut self, list: List<'t>, at: usize) -> Result<usize, Miss> {
        let top = &self.pattern.parsed().shapes.top;
        self.rest(top, list, at, None, false)?;
        Ok(top.last().map_or(at, |last| self.spans[last.id].end))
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
            let end = match shape.form {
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
            None => Ok(()),
        }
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

    /// Whether `shape` itself, leaving aside what is inside it, matches `span`.
    #[inline]
    fn fits(&mut self, shape: &Shape, span: Span<'t>) -> bool {
        let fits = match (&shape.form, span.members()) {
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
