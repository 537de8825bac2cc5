//! Offers the parser the parts of an old tree that an edit cannot have affected.

use std::ops::Range;

use rowan::NodeOrToken;
use shrub_parser::{Earlier, Run};

use crate::SyntaxKind::*;
use crate::{SyntaxElement, SyntaxNode, SyntaxToken, TextEdit, TextRange, TextSize};

/// How many siblings are tried as the end of a run. It keeps a reparse linear where none will do.
const MOST_TRIED: usize = 64;

/// The tree from before an edit.
pub(crate) struct OldTree<'a> {
    root: SyntaxNode,
    reuse_barriers: &'a [TextRange],
    /// The whole lines of the old text that the edit touches, with their line ends.
    changed: TextRange,
    /// Where those lines end in the new text.
    new_end: TextSize,
}

impl<'a> OldTree<'a> {
    pub(crate) fn new(
        root: SyntaxNode,
        text: &str,
        reuse_barriers: &'a [TextRange],
        edit: &TextEdit,
    ) -> Self {
        let Range { start, end } = Range::<usize>::from(edit.range);
        let start = text[..start].rfind(['\n', '\r']).unwrap_or(0);
        let end = text[end..].find(['\n', '\r']).map_or(text.len(), |at| end + at + 1);
        let changed = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
        OldTree {
            root,
            reuse_barriers,
            changed,
            new_end: changed.end() - edit.range.len() + TextSize::of(&edit.text),
        }
    }

    /// The parent of the run at `range` of the new text, and the indices of the run among its children.
    pub(crate) fn siblings(&self, range: TextRange) -> Option<(SyntaxNode, Range<usize>)> {
        let start = self.old_offset(range.start())?;
        let (first, last) = (self.outermost_at(start)?, start + range.len() - TextSize::new(1));
        let parent = first.parent()?;
        let last = parent.child_or_token_at_range(TextRange::at(last, 1.into()))?;
        Some((parent, first.index()..last.index() + 1))
    }

    fn old_offset(&self, new: TextSize) -> Option<TextSize> {
        if new < self.changed.start() {
            Some(new)
        } else {
            Some(new.checked_sub(self.new_end)? + self.changed.end())
        }
    }

    /// The largest element, short of the root, that starts at `start`.
    fn outermost_at(&self, start: TextSize) -> Option<SyntaxElement> {
        let (mut parent, byte) = (self.root.clone(), TextRange::at(start, 1.into()));
        loop {
            let child = parent.child_or_token_at_range(byte)?;
            if child.text_range().start() == start {
                return Some(child);
            }
            parent = child.into_node()?;
        }
    }

    /// The siblings after `first` that end before the next change or barrier, last first.
    fn safe_siblings(
        &self,
        first: &SyntaxElement,
    ) -> Option<impl Iterator<Item = SyntaxElement> + use<>> {
        let (start, parent, index) = (first.text_range().start(), first.parent()?, first.index());
        let barrier = self
            .reuse_barriers
            .get(self.reuse_barriers.partition_point(|barrier| barrier.end() < start));
        let change = Some(&self.changed).filter(|changed| start < changed.start());
        let limit = barrier.into_iter().chain(change).map(|range| range.start()).min();
        let last = match limit.filter(|&limit| limit <= parent.text_range().end()) {
            Some(limit) if limit <= start => return None,
            Some(limit) => parent
                .child_or_token_at_range(TextRange::new(limit - TextSize::new(1), limit))?
                .prev_sibling_or_token(),
            None => parent.last_child_or_token(),
        };
        let earlier = std::iter::successors(last, SyntaxElement::prev_sibling_or_token);
        Some(earlier.take(MOST_TRIED).take_while(move |sibling| sibling.index() > index))
    }
}

impl Earlier for OldTree<'_> {
    fn groups(&self, start: TextSize, nesting: usize) -> Option<Run> {
        let first = self.outermost_at(self.old_offset(start)?)?;
        if blocks_around(&first)? != nesting || matches!(line_start(&first)?, Before::Mark) {
            return None;
        }
        let last = self.safe_siblings(&first)?.find_map(|sibling| match line_start(&sibling)? {
            Before::Group(group) => Some(group),
            _ => None,
        })?;
        Some(run(&first, &last.last_token()?))
    }

    fn items(&self, start: TextSize) -> Option<Run> {
        let first = self.outermost_at(self.old_offset(start)?)?;
        let starts_line = |item: &SyntaxElement| {
            !item.kind().is_trivia()
                && item.prev_sibling_or_token().is_some_and(|gap| gap.kind() == LineBreak)
        };
        let parent =
            first.parent().filter(|parent| parent.kind() == Group && starts_line(&first))?;
        if !parent.ancestors().all(|node| matches!(node.kind(), Root | Group | NakedList)) {
            return None;
        }
        let after = self.safe_siblings(&first)?.find(starts_line)?;
        let earlier = std::iter::successors(
            after.prev_sibling_or_token(),
            SyntaxElement::prev_sibling_or_token,
        );
        Some(match { earlier }.find(|item| !item.kind().is_trivia())? {
            NodeOrToken::Node(list) => run(&first, &list.last_token()?),
            NodeOrToken::Token(atom) => run(&first, &atom),
        })
    }

    fn lines(&self, start: TextSize) -> Option<Run> {
        let first = self.outermost_at(self.old_offset(start)?)?;
        if first.parent()?.kind() != Root || first.prev_sibling_or_token()?.kind() != TextBreak {
            return None;
        }
        let last = self.safe_siblings(&first)?.find(|sibling| sibling.kind() == TextBreak)?;
        Some(run(&first, last.as_token()?))
    }
}

fn run(first: &SyntaxElement, last: &SyntaxToken) -> Run {
    Run { length: last.text_range().end() - first.text_range().start(), last: last.kind() }
}

/// The number of blocks and alternatives that `element` is in, or `None` if it is in any bracket.
fn blocks_around(element: &SyntaxElement) -> Option<usize> {
    element.parent()?.ancestors().try_fold(0, |blocks, node| match node.kind() {
        Root | Group | Alternatives => Some(blocks),
        Block | Alternative if !crate::green::Node::of(&node).is_delimited() => Some(blocks + 1),
        _ => None,
    })
}

enum Before {
    /// The group is the first of its sequence.
    Nothing,
    Group(SyntaxNode),
    /// After a `;` or a `\`, a group need not stand in the column of its sequence.
    Mark,
}

/// What comes before `element`, if it is a group that starts a line and is placed by its first token.
fn line_start(element: &SyntaxElement) -> Option<Before> {
    let group = element.as_node().filter(|node| node.kind() == Group)?;
    if element.prev_sibling_or_token()?.kind() != LineBreak
        || !crate::cut::is_placed_by_first_token(crate::green::Node::of(group))
    {
        return None;
    }
    let mut earlier = std::iter::successors(
        element.prev_sibling_or_token(),
        SyntaxElement::prev_sibling_or_token,
    );
    Some(match earlier.find(|sibling| !sibling.kind().is_trivia() || sibling.kind() == Backslash) {
        Some(NodeOrToken::Node(node)) if node.kind() == Group => Before::Group(node),
        Some(mark) if !matches!(mark.kind(), Colon | Bar) => Before::Mark,
        _ => Before::Nothing,
    })
}
