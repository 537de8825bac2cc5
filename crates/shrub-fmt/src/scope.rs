//! Which tokens may be formatted: those in the ranges, if there are any, that no marker exempts.

use shrub_layout::{Item, Node, Token};
use shrub_syntax::{Document, TextRange};

use crate::markers;

pub(crate) struct Scope {
    /// Whole lines, in order and apart.
    ranges: Option<Vec<TextRange>>,
    /// In order and apart. A token that starts at the end of one is in it.
    exempt: Vec<TextRange>,
}

impl Scope {
    pub(crate) fn new(document: &Document, ranges: Option<&[TextRange]>) -> Scope {
        let lines = |ranges: &[TextRange]| {
            merged(document, ranges.iter().map(|&range| whole_lines(document, range)).collect())
        };
        Scope { ranges: ranges.map(lines), exempt: merged(document, markers::exempt(document)) }
    }

    /// The same, but for the tokens that start in `ranges`.
    pub(crate) fn without(mut self, document: &Document, ranges: Vec<TextRange>) -> Scope {
        self.exempt.extend(ranges);
        Scope { exempt: merged(document, self.exempt), ..self }
    }

    pub(crate) fn is_everything(&self) -> bool {
        self.ranges.is_none() && self.exempt.is_empty()
    }

    /// Whether it is all but what is exempt, and something is.
    pub(crate) fn is_all_but_exempt(&self) -> bool {
        self.ranges.is_none() && !self.exempt.is_empty()
    }

    /// Whether any of the ranges, if there are any, lies in `other`.
    pub(crate) fn meets(&self, other: TextRange) -> bool {
        self.ranges.as_ref().is_none_or(|ranges| first_to_meet(ranges, other).is_some())
    }

    /// Whether `token` and the gap before it may change.
    #[inline]
    pub(crate) fn has(&self, token: &Token<'_>) -> bool {
        self.is_everything() || token.origin.is_none_or(|at| self.has_all(TextRange::empty(at)))
    }

    /// Whether every token that starts in `range` may change.
    pub(crate) fn has_all(&self, range: TextRange) -> bool {
        self.covers(Some(range)) && first_to_meet(&self.exempt, range).is_none()
    }

    /// Touches the nodes under `node` that have a token in scope.
    pub(crate) fn touch(&self, node: &mut Node<'_>) {
        for child in &mut node.children {
            node.touched |= match child {
                Item::Token(token) => self.has(token),

                Item::Node(inner) => {
                    self.touch(inner);
                    inner.touched
                }
            };
        }
    }

    /// Whether the first range in `origin`, if there is one, reaches to its end.
    pub(crate) fn reaches_end_of(&self, origin: Option<TextRange>) -> bool {
        self.ranges.as_ref().zip(origin).is_none_or(|(ranges, origin)| {
            first_to_meet(ranges, origin).is_none_or(|range| origin.end() <= range.end())
        })
    }

    /// Whether one of the ranges, if there are any, has all of `origin`.
    pub(crate) fn covers(&self, origin: Option<TextRange>) -> bool {
        self.ranges.as_ref().zip(origin).is_none_or(|(ranges, origin)| {
            first_to_meet(ranges, origin).is_some_and(|range| range.contains_range(origin))
        })
    }
}

fn first_to_meet(ranges: &[TextRange], other: TextRange) -> Option<TextRange> {
    let next = ranges.get(ranges.partition_point(|range| range.end() < other.start()));
    next.copied().filter(|range| range.start() <= other.end())
}

/// `ranges` in order, with those joined that overlap or have only a line end between them.
fn merged(document: &Document, mut ranges: Vec<TextRange>) -> Vec<TextRange> {
    ranges.sort_by_key(|range| range.start());
    ranges.dedup_by(|later, earlier| {
        // An exempt range ends at its last byte, which may be in the middle of a character.
        let between = document.text().get(earlier.end().into()..later.start().into());
        let overlaps =
            later.start() <= earlier.end() || matches!(between, Some("\n" | "\r" | "\r\n"));
        *earlier = if overlaps { earlier.cover(*later) } else { *earlier };
        overlaps
    });
    ranges
}

/// The lines that `range` touches.
fn whole_lines(document: &Document, range: TextRange) -> TextRange {
    let lines = document.lines();
    let last_byte = range.end().checked_sub(1.into()).unwrap_or_default().max(range.start());
    let line_at = |offset| lines.line_range(lines.line_of(offset)).unwrap_or_default();
    line_at(range.start()).cover(line_at(last_byte))
}
