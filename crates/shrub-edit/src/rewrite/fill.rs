//! Fills a template, or a part of one, with the captures of a match.

use std::sync::Arc;

use shrub_group::{Group, Term};
use shrub_syntax::Document;

use super::bind::{Binding, Step};
use crate::code::{Code, Form};
use crate::expression::{Parentheses, Placement};
use crate::list::List;
use crate::locate::Site;
use crate::pattern::{Found, Span};
use crate::shapes::{Filling, Parsed, Shapes, Slot};
use crate::target::{Level, Target};

/// Why a template cannot be filled from a match.
pub(super) type Unfit = &'static str;

pub(super) struct Filler<'a, 'm, 't> {
    pub(super) document: &'a Document,
    pub(super) pattern: &'a Shapes,
    pub(super) template: &'a Arc<Parsed>,
    pub(super) bindings: &'a [Binding],
    pub(super) parentheses: &'a Parentheses,
    pub(super) found: Found<'m, 't>,
    /// The id of each repetition of the template that is being filled, with the number of its round.
    pub(super) rounds: Vec<(usize, usize)>,
    /// The captures that are still there afterwards.
    pub(super) live: Vec<Span<'t>>,
    /// What has been put in each hole.
    pub(super) placements: Vec<Placement<'t>>,
}

impl<'m, 't> Filler<'_, 'm, 't> {
    /// The `part` of the template, or else all of it, filled in.
    pub(super) fn code(&mut self, part: Option<Target>) -> Result<Code, Unfit> {
        let template = self.template;
        let fills = template.shapes.slots.iter().enumerate().map(|(index, slot)| {
            let is_direct = slot.is_in(part) && slot.within.len() == self.rounds.len();
            if is_direct { self.fill(index, slot) } else { Ok(Code::join([])) }
        });
        let fills = fills.collect::<Result<_, _>>()?;
        Ok(Code(Form::Filled { template: template.clone(), part, fills }))
    }

    /// The captures that are still there afterwards, each once.
    pub(super) fn take_live(&mut self) -> Vec<Span<'t>> {
        let mut live = std::mem::take(&mut self.live);
        let key = |span: &Span<'_>| {
            span.target().map(|target| (target.range.start(), target.range.end()))
        };
        live.sort_by_key(key);
        live.dedup_by_key(|span| key(span));
        live
    }

    fn fill(&mut self, index: usize, slot: &Slot) -> Result<Code, Unfit> {
        let bindings = self.bindings;
        let mut own = bindings.iter().filter(|binding| binding.slot == index);
        Ok(match (&slot.filling, own.next()) {
            (Filling::Hole(used), Some(binding)) => match used.repeats {
                Some(level) => self.all_of_list(slot, binding, level),
                None => self.place(slot, self.one(binding)),
            },
            (&Filling::Repetition(body), _) => {
                let mut parts = Vec::new();
                for round in 0..self.count_rounds(slot.shape)? {
                    self.rounds.push((slot.shape, round));
                    parts.push(self.code(Some(body))?);
                    self.rounds.pop();
                }
                Code(Form::Repeated(body.level, parts))
            }
            _ => Code::join([]),
        })
    }

    /// How often the template's `repetition` comes.
    fn count_rounds(&self, repetition: usize) -> Result<usize, Unfit> {
        let mut counts = self.bindings.iter().filter_map(|binding| {
            let at = binding.steps.iter().position(|step| step.repetition == repetition)?;
            Some(self.follow(&binding.steps[..at]).spans[binding.steps[at].list].members().len())
        });
        let count = counts.next().unwrap_or(0);
        if counts.all(|other| other == count) {
            Ok(count)
        } else {
            Err(
                "holes that repeat together in the template have matched different numbers of times",
            )
        }
    }

    fn round_number(&self, step: Step) -> usize {
        let round = self.rounds.iter().find(|(repetition, _)| *repetition == step.repetition);
        round.expect("a slot is filled within its repetitions").1
    }

    /// The round of the match that `steps` lead to.
    fn follow(&self, steps: &[Step]) -> Found<'m, 't> {
        steps
            .iter()
            .fold(self.found, |found, &step| found.round(step.list, self.round_number(step)))
    }

    /// What a hole with no `...` of its own stands for.
    fn one(&self, binding: &Binding) -> Span<'t> {
        let name = &self.pattern.names[binding.name];
        let (outer, own) = binding.steps.split_at(name.within.len());
        let span = self.follow(outer).spans[name.shape];
        own.first().map_or(span, |&step| item(span, self.round_number(step)))
    }

    /// What a hole that `...` follows stands for, as members of `level`.
    fn all_of_list(&mut self, slot: &Slot, binding: &Binding, level: Level) -> Code {
        let (name, found) = (&self.pattern.names[binding.name], self.follow(&binding.steps));
        let span = found.spans[name.shape];
        let items: Vec<_> = match (name.repeats, name.within.last()) {
            (Some(own), _) if own == level => return self.place(slot, span),
            (None, Some(&list)) => {
                found.rounds_of(list).map(|round| round.spans[name.shape]).collect()
            }
            _ => (0..span.members().len()).map(|index| item(span, index)).collect(),
        };
        Code(Form::Repeated(level, items.into_iter().map(|item| self.capture(item)).collect()))
    }

    /// The code of `captured` for `slot`, in parentheses if it needs them there.
    fn place(&mut self, slot: &Slot, captured: Span<'t>) -> Code {
        let placement = Placement::new(slot.shape, &self.rounds, captured);
        let code = self.capture(captured);
        let code = self.parentheses.around_capture(&placement, code, self.document);
        self.placements.push(placement);
        code
    }

    fn capture(&mut self, span: Span<'t>) -> Code {
        let Some(target) = span.target() else { return Code::join([]) };
        self.live.push(span);
        // All the terms of a group inside the match are that group, which has comments of its own.
        let is_group =
            span.members().len() == span.list.len() && Some(target) != self.found.whole.target();
        let as_group = target.as_group().filter(|_| is_group);
        let can_copy = |&target: &Target| {
            Site::of(self.document, target).is_some_and(|site| site.can_be_copied())
        };
        match as_group.into_iter().chain([target]).find(can_copy) {
            Some(target) => Code(Form::Copy { target, layer: Some(self.found.layer) }),
            // Some of what an at-form lowers to has no syntax of its own.
            None => Code::tree(match span.members() {
                List::Terms(terms) => vec![Group::new(terms.iter().cloned())],
                List::Groups(groups) => groups.to_vec(),
                List::Alternatives(all) => {
                    vec![Group::new([Term::alternatives(all.iter().cloned())])]
                }
            }),
        }
    }
}

/// The member of `span` at `index`, or if that is an alternative, its groups.
fn item(span: Span<'_>, index: usize) -> Span<'_> {
    let at = span.start + index;
    match span.list {
        List::Alternatives(all) => Span::all(List::Groups(&all[at].groups)),
        _ => Span { start: at, end: at + 1, ..span },
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{assert_rewrites, rewrite};

    #[test]
    fn a_shape_comes_once_for_each_member() {
        assert_rewrites(&[
            ["row(oak, a + b)", "row($t, ...)", "[pot($t), ...]", "[pot(oak), pot(a + b)]"],
            ["row()", "row($t, ...)", "[0, pot($t), ...]", "[0]"],
            ["row a b", "row $t ...", "row [$t] ...", "row [a] [b]"],
            ["[pot(a), pot(b)]", "[pot($t), ...]", "row($t, ...)", "row(a, b)"],
            ["[pot(a), b]", "[pot($t), ...]", "row($t, ...)", "[pot(a), b]"],
            ["[pot(a), pot(b), c]", "[pot($t), ..., $z]", "[$z, $t, ...]", "[c, a, b]"],
            ["f(f(a), b)", "f($t, ...)", "g([$t], ...)", "g([g([a])], [b])"],
            ["f(a, b)", "f($t, ...)", "[[$t, $t, ...], ...]", "[[a, a, b], [b, a, b]]"],
        ]);
    }

    #[test]
    fn repetitions_nest() {
        assert_rewrites(&[
            [
                "{a: [1, 2], b: [], c: [3]}",
                "{$bed: [$n, ...], ...}",
                "[[sow($bed, $n), ...], ...]",
                "[[sow(a, 1), sow(a, 2)], [], [sow(c, 3)]]",
            ],
            ["[[1, 2], [3]]", "[[$n, ...], ...]", "f(g($n, ...), ...)", "f(g(1, 2), g(3))"],
            [
                "f([a, b], [1, 2, 3])",
                "f([$x, ...], [$y, ...])",
                "[g($x, [h($y), ...]), ...]",
                "[g(a, [h(1), h(2), h(3)]), g(b, [h(1), h(2), h(3)])]",
            ],
        ]);
    }

    #[test]
    fn members_change_their_kind() {
        assert_rewrites(&[
            ["pick(a, b c)", "pick($x, ...)", "pick | $x | ...", "pick\n| a\n| b c"],
            ["pick | a | b c", "pick | $x | ...", "[$x, ...]", "[a, b c]"],
            ["pick a b", "pick $x ...", "[$x, ...]", "[a, b]"],
            ["on x | 1: a | 2: b", "on x | $p: $b | ...", "{$p: $b, ...}", "{1: a, 2: b}"],
        ]);
    }

    #[test]
    fn a_repetition_that_stays_is_edited_in_place() {
        assert_rewrites(&[[
            "each (a: xs, // first\n      b: ys)",
            "each ($x: $e, ...)",
            "each ($x in $e, ...)",
            "each (a in xs, // first\n      b in ys)",
        ]]);
    }

    #[test]
    fn lists_of_different_lengths_leave_the_match() {
        let text = "zip([a], [1]); zip([a, b], [1])";
        let result = rewrite(text, "zip([$x, ...], [$y, ...])", "[[$x, $y], ...]");
        assert_eq!(result.document.text(), "[[a, 1]]; zip([a, b], [1])");
        assert!(result.refusals[0].reason.contains("different numbers of times"));
    }
}
