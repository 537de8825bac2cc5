//! A member of a sequence together with the comments that it owns.

use std::ops::Range;

use shrub_layout::{Gap, Item, Node};
use shrub_syntax::SyntaxKind::*;
use shrub_syntax::view::comments::{Before, Shares, Whitespace, share};

/// A group or an alternative with its comments and its separator, or else marks and comments that
/// belong to none.
pub(super) struct Entry<'a> {
    pub(super) pieces: Vec<Item<'a>>,
}

impl<'a> Entry<'a> {
    pub(super) fn of(member: Node<'a>) -> Self {
        Entry { pieces: vec![member.into()] }
    }

    /// The members among `pieces`, each with its comments and without its separator.
    pub(super) fn split(mut pieces: Vec<Item<'a>>) -> Vec<Self> {
        pieces.retain(|piece| {
            !matches!(piece.kind(), Comma | Semicolon | Backslash | ByteOrderMark | Header)
        });
        pieces.iter_mut().for_each(|piece| piece.gap_mut().standardize_line());
        let members = (0..pieces.len()).filter(|&index| pieces[index].as_node().is_some());
        let mut ends: Vec<_> = members.map(|index| extent(&pieces, index..index + 1).end).collect();
        ends.pop();
        let mut entries: Vec<_> =
            ends.into_iter().rev().map(|end| Entry { pieces: pieces.split_off(end) }).collect();
        entries.extend((!pieces.is_empty()).then_some(Entry { pieces }));
        entries.reverse();
        entries
    }

    /// The groups of its alternative, which take over the comments of that.
    pub(super) fn without_bar(self) -> Vec<Self> {
        let mut pieces = Vec::new();
        for piece in self.pieces {
            let gap = piece.gap();
            let Item::Node(mut alternative) = piece else {
                pieces.push(piece);
                continue;
            };
            alternative
                .children
                .retain(|child| !matches!(child.kind(), Bar | OpenGuillemet | CloseGuillemet));
            if let Some(first) = alternative.children.first_mut() {
                *first.gap_mut() = gap;
            }
            pieces.extend(alternative.children);
        }
        Entry::split(pieces)
    }

    pub(super) fn gap(&self) -> Gap<'a> {
        self.pieces[0].gap()
    }

    pub(super) fn set_gap(&mut self, gap: Gap<'a>) {
        *self.pieces[0].gap_mut() = gap;
    }

    /// Whether it cannot share a line with its neighbours.
    pub(super) fn needs_lines(&self) -> bool {
        let mut pieces = self.pieces.iter().enumerate();
        pieces.any(|(index, piece)| {
            piece.kind() == LineComment || index > 0 && piece.gap().is_line() || piece.spans_lines()
        })
    }

    /// Takes over the comment that would push the last closers of its member to a new line.
    ///
    /// ```text
    /// box(a // why    →    box(a) // why
    /// )
    /// ```
    pub(super) fn adopt_last_comment(&mut self) {
        fn take<'a>(group: &mut Node<'a>) -> Option<Item<'a>> {
            let bracket =
                group.children.last_mut()?.as_node_mut().filter(|last| last.takes_commas())?;
            match &mut bracket.children[..] {
                [.., closer] if closer.gap().is_line() => None,
                [.., Item::Node(inner), _] => take(inner),
                [.., Item::Node(_), comment, _]
                    if comment.kind() == LineComment && !comment.gap().is_line() =>
                {
                    Some(bracket.children.remove(bracket.children.len() - 2))
                }
                _ => None,
            }
        }
        let comment = self.pieces.last_mut().and_then(Item::as_node_mut).and_then(take);
        self.pieces.extend(comment);
    }

    /// The term that holds `all`, unless there are none.
    pub(super) fn run_of_alternatives(all: Vec<Entry<'a>>) -> Option<Item<'a>> {
        let needs_lines = all.iter().any(Entry::needs_lines)
            || all.iter().skip(1).any(|entry| entry.gap().is_line());
        let mut children = Vec::new();
        for mut entry in all {
            entry.set_gap(if needs_lines { Gap::LINE } else { Gap::SPACE });
            children.extend(entry.pieces);
        }
        (!children.is_empty()).then(|| Node::new(Alternatives, children).into())
    }
}

/// The children from the first comment that the members in `span` own, to the last or their separator.
pub(super) fn extent(children: &[Item<'_>], span: Range<usize>) -> Range<usize> {
    let is_comment = |child: &&Item<'_>| child.kind().is_comment();
    let first_comment =
        span.start - children[..span.start].iter().rev().take_while(is_comment).count();
    let leading = shares(children, first_comment..span.start).leading;
    let mut end = span.end;
    let row_from =
        |start: usize| start..start + children[start..].iter().take_while(is_comment).count();
    // a /* its own */, // its own too
    for _ in 0..2 {
        let row = row_from(end);
        end += shares(children, row.clone()).trailing;
        let has_separator =
            children.get(row.end).is_some_and(|next| matches!(next.kind(), Comma | Semicolon));
        let is_first = row.start == span.end;
        if !(is_first && has_separator && end == row.end) {
            break;
        }
        end += 1;
    }
    span.start - leading..end
}

/// Who owns the comments in `row`.
fn shares(children: &[Item<'_>], row: Range<usize>) -> Shares {
    let before = match row.start.checked_sub(1).map(|at| &children[at]) {
        Some(Item::Node(_)) => Before::Member,
        Some(mark) if mark.kind() != ByteOrderMark => Before::Mark,
        _ => Before::Nothing,
    };
    let whitespace =
        |at: usize| match children.get(at).filter(|next| next.kind() != End).map(Item::gap) {
            // A comment that carries on the one above counts as part of its line.
            Some(gap) if gap.continues_comment => Whitespace::default(),
            Some(gap) => Whitespace { line_ends: gap.breaks, indentation: gap.indentation().len() },
            None => Whitespace { line_ends: 1, indentation: 0 },
        };
    share(before, &(row.start..=row.end).map(whitespace).collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use shrub_layout::Draft;
    use shrub_syntax::{Document, Notation};

    use super::*;

    #[test]
    fn a_group_has_the_comments_directly_above_it_and_after_it() {
        let text = "a // 1\n// 2\n\n// 3\nb /* 4 */; // 5\n           // 6\n// 7\nc";
        let document = Document::parse(text, Notation::Shrubbery);
        let children = Draft::whole(&document).root.children;
        let owned = children[extent(&children, 4..5)].iter().map(|child| &*child.first().text);
        assert_eq!(owned.collect::<Vec<_>>(), ["// 3", "b", "/* 4 */", ";", "// 5", "// 6"]);
    }
}
