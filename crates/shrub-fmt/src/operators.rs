//! What a table of operators adds to formatting a formula.
//!
//! ```text
//! late : (- a*b)    →    late: (-a * b)
//! ```

use std::collections::BTreeSet;

use shrub_enforest::{Kind, Operators, enforest};
use shrub_layout::{Gap, Item, Node};
use shrub_syntax::SyntaxKind::{Block, Group, LineBreak, Operator};
use shrub_syntax::{Document, TextRange, TextSize, green};

use crate::Error;
use crate::scope::Scope;

/// A formula as its table reads it.
pub(crate) struct Operations<'a> {
    table: &'a Operators,
    expression: String,
    /// Where an operation starts, and so an operator is a prefix.
    starts: BTreeSet<TextSize>,
    /// Where one ends.
    ends: BTreeSet<TextSize>,
}

impl<'a> Operations<'a> {
    pub(crate) fn of(document: &Document, table: &'a Operators) -> Result<Self, Error> {
        let forest = enforest(document, table);
        if !forest.diagnostics().is_empty() {
            return Err(Error::Syntax);
        }
        let (mut starts, mut ends) = (BTreeSet::new(), BTreeSet::new());
        let mut pending = Vec::from_iter(forest.expressions());
        while let Some(expression) = pending.pop() {
            if matches!(expression.kind(), Kind::Operation(_)) {
                starts.insert(expression.range().start());
                ends.insert(expression.range().end());
            }
            pending.extend(expression.operands());
        }
        Ok(Operations { table, expression: forest.to_string(), starts, ends })
    }

    /// Whether `formatted` has the same expression.
    pub(crate) fn check(&self, formatted: &Document) -> Result<(), Error> {
        let is_same = enforest(formatted, self.table).to_string() == self.expression;
        if is_same { Ok(()) } else { Err(Error::Mismatch) }
    }

    /// Puts a space on each side of an infix operator, but none before a `:`, and none between a prefix or a
    /// postfix and its operand.
    pub(crate) fn space(&self, node: &mut Node<'_>, scope: &Scope) {
        node.nodes_mut().for_each(|inner| self.space(inner, scope));
        for at in 1..node.children.len() {
            let (before, term) = (&node.children[at - 1], &node.children[at]);
            let is_free = !before.kind().is_trivia() && !term.kind().is_trivia();
            if node.kind == Group
                && is_free
                && !term.gap().is_line()
                && scope.has(term.first())
                && let Some(gap) = self.gap_between(before, term)
            {
                *node.children[at].gap_mut() = gap;
            }
        }
    }

    fn gap_between(&self, before: &Item<'_>, term: &Item<'_>) -> Option<Gap<'static>> {
        let operator = |item: &Item<'_>| item.origin().filter(|_| item.kind() == Operator);
        // The `*-` of `a*-b` is one token, but two operators.
        let is_two = |range: TextRange| {
            self.starts.range(range.start()..range.end()).any(|&start| start > range.start())
        };
        let is_tight = match (operator(before), operator(term)) {
            (Some(range), None) | (None, Some(range)) if is_two(range) => return None,
            (Some(range), None) => self.starts.contains(&range.start()),
            (None, Some(range)) => term.first().text == ":" || self.ends.contains(&range.end()),
            // Two that touch may be one operator of the table.
            _ => return None,
        };
        Some(if is_tight { Gap::NONE } else { Gap::SPACE })
    }
}

/// The entries under `node` that go on to other lines, but for their first token. The tree shows the stacks of the
/// default operators, and another table may see more in those lines.
pub(crate) fn continued_entries(node: green::Node<'_>, found: &mut Vec<TextRange>) {
    let children = node.children().map(green::Element::kind);
    let mut pairs = children.clone().zip(children.skip(1));
    if node.kind() == Group && pairs.any(|(gap, next)| gap == LineBreak && next != Block) {
        found.push(TextRange::new(
            node.range().start() + TextSize::new(1),
            node.range().end() - TextSize::new(1),
        ));
    } else {
        node.child_nodes().for_each(|inner| continued_entries(inner, found));
    }
}
