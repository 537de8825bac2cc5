//! Where a document can be cut into runs: at the top level, and in the large blocks around one place.
//!
//! ```text
//! module main:        the head of a large block
//!   sow(oak)          a run
//!   sow(elm)          a run
//! reap()              a run of the sequence around the block
//! ```

use shrub_syntax::SyntaxKind::{Block, Group, LineBreak};
use shrub_syntax::cut::cuts;
use shrub_syntax::green::{Element, Node};
use shrub_syntax::{Document, TextRange, TextSize};

/// Work on all of a smaller block is not felt.
const LARGE_BLOCK: TextSize = TextSize::new(4096);

/// The cuts of one sequence.
pub(crate) struct Cuts {
    /// Of the blocks that it is in, outermost first.
    pub(crate) heads: Vec<Head>,
    /// In order: its start, its own cuts, those of the sequences around it that come later, and the document's end.
    pub(crate) offsets: Vec<TextSize>,
}

/// What a group has before the lines of its block.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Head {
    /// With the comments above it and after its colon.
    pub(crate) lines: TextRange,
    pub(crate) terms: TextRange,
}

impl Cuts {
    /// Those of the top level, and then of each large block that `range` starts in.
    pub(crate) fn levels(document: &Document, range: TextRange) -> Vec<Cuts> {
        let (mut sequence, ends) = (document.root(), [0.into(), TextSize::of(document.text())]);
        if !shrub_layout::rules_of(document.notation()).has_runs() {
            return vec![Cuts { heads: Vec::new(), offsets: ends.into() }];
        }
        let offsets = offsets_in(document, sequence, ends[0], &ends[1..]);
        let mut levels = vec![Cuts { heads: Vec::new(), offsets }];
        while let Some(outer) = levels.last()
            && let Some((head, block)) = large_block(document, sequence, outer.offsets[0], range)
        {
            let later = outer.offsets.partition_point(|&cut| cut < block.range().end());
            let offsets = offsets_in(document, block, head.lines.end(), &outer.offsets[later..]);
            levels.push(Cuts { heads: [&outer.heads[..], &[head]].concat(), offsets });
            sequence = block;
        }
        levels
    }

    /// The innermost of the [levels](Self::levels).
    pub(crate) fn at(document: &Document, range: TextRange) -> Cuts {
        Cuts::levels(document, range).pop().expect("there is a top level")
    }

    /// The runs that `range` touches, and so many `neighbours` on each side.
    pub(crate) fn around(&self, range: TextRange, neighbours: usize) -> TextRange {
        let all = &self.offsets;
        let first = all.partition_point(|&cut| cut < range.start()).saturating_sub(neighbours + 1);
        let last = all.partition_point(|&cut| cut <= range.end()) + neighbours;
        TextRange::new(all[first], all[last.min(all.len() - 1)])
    }
}

fn offsets_in(
    document: &Document,
    sequence: Node<'_>,
    start: TextSize,
    later: &[TextSize],
) -> Vec<TextSize> {
    let own = cuts(document, sequence).map(|cut| cut.offset);
    [start].into_iter().chain(own).chain(later.iter().copied()).collect()
}

/// The group of `sequence` that `range` is in or after, if it ends in a large block whose groups are below its head.
fn large_block<'a>(
    document: &Document,
    sequence: Node<'a>,
    sequence_start: TextSize,
    range: TextRange,
) -> Option<(Head, Node<'a>)> {
    let (mut found, mut line_start) = (None, Some(sequence_start));
    for child in sequence.children().take_while(|child| child.range().start() <= range.end()) {
        match child {
            Element::Node(node) => found = Some((line_start.take(), node)),
            _ if child.kind() == LineBreak => {
                line_start = line_start.or(Some(child.range().start()));
            }
            _ => {}
        }
    }
    let (start, group) = found?;
    let block = group.child_nodes().last().filter(|last| last.kind() == Block)?;
    let mut opening = block.children().take_while(|child| matches!(child, Element::Token(_)));
    let end = opening.find(|child| child.kind() == LineBreak)?.range().start();
    let terms = TextRange::new(group.range().start(), block.range().start());
    let head = Head { lines: TextRange::new(start?, end), terms };
    let is_plain = group.kind() == Group
        && !group.is_commented_out()
        && !block.is_delimited()
        && document.diagnostics().iter().all(|error| error.range.intersect(head.lines).is_none());
    (is_plain && block.range().len() >= LARGE_BLOCK && end < range.start()).then_some((head, block))
}
