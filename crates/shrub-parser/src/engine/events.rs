//! The list of events as it grows.

use crate::{Event, SyntaxKind};

/// What a parse is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Tree,
    /// No events are kept.
    Diagnostics,
}

pub(super) struct Events {
    list: Vec<Event>,
    /// Where the trivia start that the parser has only looked at.
    pending: usize,
    purpose: Purpose,
}

/// A place among the events. Wrapping leaves those at or before its start as they are.
#[derive(Clone, Copy)]
pub(crate) struct Position(usize);

impl Events {
    /// For about `bytes` of text.
    pub(super) fn new(purpose: Purpose, bytes: usize) -> Events {
        // Few sizes of buffer, so that the allocator hands out the same memory for one file after another.
        let capacity = (bytes * 2 / 3).max(1).next_multiple_of(1 << 13);
        Events {
            list: Vec::with_capacity(if purpose == Purpose::Tree { capacity } else { 0 }),
            pending: 0,
            purpose,
        }
    }

    pub(super) fn purpose(&self) -> Purpose {
        self.purpose
    }

    pub(super) fn into_list(self) -> Vec<Event> {
        self.list
    }

    /// Adds `event` after the pending trivia, which it settles.
    #[inline(always)]
    pub(super) fn push(&mut self, event: Event) {
        if self.purpose == Purpose::Tree {
            self.list.push(event);
            self.pending = self.list.len();
        }
    }

    #[inline(always)]
    pub(super) fn push_pending(&mut self, kind: SyntaxKind, length: u32) {
        if self.purpose == Purpose::Tree {
            self.list.push(Event::Token(kind, length));
        }
    }

    /// Ends a node before the pending trivia.
    #[inline(always)]
    pub(super) fn exit(&mut self) {
        if self.purpose == Purpose::Tree {
            match self.list.get_mut(self.pending..) {
                Some([]) => self.list.push(Event::Exit),
                Some([trivia]) => {
                    let trivia = std::mem::replace(trivia, Event::Exit);
                    self.list.push(trivia);
                }
                _ => self.exit_before_many(),
            }
            self.pending += 1;
        }
    }

    #[cold]
    fn exit_before_many(&mut self) {
        self.list.insert(self.pending, Event::Exit);
    }

    pub(super) fn before_pending(&self) -> Position {
        Position(self.pending)
    }

    pub(super) fn end(&self) -> Position {
        Position(self.list.len())
    }

    /// Drops what follows `position`, and leaves nothing pending.
    pub(super) fn end_at(&mut self, position: Position) {
        self.list.truncate(position.0);
        self.pending = position.0;
    }

    /// Puts whole nodes and tokens that are settled into a node, and returns where that ends.
    pub(super) fn wrap(&mut self, kind: SyntaxKind, start: Position, end: Position) -> Position {
        if self.purpose == Purpose::Diagnostics {
            return end;
        }
        self.list.insert(end.0, Event::Exit);
        self.list.insert(start.0, Event::Enter(kind));
        self.pending += 2;
        Position(end.0 + 2)
    }

    pub(super) fn retag(&mut self, position: Position, kind: SyntaxKind) {
        if let Some(Event::Token(old, _)) = self.list.get_mut(position.0) {
            *old = kind;
        }
    }
}
