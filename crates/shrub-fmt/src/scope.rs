//! Which tokens may be formatted: those in the range, if there is one, and not under `// shrub: off`.

use shrub_layout::{Item, Node, Token};
use shrub_syntax::{Document, SyntaxKind, TextRange, TextSize};

pub(crate) struct Scope {
    range: Option<TextRange>,
    /// In order, each from after an `off` comment through the start of its `on`.
    protected: Vec<TextRange>,
    /// In order. If there are any, the rest of the range is left out.
    lines: Vec<TextRange>,
}

impl Scope {
    pub(crate) fn new(document: &Document, range: Option<TextRange>) -> Scope {
        let (mut protected, mut off) = (Vec::new(), None);
        for at in memchr::memmem::find_iter(document.text().as_bytes(), "shrub:") {
            let Some(comment) = document
                .token_at(TextSize::new(at as u32))
                .filter(|token| token.kind() == SyntaxKind::LineComment)
            else {
                continue;
            };
            let words =
                comment.text().trim_start_matches(|c: char| c.is_ascii_punctuation()).trim_start();
            match words.strip_prefix("shrub:").map(str::trim) {
                Some("off") => off = off.or(Some(comment.text_range().end())),
                Some("on") => protected.extend(
                    off.take().map(|start| TextRange::new(start, comment.text_range().start())),
                ),
                _ => {}
            }
        }
        protected.extend(off.map(|start| TextRange::new(start, TextSize::of(document.text()))));
        Scope {
            range: range.map(|range| whole_lines(document, range)),
            protected,
            lines: Vec::new(),
        }
    }

    /// Only `lines`, which are in order.
    pub(crate) fn narrowed_to(self, lines: &[TextRange]) -> Scope {
        Scope { lines: lines.to_vec(), ..self }
    }

    fn has_line_in(&self, range: TextRange) -> bool {
        let next = self.lines.get(self.lines.partition_point(|line| line.end() < range.start()));
        self.lines.is_empty() || next.is_some_and(|line| line.start() <= range.end())
    }

    pub(crate) fn is_everything(&self) -> bool {
        self.range.is_none() && self.protected.is_empty()
    }

    /// Whether any of the range, if there is one, lies in `other`.
    pub(crate) fn meets(&self, other: TextRange) -> bool {
        self.range.is_none_or(|range| range.intersect(other).is_some()) && self.has_line_in(other)
    }

    /// Whether `token` and the gap before it may change.
    #[inline]
    pub(crate) fn has(&self, token: &Token<'_>) -> bool {
        self.is_everything() || token.origin.is_none_or(|at| self.has_offset(at))
    }

    fn has_offset(&self, at: TextSize) -> bool {
        let region = self.protected.get(self.protected.partition_point(|region| region.end() < at));
        self.range.is_none_or(|range| range.contains_inclusive(at))
            && self.has_line_in(TextRange::empty(at))
            && region.is_none_or(|region| at < region.start())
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

    /// Whether the range, if there is one, reaches to the end of `origin`.
    pub(crate) fn reaches_end_of(&self, origin: Option<TextRange>) -> bool {
        self.range.zip(origin).is_none_or(|(range, origin)| origin.end() <= range.end())
    }

    /// Whether the range, if there is one, has all of `origin`.
    pub(crate) fn covers(&self, origin: Option<TextRange>) -> bool {
        self.range.zip(origin).is_none_or(|(range, origin)| range.contains_range(origin))
    }
}

/// The lines that `range` touches.
fn whole_lines(document: &Document, range: TextRange) -> TextRange {
    let lines = document.lines();
    let last_byte = range.end().checked_sub(1.into()).unwrap_or_default().max(range.start());
    let line_at = |offset| lines.line_range(lines.line_of(offset)).unwrap_or_default();
    line_at(range.start()).cover(line_at(last_byte))
}
