//! Refuses a match where no parentheses could give the result its meaning.

use shrub_enforest::language::{Construct, Context, Readings, Role};
use shrub_group::{Atom, Bracket, Term};

use super::outline::{GroupOutline, Outline, term_for};
use super::parentheses::Filling;
use super::phrases::{hollow, is_known, is_operand, is_operator, parenthesized, stand_in};
use crate::list::{List, Span};
use crate::notation::Frame;
use crate::shapes::{Form, Parsed, Shapes};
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
    pub(crate) fn new(pattern: &Shapes, template: &'a Parsed, readings: &'t Readings<'t>) -> Self {
        let outline = Outline::of(&template.shapes, readings.grammar());
        let matches_code = Outline::of(pattern, readings.grammar()).is_code();
        Judge { template, outline, matches_code, readings }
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

    pub(crate) fn check(&self, filling: &Filling<'_>) -> Result<(), Reason> {
        let room = self.room(filling.matched);
        self.check_place(filling.matched, room)?;
        for placement in &filling.placements {
            for group in &self.outline.groups {
                if let Some(index) =
                    group.shapes.iter().position(|shape| shape.id == placement.hole.shape)
                {
                    self.check_capture(placement.captured, group, index, room)?;
                }
            }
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
            Some(_) => Room::List,
            None => Room::Any,
        }
    }

    /// Checks that the template can stand where `matched` does.
    fn check_place(&self, matched: Span<'_>, room: Room) -> Result<(), Reason> {
        let is_empty = self.template.shapes.top.is_empty();
        let is_name = role_of(matched, self.readings) == Some(Role::Name);
        match (self.only_group(), room) {
            (None, Room::Operand) if is_empty => {
                Err("that would leave an operator or a form without its operand")
            }
            (None, Room::Operand) => Err("that would put several groups where one operand was"),
            (None, Room::List) if !is_empty && self.template.fragment.frame != Frame::Brackets => {
                Err("that would put several groups where one argument was")
            }
            (Some(only), Room::Operand | Room::List) if only.role() == Role::Statement => {
                Err("that would put a definition where an expression was")
            }
            (Some(only), _) if is_name && is_operation(only) => Err(EXPRESSION_FOR_NAME),
            (Some(only), _) if !self.keeps_annotated_name(matched, only) => {
                Err("that would put a pattern where a name and its annotation must stand")
            }
            (Some(only), _) if self.matches_code && lacks_operand(only) => {
                Err("that would leave an operator without its operand")
            }
            (Some(only), Room::Operand) if !self.suits_next_operator(matched, only) => {
                Err("that would assign to what cannot be assigned to")
            }
            (Some(only), _)
                if self.follows_unknown_word(matched) && starts_with_parentheses(only) =>
            {
                Err(
                    "that would put parentheses after the word of an unknown form, which may take them for its own",
                )
            }
            _ if self.matches_code && self.has_placeholder(matched) => Err(MOVES_PLACEHOLDER),
            _ => Ok(()),
        }
    }

    /// If `matched` is a name with its annotation, whether `template` ends as one does in that place, or as a name.
    fn keeps_annotated_name(&self, matched: Span<'_>, template: &GroupOutline<'_>) -> bool {
        let List::Terms(old) = matched.list else { return true };
        let Some((standing, _)) = self.readings.of(old) else { return true };
        if !is_annotated_name(matched, self.readings) {
            return true;
        }
        let mut terms = Vec::from_iter(old[..matched.start].iter().map(hollow));
        terms.extend(template.shapes.iter().map(term_for));
        let end = terms.len();
        terms.extend(old[matched.end..].iter().map(hollow));
        let reading = self.readings.grammar().read(&terms, standing.context);
        reading.phrases().iter().any(|phrase| {
            phrase.terms.end == end
                && (phrase.construct == Construct::Clause || phrase.role == Role::Name)
        })
    }

    /// As `bed.dig()` does in `send bed.dig()`. The words of known forms and operators are no phrases.
    fn follows_unknown_word(&self, matched: Span<'_>) -> bool {
        let (List::Terms(terms), Some(start)) = (matched.list, matched.start.checked_sub(1)) else {
            return false;
        };
        self.matches_code
            && matches!(terms[start].as_atom(), Some(Atom::Identifier(_)))
            && role_of(Span { start, end: matched.start, ..matched }, self.readings).is_some()
    }

    /// Where the operator after `matched` takes nothing in parentheses, as `:=` does, whether it takes `template`.
    fn suits_next_operator(&self, matched: Span<'_>, template: &GroupOutline<'_>) -> bool {
        let List::Terms(terms) = matched.list else { return true };
        let Some(next) = terms.get(matched.end).filter(|next| is_operator(next)) else {
            return true;
        };
        let takes = |mut left: Vec<Term>| {
            left.extend([hollow(next), stand_in()]);
            self.readings.grammar().read(&left, Context::TOP).whole().is_some_and(is_known)
        };
        takes(vec![parenthesized()])
            || !takes(vec![stand_in()])
            || takes(template.shapes.iter().map(term_for).collect())
    }

    /// Checks that `captured` can fill the hole at `index` of `group`. The match has `room`.
    fn check_capture(
        &self,
        captured: Span<'_>,
        group: &GroupOutline<'_>,
        index: usize,
        room: Room,
    ) -> Result<(), Reason> {
        let Some(place) = group.role_at(index) else { return Ok(()) };
        let is_alone = group.shapes.len() == 1;
        let room = match group.holder.map(|holder| &holder.form) {
            _ if !is_operand(place) => Room::Any,
            _ if !is_alone && group.is_read() => Room::Operand,
            Some(Form::Bracketed(_)) if is_alone => Room::List,
            None if is_alone => room,
            _ => Room::Any,
        };
        let is_receiver = group
            .reading
            .phrase_of(index..index + 3)
            .is_some_and(|phrase| matches!(phrase.construct, Construct::Member(_)));
        match (captured.members(), role_of(captured, self.readings)) {
            (List::Groups([_, _, ..]), _) if room != Room::Any => {
                Err("that would put the several groups of a block where one expression must stand")
            }
            (_, Some(Role::Statement)) if room != Room::Any => {
                Err("that would put a definition where an expression must stand")
            }
            (List::Terms([_, _, ..]), Some(Role::Part)) if room == Room::Operand => Err(
                "that would make an operand of what is no expression, such as a keyword argument",
            ),
            (List::Terms([_, _, ..]), Some(Role::Part))
                if is_operand(place) && self.makes_body_of_argument(captured, group) =>
            {
                Err("that would make a body of what is no expression, such as a keyword argument")
            }
            (_, Some(Role::Repetition)) if room != Room::Any => {
                Err("that would take a `...` for an element")
            }
            _ if is_operand(place) && !is_receiver && self.may_be_namespace(captured) => {
                Err("that would use a namespace, or what may be one, as a value")
            }
            (List::Terms(terms), Some(role))
                if place == Role::Name && is_operand(role) && !is_dotted_name(terms) =>
            {
                Err(EXPRESSION_FOR_NAME)
            }
            _ if !is_alone && self.has_placeholder(captured) => Err(MOVES_PLACEHOLDER),
            _ => Ok(()),
        }
    }

    /// As `math` is in `math.abs`, and as `tools` may be in `tools.dig` if an import has brought it.
    fn may_be_namespace(&self, captured: Span<'_>) -> bool {
        let (List::Terms(all), List::Terms(terms)) = (captured.list, captured.members()) else {
            return false;
        };
        let is_imported = |name: &Term| match name.as_atom() {
            Some(Atom::Identifier(name)) => self.readings.grammar().may_be_imported(name),
            _ => false,
        };
        match role_of(captured, self.readings) {
            Some(Role::Namespace) => true,
            Some(Role::Expression) => {
                all.get(captured.end) == Some(&Term::operator("."))
                    && is_dotted_name(terms)
                    && is_imported(&terms[0])
            }
            _ => false,
        }
    }

    /// Whether `captured` moves from between commas to `group`, and that is in the block of a known form.
    fn makes_body_of_argument(&self, captured: Span<'_>, group: &GroupOutline<'_>) -> bool {
        let List::Terms(terms) = captured.list else { return false };
        self.readings.of(terms).is_some_and(|(standing, _)| standing.bracket.is_some())
            && group.holder.is_some_and(|holder| !matches!(holder.form, Form::Bracketed(_)))
            && self.outline.groups.iter().all(GroupOutline::is_read)
    }

    /// Whether a `_` among the terms of `span` makes a function of the brackets around them.
    fn has_placeholder(&self, span: Span<'_>) -> bool {
        let List::Terms(terms) = span.list else { return false };
        let Some((_, reading)) = self.readings.of(terms) else { return false };
        let first = reading.placeholders().partition_point(|&index| index < span.start);
        reading.placeholders().get(first).is_some_and(|&index| index < span.end)
    }
}

/// As in `($x).f()`, where they are not around all of it.
fn starts_with_parentheses(group: &GroupOutline<'_>) -> bool {
    matches!(group.shapes, [first, _, ..] if first.form == Form::Bracketed(Bracket::Parens))
}

fn is_operation(group: &GroupOutline<'_>) -> bool {
    group.reading.whole().is_some_and(|whole| matches!(whole.construct, Construct::Operation(_)))
}

/// As in `$x +`.
fn lacks_operand(group: &GroupOutline<'_>) -> bool {
    matches!(group.shapes, [_, .., last] if is_operator(&term_for(last))) && !group.is_read()
}

fn is_dotted_name(terms: &[Term]) -> bool {
    terms.iter().skip(1).step_by(2).all(|term| *term == Term::operator("."))
}
