//! Fills a template, or a part of one, with the captures of a match.

use std::sync::Arc;

use shrub_group::{Atom, Bracket, Group, Term, TermKind};
use shrub_syntax::{Document, TextRange};

use super::at_calls::at_form;
use super::bind::{Binding, Step};
use crate::code::{Code, Form, Lines};
use crate::expression::{Parentheses, Placement};
use crate::list::{List, Span};
use crate::locate::Site;
use crate::pattern::Found;
use crate::shapes::{Filling, Parsed, Piece, Shapes, Slot, Use};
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
        let slots = &template.shapes.slots;
        let is_echoed = |inner: &Slot| {
            let mut echoes = slots
                .iter()
                .filter(|slot| matches!(slot.filling, Filling::Echo(_) | Filling::AtCall { .. }));
            echoes.any(|echo| {
                !std::ptr::eq(echo, inner) && echo.is_in(part) && inner.is_in(Some(echo.target))
            })
        };
        let fills = slots.iter().enumerate().map(|(index, slot)| {
            let is_direct =
                slot.is_in(part) && slot.within.len() == self.rounds.len() && !is_echoed(slot);
            if is_direct { self.fill(index, slot) } else { Ok(Code::join([])) }
        });
        let fills: Arc<[Code]> = fills.collect::<Result<_, _>>()?;
        // block: $body    →    $body
        if let ([_], [groups @ Code(Form::Copy { target, .. })]) =
            (&template.shapes.top[..], &fills[..])
            && template.shapes.count == 1
            && target.level == Level::Groups
            && self.placements.last().is_some_and(Placement::has_several_groups)
        {
            return Ok(groups.clone());
        }
        Ok(Code(Form::Filled { template: template.clone(), part, fills }))
    }

    fn fill(&mut self, index: usize, slot: &Slot) -> Result<Code, Unfit> {
        let bindings = self.bindings;
        let mut own = bindings.iter().filter(|binding| binding.slot == index);
        Ok(match (&slot.filling, own.next()) {
            (Filling::Hole(used), Some(binding)) => match used.repeats {
                Some(level) => self.all_of_list(slot, binding, level)?,
                None => self.place(slot, self.one(binding)),
            },
            (&Filling::Repetition(body), _) => {
                let (mut parts, list) = (Vec::new(), self.list_for(slot.shape)?);
                for round in 0..list.members().len() {
                    self.rounds.push((slot.shape, round));
                    parts.push(self.code(Some(body))?);
                    self.rounds.pop();
                }
                Code(Form::Repeated(body.level, self.lines_of(list), parts))
            }
            (Filling::Computed(pieces), _) => self.computed(index, pieces)?,
            (Filling::Echo(shapes), _) => self.echo(*shapes.start(), *shapes.end())?,
            (&Filling::AtCall { ref head, text }, _) => {
                let captured = self.found.spans[text];
                let form = at_form(self.document, head, captured)
                    .ok_or("this is no text of an at-form")?;
                self.live.push(captured);
                self.with_escapes(&form, captured).unwrap_or_else(|| Code::text(form))
            }
            _ => Code::join([]),
        })
    }

    /// The name that `pieces` make, in the slot at `index`.
    fn computed(&self, index: usize, pieces: &[Piece<Use>]) -> Result<Code, Unfit> {
        let mut bindings = self.bindings.iter().filter(|binding| binding.slot == index);
        let (mut name, mut is_keyword) = (String::new(), false);
        for piece in pieces {
            let captured = match piece {
                Piece::Hole(_) => {
                    bindings.next().and_then(|own| self.word(self.one(own).members()))
                }
                _ => None,
            };
            match captured.as_ref().unwrap_or(piece) {
                Piece::Word(word) => name += word,
                Piece::Keyword(word) => {
                    is_keyword |= name.is_empty();
                    name += word;
                }
                Piece::Hole(_) => {
                    return Err("only a name, a keyword or digits can be a part of a name");
                }
            }
        }
        let term = if is_keyword { Term::keyword(name) } else { Term::identifier(name) };
        Ok(Code::tree([Group::new([term])]))
    }

    /// `captured` as a piece of a name, if it can be one.
    fn word(&self, captured: List<'_>) -> Option<Piece<Use>> {
        match captured {
            List::Groups([only]) => self.word(List::Terms(&only.terms)),
            List::Terms([only]) => match only.as_atom()? {
                Atom::Identifier(word) => Some(Piece::Word(word.to_string())),
                Atom::Keyword(word) => Some(Piece::Keyword(word.to_string())),
                _ => {
                    let text = &self.document.text()[only.range?];
                    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| Piece::Word(text.into()))
                }
            },
            _ => None,
        }
    }

    /// A copy of what the pattern's shapes from the id `first` to `last` have matched.
    fn echo(&mut self, first: usize, last: usize) -> Result<Code, Unfit> {
        let top = &self.pattern.top;
        let (span, mut shapes) = if (top[0].id, top[top.len() - 1].id) == (first, last) {
            (self.found.whole, Vec::from_iter(top.iter().map(|shape| shape.id)))
        } else {
            (Span { end: self.found.spans[last].end, ..self.found.spans[first] }, vec![first, last])
        };
        let target = span.target().filter(|&target| self.can_copy(target));
        shapes.dedup();
        for shape in shapes.into_iter().filter_map(|id| self.pattern.get(id)) {
            self.found.collect_captures(std::slice::from_ref(shape), &mut self.live);
        }
        let target = target.ok_or("this is only a part of what an at-form stands for")?;
        Ok(Code(Form::Copy { target, layer: Some(self.found.layer) }))
    }

    pub(super) fn can_copy(&self, target: Target) -> bool {
        Site::of(self.document, target).is_some_and(|site| site.can_be_copied())
    }

    /// A list that has a member for each time that the template's `repetition` comes.
    fn list_for(&self, repetition: usize) -> Result<Span<'t>, Unfit> {
        let mut lists = self.bindings.iter().filter_map(|binding| {
            let at = binding.steps.iter().position(|step| step.repetition == repetition)?;
            Some(self.follow(&binding.steps[..at]).spans[binding.steps[at].list])
        });
        let first = lists.next().expect("every repetition is bound to a list");
        if lists.all(|other| other.members().len() == first.members().len()) {
            Ok(first)
        } else {
            Err(
                "holes that repeat together in the template have matched different numbers of times",
            )
        }
    }

    fn lines_of(&self, list: Span<'_>) -> Lines {
        let line = |at| Some(self.document.lines().line_of(list.list.range_of(at)?.start()));
        let is_column = list.end > list.start + 1
            && (list.start + 1..list.end).all(|at| line(at - 1) < line(at));
        if is_column { Lines::Own } else { Lines::AsAround }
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
    fn all_of_list(&mut self, slot: &Slot, binding: &Binding, level: Level) -> Result<Code, Unfit> {
        let (name, found) = (&self.pattern.names[binding.name], self.follow(&binding.steps));
        let span = found.spans[name.shape];
        let items: Vec<_> = match (name.repeats, name.within.last()) {
            (Some(own), _) if own == level => return Ok(self.place(slot, span)),
            (Some(Level::Alternatives), _) if level == Level::Groups => {
                let parts = self.alternatives(slot, span)?;
                return Ok(Code(Form::Repeated(level, self.lines_of(span), parts)));
            }
            (None, Some(&list)) => {
                found.rounds_of(list).map(|round| round.spans[name.shape]).collect()
            }
            _ => (0..span.members().len()).map(|index| item(span, index)).collect(),
        };
        let list = name.lists().last().map_or(span, |&list| found.spans[list]);
        let parts = items.into_iter().map(|item| self.capture(item)).collect();
        Ok(Code(Form::Repeated(level, self.lines_of(list), parts)))
    }

    /// Each alternative of `span`, with the comments that it owns.
    fn alternatives(&mut self, slot: &Slot, span: Span<'t>) -> Result<Vec<Code>, Unfit> {
        let each = (span.start..span.end).map(|start| Span { start, end: start + 1, ..span });
        let bracket = self.template.shapes.bracket_around(slot.shape);
        if bracket.is_some_and(|bracket| bracket != Bracket::Quotes)
            && each.clone().any(|one| item(one, 0).members().len() > 1)
        {
            return Err("that would make several elements of one alternative");
        }
        let code = |one: Span<'t>| {
            let is_syntax = one.target().is_some_and(|target| self.can_copy(target));
            self.capture(if is_syntax { one } else { item(one, 0) })
        };
        Ok(each.map(code).collect())
    }

    /// The groups of `captured`, if it is a stack of lines and braces take over its part in `slot`.
    fn unstacked(&self, slot: &Slot, captured: Span<'t>) -> Span<'t> {
        let start = |range: Option<TextRange>| range.map(TextRange::start);
        match captured.members() {
            List::Terms([Term { kind: TermKind::Block(groups), range, .. }])
                if groups.first().is_some_and(|first| start(first.range) == start(*range))
                    && self.template.shapes.bracket_around(slot.shape) == Some(Bracket::Braces) =>
            {
                Span::all(List::Groups(groups))
            }
            _ => captured,
        }
    }

    /// The code of `captured` for `slot`, in parentheses if it needs them there.
    fn place(&mut self, slot: &Slot, captured: Span<'t>) -> Code {
        let placement = Placement::new(slot.shape, &self.rounds, captured);
        let code = self.capture(self.unstacked(slot, captured));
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
        match as_group.into_iter().chain([target]).find(|&target| self.can_copy(target)) {
            Some(target) => Code(Form::Copy { target, layer: Some(self.found.layer) }),
            // Some of what an at-form lowers to has no syntax of its own.
            None => self.without_syntax(span),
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
            ["pick(a, b c)", "pick($x, ...)", "pick | $x | ...", "pick | a | b c"],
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
    fn what_had_lines_of_its_own_keeps_them() {
        assert_rewrites(&[
            ["row(a,\n    b)", "row($t, ...)", "[$t, ...]", "[a,\n b]"],
            ["row(a,\n    b)", "row($t, ...)", "[pot($t), ...]", "[pot(a),\n pot(b)]"],
            ["kinds:\n  a\n  b", "kinds: $k; ...", "kinds | $k | ...", "kinds\n| a\n| b"],
            ["kinds\n| a\n| b", "kinds | $k | ...", "kinds: $k; ...", "kinds:\n  a\n  b"],
            [
                "kinds\n// 1\n| a // 2\n| // 3\n  b",
                "kinds | $k | ...",
                "kinds: $k; ...",
                "kinds:\n  // 1\n  a // 2\n  // 3\n  b",
            ],
            ["f(a, // 1\n  b)", "f($t, ...)", "[g(h($t)), ...]", "[g(h(a)), // 1\n g(h(b))]"],
            ["f(a, // 1\n  b)", "f($x, $y)", "f(g($x), $y)", "f(g(a), // 1\n  b)"],
            ["unless wet:\n  pour()", "unless $c: $b", "when !$c | $b", "when !wet\n| pour()"],
        ]);
    }

    #[test]
    fn an_alternative_of_several_groups_is_not_several_elements() {
        let result = rewrite("pick | a; b | c", "pick | $x | ...", "[$x, ...]");
        assert!(result.refusals[0].reason.contains("several elements"));
    }

    #[test]
    fn lists_of_different_lengths_leave_the_match() {
        let text = "zip([a], [1]); zip([a, b], [1])";
        let result = rewrite(text, "zip([$x, ...], [$y, ...])", "[[$x, $y], ...]");
        assert_eq!(result.document.text(), "[[a, 1]]; zip([a, b], [1])");
        assert!(result.refusals[0].reason.contains("different numbers of times"));
    }
}
