//! Follows the members of a list that are no values, and that mean something only in a list like their own.
//!
//! ```text
//! sow(~depth: 2)        sow(& seeds)        sow(seed, ...)        sow(_, 2)        (_ + 1)
//! ```

use std::cell::LazyCell;

use shrub_enforest::language::{Construct, Context, Role};
use shrub_group::{Bracket, Term};
use shrub_syntax::TextRange;

use super::{Judge, MOVES_PLACEHOLDER, Reason};
use crate::expression::outline::Outline;
use crate::expression::parentheses::{Filling, Placement};
use crate::expression::phrases::{is_known, is_operand, is_split};
use crate::list::{List, Span};
use crate::shapes::{Form, Shape};
use crate::target::Level;

/// Where a hole stands that is all of its group.
#[derive(Clone, Copy)]
struct Seat {
    context: Context,
    /// What the bracket around it stands as.
    bracket: Option<Role>,
    /// Whether that bracket ends the template.
    is_outermost: bool,
    /// Whether it is mere parentheses, which the template has.
    is_own_parentheses: bool,
}

impl Judge<'_, '_> {
    /// `outline` is the template's, in the place of the match.
    pub(super) fn check_arguments(
        &self,
        filling: &Filling<'_>,
        outline: &Outline<'_>,
    ) -> Result<(), Reason> {
        if !self.matches_code || !outline.is_read() {
            return Ok(());
        }
        for placement in &filling.placements {
            let seat = LazyCell::new(|| self.seat(placement.hole.shape, filling.matched, outline));
            for argument in groups_of(placement.captured) {
                let role = self.role_in_list(argument);
                if role == Some(Role::Placeholder) || self.is_function_body(argument) {
                    self.check_blank(argument, filling.matched, *seat)?;
                } else if matches!(role, Some(Role::Part | Role::Repetition))
                    && let Some(seat) = *seat
                {
                    self.check_part(argument, placement, seat)?;
                } else if role == Some(Role::Expression)
                    && self.is_repeated_hole(placement)
                    && seat.is_some_and(|seat| is_split(argument, seat.context, self.readings))
                {
                    return Err("that would make a key and a value of one element");
                }
            }
        }
        // Each `_` is a parameter, so none may go, come twice or change places.
        let placed = filling.placements.iter().map(|placement| placement.captured);
        let is_kept = self.blanks_in(filling.captures.iter().copied()) == self.blanks_in(placed);
        if is_kept { Ok(()) } else { Err(MOVES_PLACEHOLDER) }
    }

    /// Where the arguments among `captures` are that are only a `_`.
    fn blanks_in<'c>(&self, captures: impl Iterator<Item = Span<'c>>) -> Vec<TextRange> {
        let arguments = captures.flat_map(groups_of);
        let blanks = arguments.filter(|terms| self.role_in_list(terms) == Some(Role::Placeholder));
        blanks.filter_map(|blank| blank[0].range).collect()
    }

    /// Checks that the `_` in `argument` makes a function of the same brackets at `seat`.
    fn check_blank(
        &self,
        argument: &[Term],
        matched: Span<'_>,
        seat: Option<Seat>,
    ) -> Result<(), Reason> {
        let seat = seat.ok_or(MOVES_PLACEHOLDER)?;
        let is_alike = if self.is_function_body(argument) {
            seat.is_own_parentheses
        } else {
            seat.bracket == Some(Role::Arguments)
                && seat.is_outermost == is_in_last_bracket(matched, argument)
        };
        if is_alike { Ok(()) } else { Err(MOVES_PLACEHOLDER) }
    }

    /// As `_ + 1` is in `(_ + 1)`.
    fn is_function_body(&self, terms: &[Term]) -> bool {
        self.readings.of(terms).is_some_and(|(standing, reading)| {
            matches!(standing.bracket, Some((Bracket::Parens, role)) if is_operand(role))
                && !reading.placeholders().is_empty()
        })
    }

    /// What the group of `terms` stands as, if it is in a bracket. A `_` counts only among arguments.
    fn role_in_list(&self, terms: &[Term]) -> Option<Role> {
        let (standing, reading) = self.readings.of(terms)?;
        let (_, bracket) = standing.bracket?;
        let role = reading.whole().filter(|whole| is_known(whole))?.role;
        (role != Role::Placeholder || bracket == Role::Arguments).then_some(role)
    }

    fn check_part(
        &self,
        part: &[Term],
        placement: &Placement<'_>,
        seat: Seat,
    ) -> Result<(), Reason> {
        let grammar = self.readings.grammar();
        if seat.bracket.is_none() && grammar.statement_contexts().contains(&seat.context) {
            return Err(
                "that would make a body of what is no expression, such as a keyword argument",
            );
        }
        let reading = grammar.read(part, seat.context);
        let is_part = reading.whole().is_some_and(|it| is_known(it) && !is_operand(it.role));
        if !is_part || seat.bracket == Some(Role::Index) || self.is_taken_singly(placement) {
            return Err("that would take a keyword argument, a `&` or a `...` for an element");
        }
        Ok(())
    }

    /// What fills such a hole gets no parentheses.
    fn is_repeated_hole(&self, placement: &Placement<'_>) -> bool {
        self.template.shapes.get(placement.hole.shape).is_some_and(Shape::repeats)
    }

    /// As `$x` is where `all($x, ...)` becomes `[pot($x), ...]`.
    fn is_taken_singly(&self, placement: &Placement<'_>) -> bool {
        let shapes = &self.template.shapes;
        let Some(hole @ Shape { form: Form::Hole(Some(name), _), .. }) =
            shapes.get(placement.hole.shape)
        else {
            return false;
        };
        let bound = self.pattern.index_of(&shapes.names[*name].name);
        !hole.repeats() && bound.is_some_and(|bound| self.pattern.names[bound].repeats.is_some())
    }

    /// `None` if other terms stand beside the hole with the id `hole`.
    fn seat(&self, hole: usize, matched: Span<'_>, outline: &Outline<'_>) -> Option<Seat> {
        if is_member(&self.template.shapes.top, hole) {
            let List::Terms(terms) = matched.list else { return None };
            let (standing, _) = self.readings.of(terms)?;
            let bracket = standing.bracket.map(|(_, role)| role);
            let seat = Seat {
                context: standing.context,
                bracket,
                is_outermost: false,
                is_own_parentheses: false,
            };
            return (matched.members().len() == terms.len()).then_some(seat);
        }
        outline.groups.iter().find_map(|group| {
            let at = group.shapes.iter().position(|holder| is_member(&holder.inside, hole))?;
            let is_bracket = matches!(group.shapes[at].form, Form::Bracketed(_));
            let is_call = group.reading.whole().is_some_and(|it| it.construct == Construct::Call);
            Some(Seat {
                context: group.reading.inside(at),
                bracket: is_bracket.then(|| group.role_at(at).unwrap_or(Role::Data)),
                is_outermost: group.holder.is_none() && is_call && at + 1 == group.shapes.len(),
                is_own_parentheses: group.shapes[at].form == Form::Bracketed(Bracket::Parens)
                    && group.role_at(at).is_some_and(is_operand),
            })
        })
    }
}

/// The terms of each whole group in `captured`.
fn groups_of(captured: Span<'_>) -> impl Iterator<Item = &[Term]> {
    let (only, several) = match captured.members() {
        List::Terms(terms) if terms.len() == captured.list.len() => (Some(terms), &[][..]),
        List::Groups(groups) => (None, groups),
        _ => (None, &[][..]),
    };
    only.into_iter().chain(several.iter().map(|group| &group.terms[..]))
}

/// Whether `argument` is directly in the bracket that `matched` ends with.
fn is_in_last_bracket(matched: Span<'_>, argument: &[Term]) -> bool {
    let last =
        matched.list.inside(matched.end - 1).filter(|_| matched.list.level() == Level::Terms);
    last.is_some_and(|last| groups_of(Span::all(last)).any(|own| std::ptr::eq(own, argument)))
}

/// Whether the hole with the id `hole` is some of the groups among `shapes`, or all of one.
fn is_member(shapes: &[Shape], hole: usize) -> bool {
    shapes.iter().any(|shape| match shape.target.level {
        Level::Terms => shape.id == hole && shapes.len() == 1,
        _ => shape.id == hole || is_member(&shape.inside, hole),
    })
}
