//! The breaks among the terms of a group, by the phrases that the language finds in them.
//!
//! ```text
//! is_ripe(fruit)            trees.filter(is_ripe)        check age(oak) \        def the_oldest_tree
//!   && weight(fruit) > 3      .map(pick)                   ~is 300                 = forest.oldest
//! ```

use std::ops::Range;

use shrub_enforest::language::{Construct, Phrase, Reading, Role};
use shrub_layout::{Item, Node, Within};
use shrub_syntax::SyntaxKind::*;

use super::cost::{self, Cost};
use super::piece::{self, Member, Origin, Piece};
use super::{Around, Wrap};
use crate::Style;
use crate::outline::Outline;

/// Phrases that nest deeper in one group are taken for plain terms.
const DEEPEST_PHRASE: usize = 16;

/// The terms of a group before its block and its alternatives.
pub(super) struct Head<'h, 'd, 'a> {
    group: &'d Node<'a>,
    outline: &'h Outline,
    pub(super) length: usize,
    pub(super) around: Around,
    /// How far from the start of the group an operator continues it, if one can.
    step: Option<u32>,
    /// The first term that starts a later line.
    continued_at: Option<usize>,
}

/// Where a phrase is among those of its group.
#[derive(Clone, Copy, Default)]
struct Nesting {
    depth: usize,
    /// What its operators cost besides their own price.
    extra: Cost,
}

/// A phrase, or a term that is in none.
pub(super) struct Unit {
    pub(super) terms: Range<usize>,
    pub(super) piece: Piece,
}

impl<'h, 'd, 'a> Head<'h, 'd, 'a> {
    pub(super) fn new(
        group: &'d Node<'a>,
        outline: &'h Outline,
        length: usize,
        around: Around,
        step: Option<u32>,
    ) -> Self {
        let mut head = Head { group, outline, length, around, step, continued_at: None };
        head.continued_at = (1..length).find(|&index| head.term(index).gap().is_line());
        // A new line has to be in the column of those that are there.
        if let Some(operator) = (1..length)
            .map(|index| head.term(index))
            .find(|term| term.kind() == Operator && term.gap().is_line())
        {
            head.step = step.map(|_| operator.first().column.saturating_sub(group.first().column));
        }
        head
    }

    /// How far the body of the group moves if its head comes to be continued.
    pub(super) fn body_shift(&self) -> u32 {
        self.step.filter(|_| self.continued_at.is_none()).unwrap_or(0)
    }

    /// The first child of the term at `index`.
    pub(super) fn term(&self, index: usize) -> &'d Item<'a> {
        &self.group.children[self.outline.spans[index].start]
    }

    /// Whether the term at `index` is an operator, and not the mark of an escape.
    pub(super) fn is_operator(&self, index: usize) -> bool {
        self.term(index).kind() == Operator && !self.outline.is_escape(index)
    }

    fn parts<'r>(&self, phrase: &'r Phrase) -> impl Iterator<Item = &'h Phrase> + use<'r, 'h> {
        let all = self.outline.reading.as_ref().map_or(&[][..], Reading::phrases);
        phrase.parts().iter().map(move |&part| &all[part])
    }

    /// The operator of `phrase` and its operands, if it is between two.
    fn as_infix(&self, phrase: &'h Phrase) -> Option<(&'h Phrase, &'h str, &'h Phrase)> {
        let Construct::Operation(name) = &phrase.construct else { return None };
        let mut parts = self.parts(phrase);
        Some((parts.next()?, name, parts.next()?))
    }
}

impl<'d, 'a> Wrap<'d, 'a> {
    pub(super) fn head(&mut self, head: &Head<'_, 'd, 'a>) -> Piece {
        let (children, start) = (&head.group.children, head.group.first().column);
        // A `#//`, or the `:` before leading alternatives.
        let first = head.outline.spans.first().map_or(children.len(), |span| span.start);
        let mut parts = Vec::new();
        if first > 0 {
            parts.extend([
                self.item(&children[0], head.around),
                self.as_they_are(&children[1..first], Origin::Group, start, head.around),
            ]);
        }
        if head.length > 0 {
            parts.extend((first > 0).then(|| self.gap(&children[first], Origin::Group, start)));
            parts.push(match head.outline.reading.as_ref().and_then(Reading::whole) {
                Some(whole) => self.phrase(head, whole, Nesting::default()),
                None => {
                    let units = self.units(head, 0..head.length, [], Nesting::default());
                    self.loose_terms(head, units)
                }
            });
        }
        Piece::sequence(parts)
    }

    /// The term at `index`, with the comments after it.
    fn term(&mut self, head: &Head<'_, 'd, 'a>, index: usize) -> Piece {
        let (children, span) = (&head.group.children, &head.outline.spans[index]);
        let place =
            self.formatting.outliner.inside(head.outline, index, children[span.end - 1].kind());
        let (mut around, start) = (Around { place, ..head.around }, head.group.first().column);
        if head.continued_at.is_some_and(|first| first <= index) {
            around.hanging = self.lines.margin(children[span.start].first().line);
        }
        let end = head.outline.spans.get(index + 1).map_or(children.len(), |next| next.start);
        let mut parts = vec![self.item(&children[span.start], around)];
        if let [_, escaped] = &children[span.clone()] {
            parts.push(self.gap(escaped, Origin::Group, start));
            parts.push(match escaped {
                Item::Node(parens) => self.bracket(parens, around, cost::HANG_ESCAPE),
                Item::Token(name) => self.token(name),
            });
        }
        parts.push(self.as_they_are(&children[span.end..end], Origin::Group, start, around));
        let term = Piece::sequence(parts);
        match term.width().filter(|_| head.outline.is_escape(index)) {
            Some(width) if width <= self.width * 2 / 3 => term.whole(),
            Some(_) => term.reluctant(cost::INSIDE_ESCAPE),
            None => term,
        }
    }

    /// `terms` cut into `phrases` and the terms between those.
    fn units<'h>(
        &mut self,
        head: &Head<'h, 'd, 'a>,
        terms: Range<usize>,
        phrases: impl IntoIterator<Item = &'h Phrase>,
        nesting: Nesting,
    ) -> Vec<Unit> {
        let (mut phrases, mut units, mut at) =
            (phrases.into_iter().peekable(), Vec::new(), terms.start);
        while at < terms.end.min(head.length) {
            let unit = match phrases.next_if(|phrase| phrase.terms.start == at) {
                Some(phrase) => Unit {
                    terms: phrase.terms.clone(),
                    piece: self.phrase(
                        head,
                        phrase,
                        Nesting { depth: nesting.depth + 1, ..nesting },
                    ),
                },
                None => Unit { terms: at..at + 1, piece: self.term(head, at) },
            };
            at = unit.terms.end;
            units.push(unit);
        }
        units
    }

    fn phrase<'h>(
        &mut self,
        head: &Head<'h, 'd, 'a>,
        phrase: &'h Phrase,
        nesting: Nesting,
    ) -> Piece {
        let terms = phrase.terms.clone();
        match phrase.construct {
            _ if terms.len() == 1 => self.term(head, terms.start),
            _ if nesting.depth >= DEEPEST_PHRASE => {
                let units = self.units(head, terms, [], nesting);
                self.loose_terms(head, units)
            }
            Construct::Operation(_) => self.operation(head, phrase, nesting),
            Construct::Member(_) | Construct::Call | Construct::Index => {
                self.chain(head, phrase, nesting)
            }
            Construct::Form(_) | Construct::Clause => self.form(head, phrase, nesting),
            _ => {
                let units = self.units(head, terms, head.parts(phrase), nesting);
                self.loose_terms(head, units)
            }
        }
    }

    /// Makes a member of each unit. `line` gives the line end that could come before a term.
    pub(super) fn members_of(
        &self,
        head: &Head<'_, 'd, 'a>,
        units: &[Unit],
        line: impl Fn(usize) -> Option<Piece>,
    ) -> Vec<Member> {
        let member = |(nth, unit): (usize, &Unit)| {
            let (at, body) = (unit.terms.start, unit.piece.clone());
            match nth {
                0 => Member { gap: Piece::Text(0), line: None, body },
                _ => Member {
                    gap: self.gap(head.term(at), Origin::Continuation, head.group.first().column),
                    line: line(at),
                    body,
                },
            }
        };
        units.iter().enumerate().map(member).collect()
    }

    /// A line end before the operator at `index`, if that can continue a line.
    pub(super) fn operator_line(
        &self,
        head: &Head<'_, 'd, 'a>,
        index: usize,
        origin: Origin,
    ) -> Option<Piece> {
        let operator = head.term(index);
        let continues = operator.kind() == Operator
            && self.draft.notation.continues_line(&operator.first().text)
            && self.can_start_line(head, index);
        self.line_if_long(operator, origin, head.step.filter(|_| continues)?)
    }

    /// The canonical style tells the space before an operator that starts a line from the space after it, so the
    /// two have to be alike. One that has left an at-form cannot touch that again.
    fn can_start_line(&self, head: &Head<'_, 'd, 'a>, index: usize) -> bool {
        let is_tight = head.term(index).gap().is_empty();
        let next = head.group.children.get(head.outline.spans[index].start + 1);
        self.formatting.options.style == Style::Default
            || !head.is_operator(index) && !is_tight
            || next.is_some_and(|next| next.gap().is_empty() == is_tight)
                && !(is_tight && head.term(index - 1).kind() == AtForm)
    }

    /// A `\` and a line end before the term at `index`.
    pub(super) fn joined_line(&self, head: &Head<'_, 'd, 'a>, index: usize) -> Option<Piece> {
        // The line has to keep out of the column of a body.
        let has_block =
            (head.length..head.outline.spans.len()).any(|at| head.term(at).kind() == Block);
        let step = if has_block { 2 * self.indent } else { self.indent };
        let is_possible = self.can_start_line(head, index)
            && head.around.within != Within::Armor
            && head.outline.spans[index - 1].end == head.outline.spans[index].start
            && !head.term(index).gap().is_empty();
        let line =
            self.line_if_long(head.term(index), Origin::Backslash, step).filter(|_| is_possible)?;
        Some(Piece::sequence([Piece::Text(2), line]))
    }

    /// An operator is broken together with its peers, and before any operator in their operands.
    fn operation<'h>(
        &mut self,
        head: &Head<'h, 'd, 'a>,
        phrase: &'h Phrase,
        nesting: Nesting,
    ) -> Piece {
        let Some((_, name, _)) = head.as_infix(phrase) else {
            let units = self.units(head, phrase.terms.clone(), head.parts(phrase), nesting);
            return piece::unbroken(&self.members_of(head, &units, |_| None));
        };
        let conventions = self.formatting.outliner.conventions();
        let is_peer = |other: &str| {
            name == other || conventions.is_some_and(|all| all.are_peers(name, other))
        };
        let (mut operands, mut pending) = (Vec::new(), vec![phrase]);
        while let Some(next) = pending.pop() {
            match head.as_infix(next).filter(|(_, other, _)| is_peer(other)) {
                Some((left, _, right)) => pending.extend([right, left]),
                None => operands.push(next),
            }
        }
        let operators = Vec::from_iter(operands.iter().map(|operand| operand.terms.end));
        let is_operator = |at: &usize| operators.binary_search(at).is_ok();
        let units = self.units(
            head,
            phrase.terms.clone(),
            operands,
            Nesting { extra: cost::INNER_OPERATOR, ..nesting },
        );
        let members = self.members_of(head, &units, |at| {
            self.operator_line(head, Some(at).filter(is_operator)?, Origin::Operator)
        });
        if members.iter().all(|member| member.line.is_none()) {
            // An operator that is a name takes a `\`.
            let members = self.members_of(head, &units, |at| {
                self.joined_line(head, Some(at).filter(is_operator)?)
            });
            return piece::by_rows(&members, |row| {
                Piece::choice(piece::unbroken(row), [(cost::NAMED_OPERATOR, piece::spread(row))])
            });
        }
        let is_pair = head
            .parts(phrase)
            .last()
            .is_some_and(|right| right.role == Role::Annotation && phrase.role != right.role);
        piece::by_rows(&members, |row| {
            if is_pair {
                return Piece::choice(
                    piece::unbroken(row),
                    [(cost::ANNOTATION, piece::spread(row))],
                );
            }
            self.operands(row, [(cost::SPREAD + nesting.extra, row.to_vec())])
        })
    }

    /// The ways of a row of operands, where each of `levels` is the row with the line ends of some of its operators.
    pub(super) fn operands(
        &self,
        row: &[Member],
        levels: impl IntoIterator<Item = (Cost, Vec<Member>)>,
    ) -> Piece {
        let count =
            |members: &[Member]| members.iter().filter(|member| member.line.is_some()).count();
        let inside = if count(row) == 1 { cost::INSIDE_FEW } else { cost::INSIDE_MANY };
        let mut ways = vec![(inside, piece::unbroken(row).guarded())];
        for (cost, members) in levels {
            // Many short operands fill their lines, as the words of a paragraph do.
            let is_short = |member: &Member| matches!(member.body, Piece::Text(width) if width * 4 < self.width);
            let fills = count(&members) > 8 && members.iter().all(is_short);
            ways.push((
                cost,
                if fills { piece::filled(&members, 0) } else { piece::spread(&members) },
            ));
        }
        Piece::choice(piece::whole(row).guarded(), ways)
    }

    /// Each call but the first starts a line at its dot.
    fn chain<'h>(
        &mut self,
        head: &Head<'h, 'd, 'a>,
        phrase: &'h Phrase,
        nesting: Nesting,
    ) -> Piece {
        let is_link = |phrase: &Phrase| {
            matches!(phrase.construct, Construct::Member(_) | Construct::Call | Construct::Index)
        };
        let receiver = |phrase: &&'h Phrase| head.parts(phrase).next().filter(|_| is_link(phrase));
        let mut links = Vec::from_iter(std::iter::successors(Some(phrase), receiver));
        links.reverse();
        let is_call = |link: &&Phrase| link.construct == Construct::Call;
        let calls = links.iter().position(is_call).zip(links.iter().rposition(is_call));
        let (first_call, last_call) = calls.unwrap_or((0, 0));
        let is_member = |nth: usize| matches!(links[nth].construct, Construct::Member(_));
        let later_dots =
            (first_call + 1..last_call).filter(|&nth| is_member(nth) && !is_member(nth - 1));
        let later_dots = Vec::from_iter(later_dots.map(|nth| links[nth - 1].terms.end));
        let first_dot = first_call
            .checked_sub(2)
            .filter(|&nth| is_member(nth + 1) && links[nth].role != Role::Namespace);
        let first_dot = first_dot.map(|nth| links[nth].terms.end);

        let units = self.units(head, phrase.terms.clone(), [links[0]], nesting);
        let mut members = self.members_of(head, &units, |at| {
            self.operator_line(
                head,
                Some(at).filter(|at| later_dots.binary_search(at).is_ok())?,
                Origin::Operator,
            )
        });
        if let Some(nth) = units.iter().position(|unit| Some(unit.terms.start) == first_dot)
            && let Some(line) = self.operator_line(head, units[nth].terms.start, Origin::Operator)
        {
            members[nth].gap = Piece::choice(
                members[nth].gap.clone(),
                [(cost::FIRST_DOT + 2 * nesting.extra, line)],
            );
        }
        piece::by_rows(&members, |row| {
            let is_one_break = row.iter().filter(|member| member.line.is_some()).count() == 1;
            let inside = if is_one_break { cost::INSIDE_FEW } else { cost::INSIDE_MANY };
            Piece::choice(
                piece::whole(row).guarded(),
                [
                    (cost::SPREAD + 2 * nesting.extra, piece::spread(row)),
                    (inside, piece::unbroken(row).guarded()),
                ],
            )
        })
    }

    /// A form can go on to a new line before one of its own operators, such as `=`, or keywords.
    fn form<'h>(&mut self, head: &Head<'h, 'd, 'a>, phrase: &'h Phrase, nesting: Nesting) -> Piece {
        let parts = Vec::from_iter(head.parts(phrase));
        let units = self.units(head, phrase.terms.clone(), parts.iter().copied(), nesting);
        let mut members = self.members_of(head, &units, |_| None);
        let mut expectation = None;
        for (index, before) in parts.iter().enumerate() {
            let at = before.terms.end;
            let after = parts.get(index + 1);
            let word = units
                .iter()
                .position(|unit| unit.terms.start == at)
                .filter(|_| after.is_none_or(|after| after.terms.start > at));
            let Some(nth) = word else { continue };
            if head.term(at).kind() == Keyword && before.role == Role::Expression {
                members[nth].line = self.joined_line(head, at);
                expectation = members[nth].line.is_some().then_some(nth);
            } else if let Some(line) = self.operator_line(head, at, Origin::Continuation) {
                // The names that are bound stay together.
                let binding = &mut members[nth - 1].body;
                if before.role == Role::Binding
                    && binding.width().is_some_and(|width| width <= self.width * 3 / 4)
                {
                    *binding = binding.reluctant(cost::INSIDE_BINDING);
                }

                let cost = match after.map(|after| after.role) {
                    Some(Role::Annotation) if before.role == Role::Part => cost::RESULT,
                    Some(Role::Annotation) => cost::ANNOTATION,
                    _ => cost::INTRODUCER,
                };
                if cost == cost::RESULT
                    && let Some(result) = members.get_mut(nth + 1)
                {
                    result.body = result.body.reluctant(cost::INSIDE_RESULT);
                }
                members[nth].gap = Piece::choice(members[nth].gap.clone(), [(cost, line)]);
            }
        }
        let Some(nth) = expectation else { return piece::unbroken(&members) };
        // What is checked is not broken while the expectation is on its line.
        let beside =
            Piece::sequence([piece::whole(&members[..nth]), piece::unbroken(&members[nth..])]);
        Piece::choice(
            piece::whole(&members),
            [(cost::SPREAD, piece::spread(&members)), (cost::INSIDE_FEW, beside)],
        )
    }
}
