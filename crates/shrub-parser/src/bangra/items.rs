//! The items of a list while it is read. Only what follows shows whether they need a node around them.

use super::Parser;
use crate::Code;
use crate::SyntaxKind::*;
use crate::engine::Position;

/// One item, or several in a row.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub(super) start: Position,
    pub(super) end: Position,
    /// Whether it starts with a `///` symbol, which comments out a list that it is the head of.
    pub(super) is_comment_head: bool,
    pub(super) count: usize,
}

impl Span {
    /// What has been taken since `start`, as one item.
    pub(super) fn since(p: &Parser<'_>, start: Position) -> Span {
        Span { start, end: p.position_after_last(), is_comment_head: false, count: 1 }
    }

    fn join(first: Option<Span>, second: Option<Span>) -> Option<Span> {
        let both = first.zip(second).map(|(first, second)| Span {
            end: second.end,
            count: first.count + second.count,
            ..first
        });
        both.or(first).or(second)
    }

    /// Puts the items in a group, and returns where that ends.
    pub(super) fn into_group(self, p: &mut Parser<'_>) -> Position {
        if self.is_comment_head {
            p.retag(self.start, GroupComment);
        }
        p.wrap(Group, self.start, self.end)
    }
}

#[derive(Default)]
pub(super) struct Items {
    before_run: Option<Span>,
    /// What a `;` would wrap.
    run: Option<Span>,
    /// The `\` before the run's first item, in a coated list.
    run_mark: Option<Position>,
}

impl Items {
    pub(super) fn push(&mut self, item: Span) {
        self.run = Span::join(self.run, Some(item));
    }

    /// Notes that the `\` at `position` introduces the next item.
    pub(super) fn introduce(&mut self, position: Position) {
        self.run_mark = self.run_mark.or(Some(position).filter(|_| self.run.is_none()));
    }

    pub(super) fn end_run(&mut self) {
        (self.before_run, self.run_mark) = (Span::join(self.before_run, self.run.take()), None);
    }

    /// Takes a `;`, and wraps the run in a list.
    pub(super) fn semicolon(&mut self, p: &mut Parser<'_>) {
        let semicolon = p.peek();
        self.run = Some(match self.run {
            Some(run) => {
                run.into_group(p);
                p.bump();
                let start = self.run_mark.unwrap_or(run.start);
                p.wrap(NakedList, start, p.position_after_last());
                Span::since(p, start)
            }
            None => {
                let start = p.position_of_next();
                p.reject(
                    semicolon,
                    Code::MisplacedSemicolon,
                    "this `;` has no items before it to make a list of",
                );
                Span::since(p, start)
            }
        });
        self.end_run();
    }

    pub(super) fn all(self) -> Option<Span> {
        Span::join(self.before_run, self.run)
    }
}
