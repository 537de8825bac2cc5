//! Expression trees. They are stored flat, so that one of any depth can be dropped, cloned and printed.

use std::ops::Range;

use shrub_group::{Atom, Bracket, Group, SmolStr};
use shrub_syntax::{Diagnostic, Notation, TextRange};

/// Some expressions, and the errors in them. It displays as an S-expression on a line for each, or for a
/// formula as `(formula …)`.
#[derive(Clone, Debug)]
pub struct Forest {
    pub(crate) notation: Notation,
    pub(crate) nodes: Vec<Node>,
    /// The operands of all nodes, each node's in a row.
    pub(crate) operands: Vec<Id>,
    pub(crate) roots: Vec<Id>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Id(u32);

#[derive(Clone, Debug)]
pub(crate) struct Node {
    kind: Kind,
    range: TextRange,
    operands: Range<u32>,
}

/// One expression of a [`Forest`]. It displays as an S-expression.
#[derive(Clone, Copy)]
pub struct Expr<'a> {
    forest: &'a Forest,
    node: &'a Node,
}

/// What an expression is, and what its operands are.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A name or a literal.
    Atom(Atom),
    /// An operator of the table, by its name, with an operand for each hole and each term of its form.
    Operation(SmolStr),
    /// A function, then its arguments.
    Call,
    /// A collection, then its indices.
    Index,
    /// The expressions in a bracket. Parentheses around exactly one are recorded only by a language.
    Bracketed(Bracket),
    /// Quoted code, which is left as it is.
    Quotes(Vec<Group>),
    /// The expressions under a `:` or a `|`.
    Block,
    /// A block for each `|`.
    Alternatives,
    /// An expression, then a block or alternatives that no operator has taken.
    Clause,
    /// Two or more expressions of a formula, one under the other.
    Stack,
    /// What could be made of broken code.
    Error,
    /// A form of a [language](crate::language): its words and its parts.
    Form,
    /// Terms that a language does not take apart, such as a module path.
    Terms,
    /// Terms whose grouping a language does not know, with the expressions among them that it does.
    Unknown,
}

impl Forest {
    pub(crate) fn new(notation: Notation) -> Forest {
        Forest {
            notation,
            nodes: Vec::new(),
            operands: Vec::new(),
            roots: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    /// The top-level expressions.
    pub fn expressions(&self) -> impl ExactSizeIterator<Item = Expr<'_>> {
        self.roots.iter().map(|&id| self.get(id))
    }

    /// The errors, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn get(&self, Id(index): Id) -> Expr<'_> {
        Expr { forest: self, node: &self.nodes[index as usize] }
    }

    pub(crate) fn operands_of(&self, Id(index): Id) -> &[Id] {
        let Range { start, end } = self.nodes[index as usize].operands;
        &self.operands[start as usize..end as usize]
    }

    pub(crate) fn add(
        &mut self,
        kind: Kind,
        range: TextRange,
        operands: impl IntoIterator<Item = Id>,
    ) -> Id {
        let first = self.operands.len() as u32;
        self.operands.extend(operands);
        self.nodes.push(Node { kind, range, operands: first..self.operands.len() as u32 });
        Id(self.nodes.len() as u32 - 1)
    }
}

impl<'a> Expr<'a> {
    /// What it is.
    pub fn kind(self) -> &'a Kind {
        &self.node.kind
    }

    /// Where it was written, without any parentheses around it. For a group built by hand, this is empty.
    pub fn range(self) -> TextRange {
        self.node.range
    }

    /// Its parts, in the order of the text.
    pub fn operands(self) -> impl ExactSizeIterator<Item = Expr<'a>> + DoubleEndedIterator + Clone {
        let Range { start, end } = self.node.operands;
        self.forest.operands[start as usize..end as usize]
            .iter()
            .map(move |&id| self.forest.get(id))
    }
}
