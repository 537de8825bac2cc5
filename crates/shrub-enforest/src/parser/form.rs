//! Reads the parts of an operator. Of the forms that start alike, the longest that fits is used.

use shrub_syntax::TextSize;

use super::{Operand, Parser, State};
use crate::forest::Id;
use crate::operator::Part;
use crate::{Associativity, Kind, Operator};

/// An operator of which some parts have been read.
pub(super) struct Form<'a> {
    /// The forms that start as this one does.
    siblings: &'a [Operator],
    /// The parts so far. While an operand is being read, that is the last.
    pub(super) read: &'a [Part],
    pub(super) start: TextSize,
    pub(super) operands: Vec<Id>,
}

impl<'a> Form<'a> {
    pub(super) fn new(siblings: &'a [Operator], start: TextSize, left: Option<Id>) -> Self {
        Form {
            siblings,
            read: &siblings[0].parts[..usize::from(left.is_some())],
            start,
            operands: left.into_iter().collect(),
        }
    }

    pub(super) fn with_operand(mut self, operand: Id) -> Self {
        self.operands.push(operand);
        self
    }

    fn candidates(&self) -> impl Iterator<Item = &'a Operator> + use<'a> {
        let read = self.read;
        self.siblings.iter().filter(move |form| form.parts.starts_with(read))
    }

    /// The parts that may come next.
    pub(super) fn later_parts(&self) -> impl Iterator<Item = &'a Part> + use<'a> {
        let count = self.read.len();
        self.candidates().filter_map(move |form| form.parts.get(count))
    }

    fn complete(&self) -> Option<&'a Operator> {
        self.candidates().find(|form| form.parts.len() == self.read.len())
    }

    /// Moves past `part`, if it may come next.
    fn takes(&mut self, part: &Part) -> bool {
        let count = self.read.len();
        let taker = self.candidates().find(|form| form.parts.get(count) == Some(part));
        taker.map(|form| self.read = &form.parts[..=count]).is_some()
    }
}

impl<'a> Parser<'_, 'a> {
    pub(super) fn carry_on(&mut self, mut form: Form<'a>) -> State<'a> {
        let (complete, next) = (form.complete(), self.next());
        // A part that could be left out is not looked for left of the mark, so an `else` goes by its column.
        if let Some(item) = next.filter(|item| {
            complete.is_none() || item.column.is_none() || item.column >= self.mark()
        }) && item.part.as_ref().is_some_and(|part| form.takes(part))
        {
            match item.part {
                Some(Part::Word(_)) => self.at += 1,
                _ => form.operands.push(self.term(item).id),
            }
            return State::Within(form);
        }
        let has_operand = next.is_some_and(|item| self.can_start(item) && !self.is_cut_off(item));
        if (has_operand || complete.is_none()) && form.takes(&Part::Hole) {
            let floor = form
                .complete()
                .filter(|_| form.later_parts().next().is_none())
                .map_or(0, Operator::floor);
            return self.open(Some(form), floor, self.mark());
        }
        let Some(operator) = complete else { return self.incomplete(form) };
        let unchainable =
            (operator.associativity == Associativity::None).then_some(operator.precedence);
        State::After(Operand {
            unchainable,
            ..self.node(Kind::Operation(operator.name()), form.start, form.operands)
        })
    }
}
