//! Nodes that turn out to be needed only after their content has been taken.

use super::{Lexicon, Parser, Position};
use crate::SyntaxKind;

impl<L: Lexicon> Parser<'_, L> {
    pub(crate) fn position_of_next(&mut self) -> Position {
        self.peek();
        self.events.end()
    }

    pub(crate) fn position_after_last(&self) -> Position {
        self.events.before_pending()
    }

    /// Puts whole nodes and tokens that have been taken into a node, and returns where that ends.
    pub(crate) fn wrap(&mut self, kind: SyntaxKind, start: Position, end: Position) -> Position {
        self.events.wrap(kind, start, end)
    }

    /// Gives the token at `position` another kind.
    pub(crate) fn retag(&mut self, position: Position, kind: SyntaxKind) {
        self.events.retag(position, kind);
    }
}
