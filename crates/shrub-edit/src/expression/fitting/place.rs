//! Where the filled template may stand.

use shrub_enforest::language::{Construct, Context, Role};
use shrub_group::{Atom, Bracket, Term, lower_outline};
use shrub_syntax::{SyntaxNode, green};

use super::{
    EXPRESSION_FOR_NAME, Judge, MOVES_PLACEHOLDER, Reason, Room, is_annotated_name, role_of,
};
use crate::expression::outline::{GroupOutline, Outline, term_for};
use crate::expression::phrases::{hollow, is_known, is_operator, parenthesized, stand_in};
use crate::list::{List, Span};
use crate::locate::Site;
use crate::notation::Frame;
use crate::shapes::Form;

impl<'a> Judge<'a, '_> {
    /// Checks that the template can stand where `matched` does.
    pub(super) fn check_place(&self, matched: Span<'_>, room: Room) -> Result<(), Reason> {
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
            (None, Room::List) if self.is_repeated(matched) => {
                Err("that would change which element a `...` repeats")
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

    /// Whether `matched` is the `a` of `[a, ...]`.
    fn is_repeated(&self, matched: Span<'_>) -> bool {
        let site = matched.target().and_then(|target| Site::of(self.document, target));
        let mut later = std::iter::successors(
            site.and_then(|site| site.parent.next_sibling()),
            SyntaxNode::next_sibling,
        );
        let next = later.find(|group| !green::Node::of(group).is_commented_out());
        next.is_some_and(|next| {
            let terms = lower_outline(self.document, green::Node::of(&next)).terms;
            let reading = self.readings.grammar().read(&terms, Context::TOP);
            reading.whole().is_some_and(|whole| whole.role == Role::Repetition)
        })
    }

    /// The template as it would be read in the place of `matched`, if that is a binding or an annotation.
    pub(super) fn outline_in_place_of(&self, matched: Span<'_>) -> Option<Outline<'a>> {
        let List::Terms(old) = matched.list else { return None };
        let role = role_of(matched, self.readings)?;
        if !matches!(role, Role::Binding | Role::Annotation) {
            return None;
        }
        let (standing, _) = self.readings.of(old)?;
        let mut terms = Vec::from_iter(old[..matched.start].iter().map(hollow));
        terms.push(parenthesized());
        terms.extend(old[matched.end..].iter().map(hollow));
        let (grammar, at) = (self.readings.grammar(), matched.start);
        let reading = grammar.read(&terms, standing.context);
        let is_alike = reading.phrase_of(at..at + 1).is_some_and(|phrase| phrase.role == role);
        is_alike.then(|| Outline::in_one_of(&[reading.inside(at)], &self.template.shapes, grammar))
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
