//! What layout needs to know about each notation.

use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::{ColumnRule, Notation};

use crate::{Item, Node, Token};

/// A notation's rules of layout.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// The notation.
    pub notation: Notation,
    pub(crate) columns: ColumnRule,
}

impl Rules {
    /// The rules of `notation`.
    pub fn of(notation: Notation) -> Self {
        Rules { notation, columns: notation.column_rule() }
    }

    /// Whether it is the 2019 proposal, where `{}` is a block.
    pub fn is_proposal(self) -> bool {
        self.notation == Notation::Shrubbery2019
    }

    /// Whether it is today's shrubbery, where `«»` can delimit a block and only that can be empty.
    pub fn has_guillemets(self) -> bool {
        self.notation.is_shrubbery() && !self.is_proposal()
    }

    /// The marks that make a block's extent explicit.
    pub fn block_delimiters(self) -> (SyntaxKind, SyntaxKind) {
        if self.is_proposal() { (OpenBrace, CloseBrace) } else { (OpenGuillemet, CloseGuillemet) }
    }

    /// Whether `token` may start a line that continues a group, which is directly in brackets with commas
    /// if `in_commas`.
    pub fn continues_group(self, token: &Token<'_>, in_commas: bool) -> bool {
        token.kind == Operator
            && self.notation.continues_line(&token.text)
            && (in_commas || !self.is_proposal())
    }

    /// Whether the `:` of `node`, or the one that its `|` implies, adds no block because all that it holds is
    /// a block or alternatives. Only the 2019 notation has this rule.
    pub fn dissolves(self, node: &Node<'_>) -> bool {
        let only = || node.only_term().map(|term| term.kind);
        self.is_proposal()
            && match node.kind {
                Block if node.is_delimited() => only() == Some(Alternatives),
                Block => matches!(only(), Some(Block | Alternatives)),
                Alternative => {
                    only() == Some(Block)
                        && !node.only_term().is_some_and(|inner| self.yields_alternatives(inner))
                }
                _ => false,
            }
    }

    /// Whether `block` is only a wrapping of alternatives.
    pub fn yields_alternatives(self, block: &Node<'_>) -> bool {
        self.dissolves(block)
            && block
                .only_term()
                .is_some_and(|inner| inner.kind == Alternatives || self.yields_alternatives(inner))
    }

    /// Whether more code on the line where `item` ends would join a block of its own.
    pub fn is_open_ended(self, item: &Item<'_>) -> bool {
        item.as_node().is_some_and(|node: &Node<'_>| match node.kind {
            Block | Alternative => !node.is_delimited(),
            Group | Alternatives => node.last_code().is_some_and(|last| self.is_open_ended(last)),
            _ => false,
        })
    }
}
