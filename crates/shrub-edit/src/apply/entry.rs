//! A member of a sequence together with the comments that it owns.

use std::ops::Range;

use shrub_layout::{Gap, Item, Node};
use shrub_syntax::SyntaxKind::*;

/// A group or an alternative with its comments and its separator, or else marks and comments that belong
/// to none.
pub(super) struct Entry<'a> {
    pub(super) pieces: Vec<Item<'a>>,
}

impl<'a> Entry<'a> {
    pub(super) fn of(member: Item<'a>) -> Self {
        Entry { pieces: vec![member] }
    }

    pub(super) fn into_pieces(self) -> Vec<Item<'a>> {
        self.pieces
    }

    pub(super) fn set_gap(&mut self, gap: Gap<'a>) {
        self.pieces.iter_mut().take(1).for_each(|first| *first.gap_mut() = gap);
    }

    /// Whether it cannot share a line with its neighbours.
    pub(super) fn needs_lines(&self) -> bool {
        let mut pieces = self.pieces.iter().enumerate();
        pieces.any(|(index, piece)| {
            piece.kind() == LineComment || index > 0 && piece.gap().is_line() || piece.spans_lines()
        })
    }

    /// The term that holds `all`, unless there are none.
    pub(super) fn run_of_alternatives(mut all: Vec<Entry<'a>>) -> Option<Item<'a>> {
        let needs_lines = all.iter().enumerate().any(|(index, entry)| {
            entry.needs_lines() || index > 0 && entry.pieces[0].gap().is_line()
        });
        all.iter_mut()
            .for_each(|entry| entry.set_gap(if needs_lines { Gap::LINE } else { Gap::SPACE }));
        let children: Vec<_> = all.into_iter().flat_map(Entry::into_pieces).collect();
        (!children.is_empty()).then(|| Node::new(Alternatives, children).into())
    }
}

/// The children from the first comment that the members in `span` own to the last.
pub(super) fn extent(children: &[Item<'_>], span: Range<usize>) -> Range<usize> {
    let (mut start, mut owned) = (span.start, span.start);
    while start > 0 && children[start - 1].kind().is_comment() && children[start].gap().breaks <= 1
    {
        start -= 1;
        let gap = children[start].gap();
        let is_on_own_line =
            children[start + 1..=span.start].iter().all(|child| !child.gap().is_line());
        let follows_member = start > 0 && children[start - 1].as_node().is_some();
        if (gap.is_line() || start == 0 || children[start - 1].kind() == ByteOrderMark)
            && !gap.continues_comment
            || is_on_own_line && !follows_member
        {
            owned = start;
        }
    }
    let (mut end, mut separator) = (span.end, None);
    while let Some(child) = children.get(end) {
        match child.kind() {
            Comma | Semicolon if separator.is_none() => separator = Some(end + 1),
            kind if kind.is_comment()
                && (!child.gap().is_line() || child.gap().continues_comment) => {}
            // Comments between a separator and more code on its line are that code's.
            _ => {
                let is_followed = child.as_node().is_some() && !child.gap().is_line();
                return owned..separator.filter(|_| is_followed).unwrap_or(end);
            }
        }
        end += 1;
    }
    owned..end
}

pub(super) fn standardize_line(gap: &mut Gap<'_>) {
    if gap.is_line() {
        *gap = gap.standard();
    }
}
