//! Says what is wrong with an expression, and goes on.

use shrub_syntax::{Code, Diagnostic, TextRange};

use super::form::Form;
use super::{Operand, Parser, State};
use crate::Kind;
use crate::item::Item;
use crate::operator::Part;

impl<'a> Parser<'_, 'a> {
    /// Keeps back a second error at one place, and one beside a term that is itself broken.
    fn report(&mut self, diagnostic: Diagnostic) {
        let beside = &self.items[self.at.saturating_sub(1)..self.items.len().min(self.at + 1)];
        if self.last_error.replace(self.at) != Some(self.at) && !beside.iter().any(Item::is_broken)
        {
            self.builder.forest.diagnostics.push(diagnostic);
        }
    }

    /// Reports and takes `item`, if it is an operator that the table does not have.
    fn skips_unknown(&mut self, item: &Item<'_>) -> bool {
        let Some(Part::Word(word)) = &item.part else { return false };
        let is_unknown = !self.builder.operators.words.contains(word);
        if is_unknown {
            self.report(Diagnostic::new(
                Code::UnknownOperator,
                item.range,
                format!("there is no operator `{word}`"),
            ));
            self.skip();
        }
        is_unknown
    }

    /// Takes an item that has been reported. Nothing is said of what directly follows it.
    fn skip(&mut self) {
        self.at += 1;
        self.last_error = Some(self.at);
    }

    pub(super) fn missing_operand(&mut self) -> State<'a> {
        let (before, next) = (self.items[..self.at].last(), self.next());
        if next.is_some_and(|item| self.skips_unknown(item)) {
            return State::Operand;
        }
        let starts_entry = self.frame().owns_mark
            && next.is_some_and(|item| item.column == self.mark() && self.is_operator(item));
        let (culprit, side) = match (before.filter(|_| !starts_entry), next) {
            (Some(before), _) => (before, "after"),
            (None, next) => (next.unwrap_or(&self.items[0]), "before"),
        };
        let name = culprit.part.as_ref().map_or_else(|| "this".into(), |part| format!("`{part}`"));
        self.report(Diagnostic::new(
            Code::MissingOperand,
            culprit.range,
            format!("an operand is missing {side} {name}"),
        ));
        if starts_entry {
            self.skip();
            return State::Operand;
        }
        State::After(self.node(Kind::Error, self.end(), []))
    }

    /// `item` comes after all of an expression, `left`, and cannot carry it on.
    pub(super) fn leftover(&mut self, left: Operand, item: &Item<'_>) -> State<'a> {
        self.frame().stranded.push(left);
        if self.skips_unknown(item) {
            return State::Operand;
        }
        let (code, message) = match &item.part {
            _ if self.can_start(item) => {
                (Code::MissingOperator, "an operator is missing before this".into())
            }
            Some(part) if self.is_operator(item) => {
                (Code::MissingOperand, format!("an operand is missing before `{part}`"))
            }
            Some(Part::Word(word)) => {
                (Code::IncompleteForm, format!("this `{word}` belongs to no form that is open"))
            }
            _ => (Code::IncompleteForm, "these braces belong to no form that is open".into()),
        };
        let mut diagnostic = Diagnostic::new(code, item.range, message);
        if item.column.is_some() {
            diagnostic =
                diagnostic.with_help(match self.mark().filter(|_| self.frame().owns_mark) {
                    Some(mark) if self.can_start(item) => {
                        format!("to stack it, start it in column {}", mark + 1)
                    }
                    _ if self.can_start(item) => {
                        "a stack starts on a line of its own, right of the one around it".into()
                    }
                    _ => "to continue the line above, indent this one further".into(),
                });
        }
        // After an earlier error, the later words of its form are no news.
        if code != Code::IncompleteForm || self.last_error.is_none() {
            self.report(diagnostic);
        }
        if !self.can_start(item) {
            self.skip();
        }
        State::Operand
    }

    pub(super) fn incomplete(&mut self, form: Form<'a>) -> State<'a> {
        let mut expected: Vec<_> = form.later_parts().map(|part| format!("`{part}`")).collect();
        expected.dedup();
        let place = self.next().map_or(TextRange::empty(self.end()), |item| item.range);
        let so_far: Vec<_> = form.read.iter().map(Part::to_string).collect();
        self.report(
            Diagnostic::new(
                Code::IncompleteForm,
                place,
                format!("expected {}", expected.join(" or ")),
            )
            .with_related(
                TextRange::new(form.start, self.end().max(form.start)),
                format!("to carry on this `{}`", so_far.join(" ")),
            ),
        );
        State::After(self.node(Kind::Error, form.start, form.operands))
    }

    pub(super) fn chained(&mut self, operator: &Item<'_>) {
        let diagnostic = Diagnostic::new(
            Code::ChainedOperator,
            operator.range,
            "this operator cannot follow another of its precedence",
        );
        self.report(diagnostic.with_help("put one of the two in parentheses"));
    }
}
