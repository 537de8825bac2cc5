//! Which tokens may be formatted: those in the range, if there is one, and not under `// shrub: off`.

use shrub_layout::{Item, Token};
use shrub_syntax::{Document, SyntaxKind, TextRange, TextSize};

/// A run of lines, told by how many come before and after it, which formatting it does not change.
#[derive(Clone, Copy)]
pub(crate) struct Lines {
    before: u32,
    after: u32,
}

impl Lines {
    pub(crate) fn touched_by(document: &Document, range: TextRange) -> Lines {
        let lines = document.lines();
        let last =
            lines.line_of(range.end().checked_sub(1.into()).unwrap_or_default().max(range.start()));
        Lines { before: lines.line_of(range.start()), after: lines.line_count() - 1 - last }
    }

    pub(crate) fn range(self, document: &Document) -> TextRange {
        let lines = document.lines();
        let line = |line| {
            lines.line_range(line).unwrap_or(TextRange::empty(TextSize::of(document.text())))
        };
        line(self.before)
            .cover(line((lines.line_count() - 1).saturating_sub(self.after).max(self.before)))
    }
}

pub(crate) struct Scope {
    range: Option<TextRange>,
    /// In order, each from after an `off` comment through the start of its `on`.
    protected: Vec<TextRange>,
}

impl Scope {
    pub(crate) fn new(document: &Document, lines: Option<Lines>) -> Scope {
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
        Scope { protected, ..Scope::unprotected(document, lines) }
    }

    pub(crate) fn unprotected(document: &Document, lines: Option<Lines>) -> Scope {
        Scope { range: lines.map(|lines| lines.range(document)), protected: Vec::new() }
    }

    pub(crate) fn everything() -> Scope {
        Scope { range: None, protected: Vec::new() }
    }

    pub(crate) fn is_everything(&self) -> bool {
        self.range.is_none() && self.protected.is_empty()
    }

    /// Whether `token` and the gap before it may change.
    #[inline]
    pub(crate) fn has(&self, token: &Token<'_>) -> bool {
        self.is_everything() || token.origin.is_none_or(|at| self.has_offset(at))
    }

    fn has_offset(&self, at: TextSize) -> bool {
        let region = self.protected.get(self.protected.partition_point(|region| region.end() < at));
        self.range.is_none_or(|range| range.contains_inclusive(at))
            && region.is_none_or(|region| at < region.start())
    }

    /// Whether the first token of `item` may change, and its last too.
    pub(crate) fn has_ends_of(&self, item: &Item<'_>) -> bool {
        self.is_everything() || self.has(item.first()) && self.has(item.last())
    }

    /// Whether the range, if there is one, reaches to the end of `origin`.
    pub(crate) fn reaches_end_of(&self, origin: Option<TextRange>) -> bool {
        self.range.zip(origin).is_none_or(|(range, origin)| origin.end() <= range.end())
    }

    /// Whether the range, if there is one, reaches back to the start of `origin`.
    pub(crate) fn reaches_start_of(&self, origin: Option<TextRange>) -> bool {
        self.range.zip(origin).is_none_or(|(range, origin)| range.start() <= origin.start())
    }
}
