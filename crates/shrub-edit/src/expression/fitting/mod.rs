//! Refuses a match where no parentheses could give the result its meaning.

mod arguments;
mod captures;
mod place;
mod vacancies;

use shrub_enforest::language::{Construct, Readings, Role};
use shrub_group::Bracket;
use shrub_syntax::Document;

pub(crate) use self::vacancies::Vacancies;
use super::outline::{GroupOutline, Outline};
use super::parentheses::Filling;
use super::phrases::{is_known, is_operand};
use crate::list::{List, Span};
use crate::shapes::{Parsed, Shapes};
use crate::target::Level;

/// Why a match is left.
pub(crate) type Reason = &'static str;

const EXPRESSION_FOR_NAME: Reason = "that would put an expression where a name must stand";
const MOVES_PLACEHOLDER: Reason = "that could change which brackets a `_` makes a function of";

/// What the code at `span` stands as, if it is a phrase.
pub(super) fn role_of(span: Span<'_>, readings: &Readings<'_>) -> Option<Role> {
    let List::Terms(terms) = span.list else { return None };
    let (_, reading) = readings.of(terms)?;
    reading.phrase_of(span.start..span.end).map(|phrase| phrase.role)
}

/// Whether `span` is as `size :: Int` among fields, where no other binding could stand.
pub(super) fn is_annotated_name(span: Span<'_>, readings: &Readings<'_>) -> bool {
    let List::Terms(terms) = span.list else { return false };
    readings.of(terms).is_some_and(|(_, reading)| {
        let phrase = reading.phrase_of(span.start..span.end);
        phrase.is_some_and(|it| it.construct == Construct::Clause && it.role == Role::Binding)
    })
}

/// Knows where a template may stand, and what may stand in it.
pub(crate) struct Judge<'a, 't> {
    document: &'a Document,
    pattern: &'a Shapes,
    template: &'a Parsed,
    /// The template's.
    pub(super) outline: Outline<'a>,
    /// Whether the matches are phrases, and not just any terms.
    matches_code: bool,
    readings: &'t Readings<'t>,
}

/// What may take the place of some code.
#[derive(Clone, Copy, PartialEq)]
enum Room {
    /// Exactly one expression.
    Operand,
    /// One argument or element, or none.
    List,
    /// Anything, for all that is known.
    Any,
}

impl<'a, 't> Judge<'a, 't> {
    pub(crate) fn new(
        document: &'a Document,
        pattern: &'a Shapes,
        template: &'a Parsed,
        readings: &'t Readings<'t>,
    ) -> Self {
        let outline = Outline::of(&template.shapes, readings.grammar());
        let matches_code = Outline::of(pattern, readings.grammar()).is_code();
        Judge { document, pattern, template, outline, matches_code, readings }
    }

    /// Whether the filled template is one operand. Any terms may take the place of a name, as `private fun` may that
    /// of a project's own `my_fun`.
    pub(super) fn makes_operand(&self) -> bool {
        let only = self.only_group();
        only.is_some_and(|only| is_operand(only.role()) && (self.matches_code || only.is_read()))
    }

    /// The template's group, unless it has none or may have several.
    pub(super) fn only_group(&self) -> Option<&GroupOutline<'_>> {
        let is_terms = self.template.shapes.top.first()?.target.level == Level::Terms;
        self.outline.top().first().filter(|_| is_terms)
    }

    /// `vacancies` are those of the matches that have passed so far.
    pub(crate) fn check(
        &self,
        filling: &Filling<'_>,
        vacancies: &mut Vacancies,
    ) -> Result<(), Reason> {
        let room = self.room(filling.matched);
        self.check_place(filling.matched, room)?;
        let in_place = self.outline_in_place_of(filling.matched);
        if self.outline.is_read() && in_place.as_ref().is_some_and(|outline| !outline.is_read()) {
            return Err("that would put an expression where a binding or an annotation must stand");
        }
        self.check_arguments(filling, in_place.as_ref().unwrap_or(&self.outline))?;
        for placement in &filling.placements {
            for group in &self.outline.groups {
                if let Some(index) =
                    group.shapes.iter().position(|shape| shape.id == placement.hole.shape)
                {
                    self.check_capture(placement.captured, group, index, room)?;
                }
            }
        }
        let is_value = role_of(filling.matched, self.readings) == Some(Role::Expression);
        if self.template.shapes.top.is_empty()
            && (is_value || self.matches_code && filling.matched.list.level() == Level::Groups)
        {
            vacancies.add(self.document, filling.matched)?;
        }
        Ok(())
    }

    fn room(&self, matched: Span<'_>) -> Room {
        let List::Terms(terms) = matched.list else { return Room::Any };
        if !role_of(matched, self.readings).is_some_and(is_operand) {
            return Room::Any;
        }
        if matched.members().len() < terms.len() {
            let is_read = self
                .readings
                .of(terms)
                .is_some_and(|(_, reading)| reading.whole().is_some_and(is_known));
            // A name among the terms of an unknown form may be one of its words.
            return if is_read || self.matches_code { Room::Operand } else { Room::Any };
        }
        match self.readings.of(terms).and_then(|(standing, _)| standing.bracket) {
            Some((Bracket::Parens, role)) if is_operand(role) => Room::Operand,
            Some((_, Role::Index)) => Room::Operand,
            Some(_) => Room::List,
            None => Room::Any,
        }
    }

    /// Whether a `_` among the terms of `span` makes a function of the brackets around them.
    fn has_placeholder(&self, span: Span<'_>) -> bool {
        let List::Terms(terms) = span.list else { return false };
        let Some((_, reading)) = self.readings.of(terms) else { return false };
        let first = reading.placeholders().partition_point(|&index| index < span.start);
        reading.placeholders().get(first).is_some_and(|&index| index < span.end)
    }
}
