//! Which shapes of a template are those of its pattern over again. Such code is not written anew but taken from
//! the match, wherever it moves, so it keeps its layout and its comments.
//!
//! ```text
//! sow($tree, ...)    →    check(sow($tree, ...))
//! ```

use std::ops::RangeInclusive;

use super::bind::Binding;
use crate::shapes::{Extent, Form, Shape, Shapes};
use crate::target::{Level, Target};

#[derive(Clone, Copy)]
pub(super) struct Likeness<'a> {
    pub(super) pattern: &'a Shapes,
    pub(super) template: &'a Shapes,
    pub(super) bindings: &'a [Binding],
}

/// Neighbouring shapes that the template has just as the pattern does.
#[derive(Debug)]
pub(super) struct Echo {
    /// The ids of the first and the last in the pattern.
    pub(super) old: RangeInclusive<usize>,
    /// Those in the template.
    pub(super) new: RangeInclusive<usize>,
    /// Where they are in the template.
    pub(super) target: Target,
}

impl<'a> Likeness<'a> {
    /// Whether they are written alike, leaving aside the gap before them.
    pub(super) fn is_same(self, old: &Shape, new: &Shape) -> bool {
        let has_same_form = match (&old.form, &new.form) {
            (Form::Hole(..), Form::Hole(..)) => {
                old.repeats() == new.repeats() && self.is_same_name(old, new)
            }
            (Form::Repetition, Form::Repetition) => self.go_together(old, new),
            _ => old.form == new.form && old.spelling == new.spelling,
        };
        let is_same_inside = |(old, new): (&Shape, &Shape)| {
            self.is_same(old, new) && old.touches_previous == new.touches_previous
        };
        has_same_form
            && old.target.level == new.target.level
            && old.inside.len() == new.inside.len()
            && old.inside.iter().zip(&new.inside).all(is_same_inside)
    }

    fn is_same_name(self, old: &Shape, new: &Shape) -> bool {
        let (Form::Hole(Some(old), _), Form::Hole(Some(new), _)) = (&old.form, &new.form) else {
            return false;
        };
        self.pattern.names[*old].name == self.template.names[*new].name
    }

    /// Whether some name has a hole in both.
    pub(super) fn share_a_name(self, old: &Shape, new: &Shape) -> bool {
        self.is_same_name(old, new)
            || old.inside.iter().any(|old| self.share_a_name(old, new))
            || old.inside.is_empty() && new.inside.iter().any(|new| self.share_a_name(old, new))
    }

    /// Whether the template's repetition `new` goes through the pattern's `old`, and through nothing else.
    pub(super) fn go_together(self, old: &Shape, new: &Shape) -> bool {
        let steps = self.bindings.iter().flat_map(|binding| &binding.steps);
        steps.filter(|step| step.repetition == new.id).all(|step| step.list == old.id)
    }

    /// The outermost echoes that are in no repetition.
    pub(super) fn echoes(self) -> Vec<Echo> {
        let (mut lists, mut next) = (vec![&self.pattern.top[..]], 0);
        while let Some(&list) = lists.get(next) {
            let holders = list.iter().filter(|shape| shape.form != Form::Repetition);
            lists.extend(holders.map(|shape| &shape.inside[..]));
            next += 1;
        }
        let mut echoes = Vec::new();
        self.add_echoes(&lists, &self.template.top, &mut echoes);
        echoes
    }

    fn add_echoes(self, lists: &[&[Shape]], new: &[Shape], echoes: &mut Vec<Echo>) {
        if let Some((at, whole)) = self.echo_of_all(new) {
            self.add_echoes(lists, &new[..at], echoes);
            echoes.push(whole);
            return self.add_echoes(lists, &new[at + self.pattern.top.len()..], echoes);
        }
        for (at, shape) in new.iter().enumerate().filter(|(_, shape)| has_layout(shape)) {
            let mut ends = lists.iter().flat_map(|list| (0..list.len()).map(|end| &list[..=end]));
            match ends.find_map(|old| self.echo(old, &new[..=at])) {
                Some(echo) => echoes.push(echo),
                None => self.add_echoes(lists, &shape.inside, echoes),
            }
        }
    }

    /// The first place in `new` that has all of the pattern, with the index at which that starts.
    ///
    /// ```text
    /// $a + $b    →    check($a + $b)
    /// ```
    fn echo_of_all(self, new: &[Shape]) -> Option<(usize, Echo)> {
        let old = &self.pattern.top[..];
        let [first, .., last] = old else { return None };
        if first.target.level != Level::Terms || !old.iter().any(Shape::has_hole) {
            return None;
        }
        let is_same = |(old, new): (&Shape, &Shape)| {
            self.is_same(old, new)
                && (old.id == first.id || old.touches_previous == new.touches_previous)
        };
        let at = new.windows(old.len()).position(|run| old.iter().zip(run).all(is_same))?;
        let (new_first, new_last) = (&new[at], &new[at + old.len() - 1]);
        let target = new_first.target.through(new_last.target);
        Some((at, Echo { old: first.id..=last.id, new: new_first.id..=new_last.id, target }))
    }

    /// The echo that both lists end in: their last shape, with the name of a call.
    fn echo(self, old: &[Shape], new: &[Shape]) -> Option<Echo> {
        let (old_last, new_last) = old.last().zip(new.last())?;
        if !self.is_same(old_last, new_last) {
            return None;
        }
        let is_call = |list: &&[Shape]| {
            matches!(list, [.., name, last] if matches!(name.form, Form::Atom(_) | Form::Hole(_, Extent::One))
                && matches!(last.form, Form::Bracketed(_))
                && last.touches_previous)
        };
        let names =
            [old, new].map(|list| Some(list).filter(is_call).map(|list| &list[list.len() - 2]));
        let (old_first, new_first) = match (names, &new_last.form, &new_last.inside[..]) {
            ([Some(old), Some(new)], ..) if self.is_same(old, new) => (old, new),
            // The parentheses of `($x) * 2` are not those of `double($x)`.
            (_, Form::Bracketed(_), [only]) if !only.repeats() => return None,
            _ => (old_last, new_last),
        };
        Some(Echo {
            old: old_first.id..=old_last.id,
            new: new_first.id..=new_last.id,
            target: new_first.target.through(new_last.target),
        })
    }
}

/// Whether `shape` is a group that is one hole, which moves as a group, with its comments.
pub(super) fn is_capture(shape: &Shape) -> bool {
    shape.target.level == Level::Groups
        && shape.form == Form::Member
        && matches!(&shape.inside[..], [only] if matches!(only.form, Form::Hole(..)))
}

/// Whether `shape` has layout around its captures.
fn has_layout(shape: &Shape) -> bool {
    !matches!(shape.form, Form::Hole(..) | Form::Repetition | Form::Computed)
        && shape.has_hole()
        && !is_capture(shape)
}

#[cfg(test)]
mod tests {
    use crate::testing::assert_rewrites;

    #[test]
    fn code_that_the_template_has_again_keeps_its_layout() {
        assert_rewrites(&[
            [
                "sow(\n  ash, // tall\n  yew,\n)",
                "sow($t, ...)",
                "try(sow($t, ...))",
                "try(sow(\n  ash, // tall\n  yew,\n))",
            ],
            ["@note{mind the gap}", "note($t)", "loud(note($t))", "loud(@note{mind the gap})"],
            ["@a{b @c{d}}", "$f($t)", "loud($f($t))", "loud(@a{b @loud(@c{d})})"],
            ["[a b]", "[$x ...]", "{$x ...}", "{a b}"],
            ["f( /* c */ f( a ) )", "f($x)", "f(f($x))", "f(f( /* c */ f(f( a )) ))"],
        ]);
    }

    #[test]
    fn a_match_that_is_only_wrapped_keeps_its_lines() {
        assert_rewrites(&[
            ["a // tall\n  + b", "$x + $y", "f($x + $y)", "f(a // tall\n    + b)"],
            ["a\n  .map(f)", "$x.map($f)", "g($x.map($f))", "g(a\n    .map(f))"],
        ]);
    }

    #[test]
    fn an_alternative_moves_with_its_comments() {
        assert_rewrites(&[[
            "pick\n| a // one\n// about b\n| // two\n  b",
            "pick | $x | $y",
            "pick | $y | $x",
            "pick\n// about b\n| // two\n  b\n| a // one",
        ]]);
    }
}
