//! Nodes that turn out to be needed only after their content has been taken.

use super::{Lexicon, Parser};
use crate::{Event, SyntaxKind};

/// A place among the events. Wrapping leaves those at or before its start as they are.
#[derive(Clone, Copy)]
pub(crate) struct Position(usize);

impl<L: Lexicon> Parser<'_, L> {
    pub(crate) fn position_of_next(&mut self) -> Position {
        self.peek();
        Position(self.events.len())
    }

    pub(crate) fn position_after_last(&self) -> Position {
        Position(self.trivia_start)
    }

    /// Puts whole nodes and tokens that have been taken into a node, and returns where that ends.
    pub(crate) fn wrap(&mut self, kind: SyntaxKind, start: Position, end: Position) -> Position {
        self.events.insert(end.0, Event::Exit);
        self.events.insert(start.0, Event::Enter(kind));
        self.trivia_start += 2;
        Position(end.0 + 2)
    }

    /// Gives the token at `position` another kind.
    pub(crate) fn retag(&mut self, position: Position, kind: SyntaxKind) {
        if let Event::Token(old, _) = &mut self.events[position.0] {
            *old = kind;
        }
    }
}
