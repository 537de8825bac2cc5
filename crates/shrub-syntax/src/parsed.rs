//! What a parse leaves for a later one, and for cutting a document into runs.

use rowan::GreenNode;

use crate::{TextRange, TextSize};

pub(crate) struct Parsed {
    pub(crate) text: String,
    pub(crate) green: GreenNode,
    /// In order. The parser depended on more than the text nearby in each of them.
    pub(crate) reuse_barriers: Vec<TextRange>,
    /// In order. Each has lines that follow a misplaced one in its column.
    pub(crate) stray_lines: Vec<TextRange>,
    pub(crate) nesting_bound: usize,
}

impl Parsed {
    /// The first reuse barrier that does not end before `offset`.
    pub(crate) fn reuse_barrier_from(&self, offset: TextSize) -> Option<TextRange> {
        first_from(&self.reuse_barriers, offset)
    }

    /// The first stray lines that do not end before `offset`.
    pub(crate) fn stray_lines_from(&self, offset: TextSize) -> Option<TextRange> {
        first_from(&self.stray_lines, offset)
    }
}

fn first_from(ranges: &[TextRange], offset: TextSize) -> Option<TextRange> {
    ranges.get(ranges.partition_point(|range| range.end() < offset)).copied()
}
