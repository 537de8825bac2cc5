//! How a template differs from its pattern. Only that is edited, so the rest of a match keeps its
//! layout and its comments, and an at-form stays one.

use std::ops::Range;

use super::bind::{Binding, Step};
use crate::Target;
use crate::shapes::{Extent, Form, Shape, Shapes};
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
    Over(usize, usize),
    After(Option<usize>),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    pub(super) differences: Vec<Difference>,
    /// The ids of the pattern's holes whose captures stay where they are.
    pub(super) kept: Vec<usize>,
    /// For each repetition that stays where it is, the plan for each of its rounds.
    pub(super) rounds: Vec<(Step, Plan)>,
}

pub(super) struct Planner<'a> {
    pub(super) pattern: &'a Shapes,
    pub(super) template: &'a Shapes,
    pub(super) bindings: &'a [Binding],
}

impl Planner<'_> {
    pub(super) fn plan(&self) -> Plan {
        let (mut plan, old, new) = (Plan::default(), &self.pattern.top[..], &self.template.top[..]);
        if old.len() == new.len() && old.iter().zip(new).all(|(old, new)| self.is_same(old, new)) {
            old.iter().zip(new).for_each(|(old, new)| keep(old, new, &mut plan));
        } else if new.first().is_some_and(|first| first.target.level == old[0].target.level) {
            self.list(None, old, new, &mut plan);
        } else {
            return self.wholesale();
        }
        plan
    }

    /// The plan that replaces all of a match.
    pub(super) fn wholesale(&self) -> Plan {
        let (old, new) = (&self.pattern.top, &self.template.top);
        Plan { differences: vec![difference(None, old, 0..old.len(), new)], ..Plan::default() }
    }

    fn is_same(&self, old: &Shape, new: &Shape) -> bool {
        let has_same_form = match (&old.form, &new.form) {
            (Form::Hole(..), Form::Hole(..)) if old.repeats() != new.repeats() => false,
            (Form::Hole(old, _), Form::Hole(new, _)) => old.zip(*new).is_some_and(|(old, new)| {
                self.pattern.names[old].name == self.template.names[new].name
            }),
            (Form::Repetition, Form::Repetition) => self.go_together(old, new),
            (old, new) => old == new,
        };
        has_same_form
            && old.inside.len() == new.inside.len()
            && old.inside.iter().zip(&new.inside).all(|(old, new)| self.is_same(old, new))
    }

    /// Whether the template's repetition `new` goes through the pattern's `old`, and through nothing else.
    fn go_together(&self, old: &Shape, new: &Shape) -> bool {
        let steps = self.bindings.iter().flat_map(|binding| &binding.steps);
        steps.filter(|step| step.repetition == new.id).all(|step| step.list == old.id)
    }

    fn list(&self, holder: Option<usize>, old: &[Shape], new: &[Shape], plan: &mut Plan) {
        // The gap before the first term of a list is not the template's to choose.
        let is_same = |at: usize, new_at: usize| {
            let is_spaced_alike = old[at].touches_previous == new[new_at].touches_previous;
            self.is_same(&old[at], &new[new_at]) && (is_spaced_alike || at == 0 || new_at == 0)
        };
        let shorter = old.len().min(new.len());
        let prefix = (0..shorter).take_while(|&at| is_same(at, at)).count();
        let suffix = (1..=shorter - prefix)
            .take_while(|&back| is_same(old.len() - back, new.len() - back))
            .count();
        let last = old.iter().rev().zip(new.iter().rev()).take(suffix);
        old.iter().zip(new).take(prefix).chain(last).for_each(|(old, new)| keep(old, new, plan));
        let (gone, come) = (prefix..old.len() - suffix, &new[prefix..new.len() - suffix]);
        let is_pair = |(old, new): (&Shape, &Shape)| match (&old.form, &new.form) {
            (Form::Repetition, Form::Repetition) => self.go_together(old, new),
            _ => !old.repeats() && !new.repeats(),
        };
        if gone.len() != come.len() || !old[gone.clone()].iter().zip(come).all(is_pair) {
            return plan.differences.push(difference(holder, old, gone, come));
        }
        // A group that is one hole moves as a group, with its comments.
        let is_capture = |shape: &Shape| {
            shape.target.level == Level::Groups
                && matches!(&shape.inside[..], [only] if matches!(only.form, Form::Hole(_, Extent::Rest)))
        };
        for (at, new) in gone.zip(come) {
            if is_same(at, at) {
                keep(&old[at], new, plan);
            } else if new.form == Form::Repetition {
                let mut each = Plan::default();
                self.list(holder, &old[at].inside, &new.inside, &mut each);
                plan.rounds.push((Step { repetition: new.id, list: old[at].id }, each));
            } else if old[at].form == new.form
                && !matches!(new.form, Form::Atom(_) | Form::Hole(..))
                && !is_capture(&old[at])
                && !is_capture(new)
            {
                self.list(Some(old[at].id), &old[at].inside, &new.inside, plan);
            } else {
                plan.differences.push(difference(
                    holder,
                    old,
                    at..at + 1,
                    std::slice::from_ref(new),
                ));
            }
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
    let is_respaced = gone.start > 0
        && (gone.is_empty()
            || come
                .first()
                .is_some_and(|first| first.touches_previous != old[gone.start].touches_previous));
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
