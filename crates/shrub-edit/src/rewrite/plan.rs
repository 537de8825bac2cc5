//! How a template differs from its pattern. Only that is edited, so the rest of a match keeps its
//! layout and its comments, and an at-form stays one.

use std::ops::Range;

use super::bind::Step;
use super::likeness::{Echo, Likeness, is_capture};
use crate::Target;
use crate::edit::Touch;
use crate::shapes::{Form, Shape};
use crate::target::Level;

/// One difference between a pattern and its template.
#[derive(Clone, Debug)]
pub(super) struct Difference {
    /// The id of the pattern's shape whose list it is in, or `None` at the top.
    pub(super) holder: Option<usize>,
    /// The ids of the first and the last shape that go, or if none does, of the one before the new code.
    pub(super) place: Position,
    /// The part of the template that comes, if any does.
    pub(super) part: Option<Target>,
    /// Whether the new code is spaced otherwise than what it replaces.
    pub(super) is_respaced: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Position {
    /// All of the match.
    All,
    Over(usize, usize),
    After(Option<usize>),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    pub(super) differences: Vec<Difference>,
    /// The ids of the terms that stay and get another gap before them.
    pub(super) respaced: Vec<(usize, Touch)>,
    /// The ids of the pattern's holes whose captures stay where they are.
    pub(super) kept: Vec<usize>,
    /// The ids of the blocks and alternatives that stay, and that only the template spreads over lines. The plan
    /// serves only for code that has them so too.
    pub(super) spread: Vec<usize>,
    /// For each repetition that stays where it is, the plan for each of its rounds.
    pub(super) rounds: Vec<(Step, Plan)>,
}

pub(super) struct Planner<'a> {
    pub(super) likeness: Likeness<'a>,
    pub(super) echoes: &'a [Echo],
}

/// A list of the pattern, and the list of the template that it becomes.
#[derive(Clone, Copy)]
struct Lists<'a> {
    /// As in a [`Difference`].
    holder: Option<usize>,
    old: &'a [Shape],
    new: &'a [Shape],
}

impl Planner<'_> {
    pub(super) fn plan(&self) -> Plan {
        let (old, new) = (&self.likeness.pattern.top[..], &self.likeness.template.top[..]);
        if new.first().is_none_or(|first| first.target.level != old[0].target.level) {
            return self.wholesale();
        }
        let mut plan = Plan::default();
        self.lists(Lists { holder: None, old, new }, &mut plan);
        plan
    }

    /// The plan that replaces all of a match.
    pub(super) fn wholesale(&self) -> Plan {
        let (old, new) = (&self.likeness.pattern.top, &self.likeness.template.top);
        let all = Difference { place: Position::All, ..difference(None, old, 0..old.len(), new) };
        Plan { differences: vec![all], ..Plan::default() }
    }

    fn lists(&self, lists: Lists<'_>, plan: &mut Plan) {
        self.stretch(lists, 0..lists.old.len(), 0..lists.new.len(), plan);
    }

    /// Plans how the shapes `gone` become those that `come`: two that belong together, and the rest on each side.
    fn stretch(&self, lists: Lists<'_>, gone: Range<usize>, come: Range<usize>, plan: &mut Plan) {
        let (old, new) = (&lists.old[gone.clone()], &lists.new[come.clone()]);
        match self.best_pair(old, new) {
            Some((at, new_at)) => {
                let (at, new_at) = (gone.start + at, come.start + new_at);
                self.stretch(lists, gone.start..at, come.start..new_at, plan);
                self.pair(lists, at, new_at, plan);
                self.stretch(lists, at + 1..gone.end, new_at + 1..come.end, plan);
            }
            None if old.is_empty() && new.is_empty() => {}
            None => plan.differences.push(difference(lists.holder, lists.old, gone, new)),
        }
    }

    /// The indices of the shapes of `old` and `new` that most surely belong together, if any do.
    fn best_pair(&self, old: &[Shape], new: &[Shape]) -> Option<(usize, usize)> {
        let (first, last) = ((0, 0), (old.len().checked_sub(1)?, new.len().checked_sub(1)?));
        let is_same = |&(at, new_at): &(usize, usize)| self.stays(&old[at], &new[new_at]);
        let is_akin = |&(at, new_at): &(usize, usize)| {
            self.is_edited_inside(&old[at], &new[new_at])
                && self.likeness.share_a_name(&old[at], &new[new_at])
        };
        // The words after a capture go with it. The break in `$x⏎ .map($f)` is no use to `List.map($x, $f)`.
        if matches!((&old[0].form, &new[0].form), (Form::Hole(..), Form::Atom(_))) {
            let is_word = matches!(old[last.0].form, Form::Atom(_));
            return Some(last).filter(|last| !is_word && (is_same(last) || is_akin(last)));
        }
        let goes_one_for_one = old.len() == new.len()
            && old.iter().zip(new).all(|(old, new)| self.may_replace(old, new));
        // A term that recurs somewhere else is mere chance, and a group is not.
        let mut members = (0..old.len())
            .filter(|_| old[0].target.level != Level::Terms)
            .flat_map(|at| (0..new.len()).map(move |new_at| (at, new_at)));
        let same_end = [first, last].into_iter().find(is_same);
        same_end
            .or(goes_one_for_one.then_some(first))
            .or_else(|| members.find(is_same))
            .or_else(|| [last, first].into_iter().find(is_akin))
    }

    /// The echoes that either shape is a part of.
    fn echoes_of(&self, old: &Shape, new: &Shape) -> impl Iterator<Item = &Echo> {
        self.echoes.iter().filter(|echo| echo.old.contains(&old.id) || echo.new.contains(&new.id))
    }

    /// An echo stays whole or goes whole, so that its comments are in one place.
    fn stays(&self, old: &Shape, new: &Shape) -> bool {
        let is_own = |echo: &Echo| echo.old.contains(&old.id) && echo.new.contains(&new.id);
        self.likeness.is_same(old, new)
            && (self.echoes_of(old, new).next().is_none() || self.echoes.iter().any(is_own))
    }

    fn may_replace(&self, old: &Shape, new: &Shape) -> bool {
        let is_one_shape = |echo: &Echo| echo.old.start() == echo.old.end();
        self.stays(old, new)
            || self.is_edited_inside(old, new)
            || !old.repeats() && !new.repeats() && self.echoes_of(old, new).all(is_one_shape)
    }

    fn is_edited_inside(&self, old: &Shape, new: &Shape) -> bool {
        let has_parts = match new.form {
            Form::Atom(_) | Form::Hole(..) => false,
            Form::Repetition => self.likeness.go_together(old, new),
            // The template lays these out in its own way.
            Form::Bracketed(_) if new.spans_lines && !old.spans_lines => false,
            // Brackets that lose their captures would keep the lines of those.
            Form::Bracketed(_) => !new.inside.is_empty() || !old.has_hole(),
            _ => !is_capture(old) && !is_capture(new),
        };
        has_parts && old.form == new.form && self.echoes_of(old, new).next().is_none()
    }

    fn pair(&self, lists: Lists<'_>, at: usize, new_at: usize, plan: &mut Plan) {
        let (old, new) = (&lists.old[at], &lists.new[new_at]);
        let inside = |holder| Lists { holder, old: &old.inside, new: &new.inside };
        if self.stays(old, new) {
            keep(old, new, plan);
        } else if !self.is_edited_inside(old, new) {
            let come = std::slice::from_ref(new);
            return plan.differences.push(difference(lists.holder, lists.old, at..at + 1, come));
        } else if new.form == Form::Repetition {
            let mut each = Plan::default();
            self.lists(inside(lists.holder), &mut each);
            plan.rounds.push((Step { repetition: new.id, list: old.id }, each));
        } else {
            if new.spans_lines && !old.spans_lines {
                plan.spread.push(old.id);
            }
            self.lists(inside(Some(old.id)), plan);
        }
        // The gap before the first term of a list is not the template's to choose.
        if new_at > 0
            && old.touches_previous != new.touches_previous
            && !matches!(new.form, Form::Block | Form::Alternatives)
        {
            let touch = if new.touches_previous { Touch::Touching } else { Touch::Apart };
            plan.respaced.push((old.id, touch));
        }
    }
}

fn difference(
    holder: Option<usize>,
    old: &[Shape],
    gone: Range<usize>,
    come: &[Shape],
) -> Difference {
    let place = match gone.is_empty() {
        true => Position::After(gone.start.checked_sub(1).map(|before| old[before].id)),
        false => Position::Over(old[gone.start].id, old[gone.end - 1].id),
    };
    let part = come.first().zip(come.last()).map(|(first, last)| first.target.through(last.target));
    // ! wet    →    not(wet)
    let is_spaced_otherwise = |new: &Shape| {
        let is_new_bracket =
            matches!(new.form, Form::Bracketed(_)) && new.form != old[gone.start].form;
        new.touches_previous != old[gone.start].touches_previous
            || new.touches_previous && is_new_bracket
    };
    let is_respaced =
        gone.start > 0 && (gone.is_empty() || come.first().is_some_and(is_spaced_otherwise));
    Difference { holder, place, part, is_respaced }
}

/// Notes that `old` stays as it is, to be the template's `new`.
fn keep(old: &Shape, new: &Shape, plan: &mut Plan) {
    match old.form {
        Form::Hole(..) => plan.kept.push(old.id),
        Form::Repetition => {
            let mut each = Plan::default();
            keep(&old.inside[0], &new.inside[0], &mut each);
            plan.rounds.push((Step { repetition: new.id, list: old.id }, each));
        }
        _ => old.inside.iter().zip(&new.inside).for_each(|(old, new)| keep(old, new, plan)),
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::assert_rewrites;

    #[test]
    fn new_code_is_spaced_and_spelled_as_the_template_is() {
        assert_rewrites(&[
            ["1 + sqrt(2)", "sqrt", "math.sqrt", "1 + math.sqrt(2)"],
            ["a\nsqrt(2*sqrt(3))", "sqrt", "math.sqrt", "a\nmath.sqrt(2*math.sqrt(3))"],
            ["a\n- b", "- $x", "0-$x", "a\n0-b"],
            ["@em{so}", "em", "text.em", "@text.em{so}"],
            ["[16, 0x10]", "16", "0b10000", "[0b10000, 0b10000]"],
            ["for(a,\n    b): c", "for($x, ...)", "for ($x, ...)", "for (a,\n     b): c"],
            ["[a . b]", "$x . $y", "$x.$y", "[a.b]"],
            ["f(! wet)", "!$x", "not($x)", "f(not(wet))"],
            ["f(a)", "f($x)", "g(\n  $x,\n  1\n)", "g(\n  a,\n  1\n)"],
            ["f(a)", "f($x)", "g($x) // check this", "// check this\ng(a)"],
            ["f(a)", "f($x)", "f($x /* in cm */)", "f(a /* in cm */)"],
            ["a\n  . b", "$x . $y", "$x.$y", "a\n  .b"],
            ["a\n  .size()", "$x.size()", "List.size($x)", "List.size(a)"],
            ["a\n  .map(f)", "$x.map($f)", "List.map($x, $f)", "List.map(a, f)"],
            [
                "if c | a | b",
                "if $c | $a | $b",
                "cond\n| $c: $a\n| ~else: $b",
                "cond\n| c: a\n| ~else: b",
            ],
            ["size(@em{so})", "size($x)", "$x.size()", "@em{so}.size()"],
        ]);
    }

    #[test]
    fn what_the_template_leaves_alone_is_spaced_as_it_was() {
        assert_rewrites(&[["f ( a ,b )", "f($x, $y)", "g($x, $y)", "g ( a ,b )"]]);
    }

    #[test]
    fn a_list_over_several_lines_is_edited_in_place() {
        assert_rewrites(&[
            ["f(\n  a,\n  b\n)", "f($x, ...)", "f(0, $x, ..., 9)", "f(\n  0,\n  a,\n  b,\n  9\n)"],
            ["f()", "f($x, ...)", "f(0, $x, ..., 9)", "f(0, 9)"],
            ["o.f(\n  a,\n  b\n)", "$o.f($x, ...)", "f($o, $x, ...)", "f(\n  o,\n  a,\n  b\n)"],
            ["if !c\n| a\n| b", "if !$c | $a | $b", "if $c | $b | $a", "if c\n| b\n| a"],
        ]);
    }

    #[test]
    fn an_at_form_stays_one() {
        assert_rewrites(&[
            ["@em{so}", "em($t)", "span(~kind: 1, $t)", "@span(~kind: 1){so}"],
            ["@em(){so}", "em($t)", "em(1, 2, $t)", "@em(1, 2){so}"],
            ["@span(1){so}", "span(1, $t)", "em($t)", "@em{so}"],
            ["@p{a @em{so} b}", "em($t)", "span(1, $t)", "@p{a @span(1){so} b}"],
        ]);
    }
}
