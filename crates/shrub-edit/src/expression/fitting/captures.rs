//! What may fill a hole of the template.

use shrub_enforest::language::{Construct, Role};
use shrub_group::{Atom, Term};

use super::{EXPRESSION_FOR_NAME, Judge, MOVES_PLACEHOLDER, Reason, Room, role_of};
use crate::expression::outline::{GroupOutline, term_for};
use crate::expression::phrases::{is_keyword, is_known, is_operand};
use crate::list::{List, Span};
use crate::shapes::Form;

const NO_OPERAND: Reason =
    "that would make an operand of what is no expression, such as a keyword argument";

impl Judge<'_, '_> {
    /// Checks that `captured` can fill the hole at `index` of `group`. The match has `room`.
    pub(super) fn check_capture(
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
            (List::Terms([_, _, ..]), Some(Role::Part)) if room == Room::Operand => Err(NO_OPERAND),
            // `~else` in a case
            (List::Terms([only]), None)
                if is_keyword(only) && self.matches_code && !self.suits(only, group, index) =>
            {
                Err(NO_OPERAND)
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

    /// Whether `group` is known just as well with `term` in the place of its hole at `index`.
    fn suits(&self, term: &Term, group: &GroupOutline<'_>, index: usize) -> bool {
        let mut terms = Vec::from_iter(group.shapes.iter().map(term_for));
        terms[index] = term.clone();
        let reading = self.readings.grammar().read(&terms, group.context);
        !group.is_read() || reading.phrases().iter().all(is_known)
    }

    /// As `math` is in `math.abs`, and as `tools` may be in `tools.dig` if an import has brought it.
    fn may_be_namespace(&self, captured: Span<'_>) -> bool {
        let (List::Terms(all), List::Terms(terms)) = (captured.list, captured.members()) else {
            return false;
        };
        let may_qualify = |name: &Term| match name.as_atom() {
            Some(Atom::Identifier(name)) => self.readings.grammar().may_be_namespace(name),
            _ => false,
        };
        match role_of(captured, self.readings) {
            Some(Role::Namespace) => true,
            Some(Role::Expression) => {
                all.get(captured.end) == Some(&Term::operator("."))
                    && is_dotted_name(terms)
                    && may_qualify(&terms[0])
            }
            _ => false,
        }
    }
}

fn is_dotted_name(terms: &[Term]) -> bool {
    terms.iter().skip(1).step_by(2).all(|term| *term == Term::operator("."))
}
