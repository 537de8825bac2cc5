//! Where a sequence can be cut into runs: sibling groups that start lines, and that depend on the
//! text around them only through their margin. It is where a reparse may take over old groups.

use crate::SyntaxKind::*;
use crate::green::{Element, Node};
use crate::reuse::is_placed_by_first_token;
use crate::{Document, TextRange, TextSize};

/// Neighbouring children of one node.
#[derive(Clone, Copy, Debug)]
pub struct Siblings<'a> {
    holder: Node<'a>,
    first: usize,
    count: usize,
    /// The text that they cover.
    pub range: TextRange,
}

/// A place between two runs. The later run starts with the line break before its first group.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    /// The index of that line break in the sequence.
    index: usize,
    /// Where it starts.
    pub offset: TextSize,
    /// From the end of the group above to the start of the group below.
    pub between: TextRange,
}

impl<'a> Siblings<'a> {
    /// All the children of `holder`.
    #[inline]
    pub fn all_of(holder: Node<'a>) -> Self {
        Siblings { holder, first: 0, count: holder.children().len(), range: holder.range() }
    }

    /// The children of `holder` from one of its cuts to a later one.
    pub fn between(holder: Node<'a>, from: Cut, to: Cut) -> Self {
        let range = TextRange::new(from.offset, to.offset);
        Siblings { holder, first: from.index, count: to.index - from.index, range }
    }

    /// The children themselves.
    #[inline]
    pub fn iter(self) -> impl ExactSizeIterator<Item = Element<'a>> + Clone {
        self.holder.children_from(self.first, self.range.start()).take(self.count)
    }
}

/// The cuts of `sequence`, which must be the root, or a block or an alternative in no bracket.
pub fn cuts<'a>(document: &'a Document, sequence: Node<'a>) -> impl Iterator<Item = Cut> {
    // The last group if only comments have followed it, and the line break if that came last.
    let (mut above, mut line_break) = (None::<TextRange>, None::<TextSize>);
    sequence.children().enumerate().filter_map(move |(index, child)| {
        let offset = line_break.take();
        match child {
            Element::Node(below) if below.kind() == Group => {
                let (above, offset) = (above.replace(below.range())?, offset?);
                let between = TextRange::new(above.end(), below.range().start());
                let is_plain =
                    depends_only_on_margin(document, sequence, above.cover(below.range()));
                (is_plain && is_placed_by_first_token(below)).then_some(Cut {
                    index: index - 1,
                    offset,
                    between,
                })
            }
            _ => {
                match child.kind() {
                    LineBreak => line_break = Some(child.range().start()),
                    Space | LineComment | BlockComment => {}
                    // After a `;` or a `\`, a group need not stand in the column of its sequence.
                    _ => above = None,
                }
                None
            }
        }
    })
}

/// Whether the groups of `sequence` in `range` are in its column, and were read without regard to far text.
fn depends_only_on_margin(document: &Document, sequence: Node<'_>, range: TextRange) -> bool {
    let touches = |next: TextRange| next.start() <= range.end();
    // Stray lines that start before the sequence are those of an outer one.
    let strays = document
        .parsed()
        .stray_lines_from(range.start())
        .filter(|strays| strays.start() >= sequence.range().start());
    !(document.parsed().reuse_barrier_from(range.start()).is_some_and(touches)
        || strays.is_some_and(touches))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Notation;

    fn runs_after_first(text: &str) -> Vec<&str> {
        let document = Document::parse(text, Notation::Shrubbery);
        cuts(&document, document.root()).map(|cut| &text[cut.offset.into()..]).collect()
    }

    #[test]
    fn a_cut_comes_after_the_comments_above_a_group() {
        assert_eq!(runs_after_first("a // 1\n// 2\nb:\n  c\nd"), ["\nb:\n  c\nd", "\nd"]);
    }

    #[test]
    fn there_is_none_between_lines_in_a_wrong_column() {
        assert_eq!(runs_after_first("a\n b\n c\n d\n e\nf\ng"), ["\ng"]);
    }

    #[test]
    fn there_is_none_beside_a_mark_or_an_error() {
        assert_eq!(runs_after_first("a;\nb; c\n#//\nd"), [""; 0]);
        assert_eq!(runs_after_first("a\nb)\nc\nd\ne\nf").last(), Some(&"\nf"));
        assert!(runs_after_first("a\nb)\nc").is_empty());
    }
}
