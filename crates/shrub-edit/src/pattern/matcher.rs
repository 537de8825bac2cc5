//! Matches a list of shapes at one place. A repetition takes as little as it can, unless it stands last.

use shrub_enforest::language::Readings;
use shrub_group::{Atom, Bracket, Term, TermKind};

use super::Pattern;
use super::found::{Found, Round};
use crate::expression::{Guide, Takes};
use crate::list::{List, Span};
use crate::notation::Idioms;
use crate::shapes::{Extent, Form, Shape};

/// What is known of the code beyond its terms.
#[derive(Clone, Copy)]
pub(super) struct Knowledge<'t> {
    pub(super) readings: Option<&'t Readings<'t>>,
    pub(super) idioms: Idioms,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Miss {
    Here,
    /// No later place in the list can match either.
    FromHereOn,
}

/// What follows once some shapes have matched.
#[derive(Clone, Copy)]
enum Then<'p, 't, 'k> {
    /// They are the pattern, so they must be a whole match, which has this start.
    Match(usize),
    /// They are one round of a repetition.
    Anything,
    /// Their list must end.
    End,
    /// Their list must end, and the list around it go on.
    Outer(&'k Rest<'p, 't, 'k>),
}

/// What is left to match: `shapes` from `at` of `list` on.
#[derive(Clone, Copy)]
struct Rest<'p, 't, 'k> {
    shapes: &'p [Shape],
    list: List<'t>,
    at: usize,
    then: Then<'p, 't, 'k>,
}

impl<'t> Rest<'_, 't, '_> {
    /// What lies between here and `end`.
    fn up_to(self, end: usize) -> Span<'t> {
        Span { list: self.list, start: self.at, end }
    }
}

pub(super) struct Matcher<'p, 't> {
    pattern: &'p Pattern,
    text: &'t str,
    /// Present if the pattern is an expression of the document's language.
    guide: Option<Guide<'t>>,
    idioms: Idioms,
    /// Where the shapes end that have matched last.
    end: usize,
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
    pub(super) fn new(pattern: &'p Pattern, text: &'t str, knowledge: Knowledge<'t>) -> Self {
        let shapes = &pattern.parsed().shapes;
        let has_condition =
            pattern.conditions.iter().any(|&(hole, _)| shapes.names[hole].repeats.is_some());
        let spans = vec![Span { list: List::Terms(&[]), start: 0, end: 0 }; shapes.count];
        Matcher {
            pattern,
            text,
            guide: knowledge.readings.and_then(|readings| Guide::new(shapes, readings)),
            idioms: knowledge.idioms,
            end: 0,
            spans,
            rounds: Vec::new(),
            backtracks: shapes.uses_name_twice || has_condition,
            fuel: 20_000_000 + 50 * text.len(),
        }
    }

    /// Whether a match may start somewhere in `list`. This spares most lists a try at each of their members.
    #[inline]
    pub(super) fn may_be_in(&self, list: List<'t>) -> bool {
        let top = &self.pattern.parsed().shapes.top;
        match list {
            _ if list.level() != top[0].target.level => false,
            List::Terms(terms) if self.idioms.one_line_suite.is_none() => {
                top.iter().all(|shape| terms.iter().any(|term| looks_alike(shape, term)))
            }
            _ => true,
        }
    }

    /// Where a match that starts at `at` ends.
    #[inline]
    pub(super) fn at(&mut self, list: List<'t>, at: usize) -> Result<usize, Miss> {
        let top = &self.pattern.parsed().shapes.top;
        self.rest(Rest { shapes: top, list, at, then: Then::Match(at) })?;
        Ok(self.end)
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

    fn rest(&mut self, mut rest: Rest<'p, 't, '_>) -> Result<(), Miss> {
        let list = rest.list;
        while let [shape, later @ ..] = rest.shapes {
            rest.shapes = later;
            match self.guide.as_ref().map(|guide| (guide, guide.takes(shape))) {
                Some((_, Takes::Phrase)) => return self.phrase(shape, rest),
                Some((guide, Takes::Group)) if guide.is_repetition(list) => return Err(Miss::Here),
                Some((_, Takes::Block)) if list.len() > 1 => {
                    self.whole_block(shape, list)?;
                    return self.rest(Rest { at: list.len(), ..rest });
                }
                _ => {}
            }
            let end = match shape.form {
                Form::Repetition => return self.repeated_shape(shape, rest),
                Form::Hole(_, Extent::Any) if !later.is_empty() => {
                    return self.repeated_hole(shape, rest);
                }
                Form::Hole(_, Extent::Any) => list.len(),
                _ if rest.at == list.len() => return Err(Miss::Here),
                Form::Hole(_, Extent::Rest) if !self.idioms.hole_is_one_term => list.len(),
                _ => rest.at + 1,
            };
            if !self.fits(shape, rest.up_to(end)) {
                return self.other_suite(shape, rest);
            }
            let inner =
                if matches!(shape.form, Form::Hole(..)) { None } else { list.inside(rest.at) };
            rest.at = end;
            if let Some(list) = inner {
                let then = if self.backtracks { Then::Outer(&rest) } else { Then::End };
                self.rest(Rest { shapes: &shape.inside, list, at: 0, then })
                    .map_err(|_| Miss::Here)?;
                if self.backtracks {
                    return Ok(());
                }
            }
        }
        match (rest.then, &self.guide) {
            (Then::End | Then::Outer(_), _) if rest.at < list.len() => Err(Miss::Here),
            (Then::Outer(outer), _) => self.rest(*outer),
            (Then::Match(start), Some(guide)) if !guide.is_whole(list, start..rest.at) => {
                Err(Miss::Here)
            }
            _ => {
                self.end = rest.at;
                Ok(())
            }
        }
    }

    /// Lets `group`, which is one hole, take all the `groups` of a block.
    fn whole_block(&mut self, group: &Shape, groups: List<'t>) -> Result<(), Miss> {
        let block = Span::all(groups);
        let fits = self.fits(group, block) && self.fits(&group.inside[0], block);
        if fits { Ok(()) } else { Err(Miss::Here) }
    }

    /// Matches a suite that the code has in its other form, where a notation has two.
    ///
    /// ```text
    /// if a: b()        if a:
    ///                      b()
    /// ```
    fn other_suite(&mut self, shape: &'p Shape, rest: Rest<'p, 't, '_>) -> Result<(), Miss> {
        let (Some(mark), List::Terms(terms)) = (self.idioms.one_line_suite, rest.list) else {
            return Err(Miss::Here);
        };
        let is_mark = |atom: &Atom| matches!(atom, Atom::Operator(name) if name == mark);
        let after = Rest { at: rest.at + 1, ..rest };
        let term = terms.get(rest.at).ok_or(Miss::Here)?;
        match (&shape.form, &term.kind, &shape.inside[..]) {
            (Form::Block, TermKind::Atom(atom), [group]) if is_mark(atom) && !group.repeats() => {
                self.rest(Rest { shapes: &group.inside, then: Then::End, ..after })?;
                self.spans[shape.id] = rest.up_to(terms.len());
                self.spans[group.id] = after.up_to(terms.len());
                self.rest(Rest { at: terms.len(), ..rest })
            }
            (Form::Atom(atom), TermKind::Block(groups), _) if is_mark(atom) => {
                match (rest.shapes, &groups[..]) {
                    ([_, ..], [only]) => {
                        let list = List::Terms(&only.terms);
                        self.rest(Rest { list, at: 0, then: Then::End, ..rest })?
                    }
                    ([hole @ Shape { form: Form::Hole(..), .. }], _)
                        if self.fits(hole, Span::all(List::Groups(groups))) => {}
                    _ => return Err(Miss::Here),
                }
                // The code has no mark that an edit could replace.
                self.spans[shape.id] = Span::all(List::Terms(&[]));
                self.rest(Rest { shapes: &[], ..after })
            }
            _ => Err(Miss::Here),
        }
    }

    /// Tries for `hole` each phrase that starts where `rest` does, the longest first.
    fn phrase(&mut self, hole: &'p Shape, rest: Rest<'p, 't, '_>) -> Result<(), Miss> {
        if !may_follow(rest) {
            return Err(Miss::Here);
        }
        let mut limit = rest.list.len() + 1;
        while let Some(guide) = &self.guide
            && let Some(end) = guide.phrase_end(rest.list, rest.at, limit)
        {
            if self.fits(hole, rest.up_to(end)) && self.rest(Rest { at: end, ..rest }).is_ok() {
                return Ok(());
            }
            limit = end;
        }
        Err(Miss::Here)
    }

    /// Tries for `hole` any number of members before the `rest`, the fewest first.
    fn repeated_hole(&mut self, hole: &'p Shape, rest: Rest<'p, 't, '_>) -> Result<(), Miss> {
        for end in rest.at..=rest.list.len() {
            if self.backtracks {
                self.fuel = self.fuel.checked_sub(1).ok_or(Miss::FromHereOn)?;
            }
            if self.fits(hole, rest.up_to(end)) {
                match self.rest(Rest { at: end, ..rest }) {
                    Err(Miss::Here) => {}
                    settled => return settled,
                }
            }
        }
        // An earlier repetition that took more would leave this one only places that it has tried.
        Err(if self.backtracks { Miss::Here } else { Miss::FromHereOn })
    }

    /// Matches rounds of `repetition`, and then the `rest`.
    fn repeated_shape(
        &mut self,
        repetition: &'p Shape,
        rest: Rest<'p, 't, '_>,
    ) -> Result<(), Miss> {
        // The rounds of this repetition and of later ones are left from an attempt that failed.
        let earlier = self.rounds.partition_point(|round| round.repetition < repetition.id);
        let (is_last, mut end) = (rest.shapes.is_empty(), rest.at);
        loop {
            self.spans[repetition.id] = rest.up_to(end);
            self.fuel = self.fuel.checked_sub(1).ok_or(Miss::FromHereOn)?;
            if !is_last {
                self.rounds.truncate(earlier + end - rest.at);
                match self.rest(Rest { at: end, ..rest }) {
                    Err(Miss::Here) => {}
                    settled => return settled,
                }
            }
            self.rounds.truncate(earlier + end - rest.at);
            match self.round(repetition, rest.list, end) {
                Some(round) => self.rounds.push(round),
                None if is_last => return self.rest(Rest { at: end, ..rest }),
                None => return Err(Miss::Here),
            }
            end += 1;
        }
    }

    /// Matches the shape inside `repetition` against the member at `at`. Its names are not used outside it, so
    /// the first way to match is as good as any.
    fn round(&mut self, repetition: &'p Shape, list: List<'t>, at: usize) -> Option<Round<'t>> {
        let outer = std::mem::take(&mut self.rounds);
        let outcome =
            self.rest(Rest { shapes: &repetition.inside, list, at, then: Then::Anything });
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
                (Form::Bracketed(wanted), TermKind::Bracketed(bracket, _)) => {
                    wanted == bracket && !self.differ_as_calls(shape, span)
                }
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

    /// Whether `shape` is to the bracket at `span` as `f(a)` is to `f (a)`, where those differ.
    fn differ_as_calls(&self, shape: &Shape, span: Span<'t>) -> bool {
        let List::Terms(terms) = span.list.slice(0, span.end) else { return false };
        self.idioms.calls_touch
            && shape.form == Form::Bracketed(Bracket::Parens)
            && shape.id > 0
            && matches!(terms, [.., callee, parens] if !matches!(callee.as_atom(), Some(Atom::Operator(_)))
                && parens.touches_previous != shape.touches_previous)
    }
}

/// Whether some later term looks like the first shape of `rest`. This spares most groups their reading.
fn may_follow(rest: Rest<'_, '_, '_>) -> bool {
    // Looking through a long group from each of its terms would cost more than reading it.
    const MOST_TERMS: usize = 32;
    let (Some(next), List::Terms(terms)) = (rest.shapes.first(), rest.list) else { return true };
    terms.len() > MOST_TERMS || terms.iter().skip(rest.at + 1).any(|term| looks_alike(next, term))
}

/// Whether `shape` may match `term`, by what they are on the outside.
#[inline]
fn looks_alike(shape: &Shape, term: &Term) -> bool {
    match (&shape.form, &term.kind) {
        (Form::Atom(wanted), kind) => matches!(kind, TermKind::Atom(atom) if atom == wanted),
        (Form::Bracketed(wanted), TermKind::Bracketed(bracket, groups)) => {
            wanted == bracket
                && (groups.len() == shape.inside.len() || !shape.inside.iter().all(Shape::is_one))
        }
        (Form::Bracketed(_), _) => false,
        _ => true,
    }
}
