//! A few runs as a document of their own, so that work on them does not grow with the file. Those in a block come after
//! the heads of the groups around them, so they are read as they are in their place.

use shrub_syntax::{Document, TextEdit, TextRange, TextSize};

use crate::cuts::Head;

/// A larger share of its document is not worth a parse of its own.
const LARGEST_SHARE: usize = 8;

#[derive(Clone)]
pub(crate) struct Excerpt {
    pub(crate) document: Document,
    /// The terms of the heads.
    pub(crate) heads: String,
    /// Where the runs start in it.
    own_start: TextSize,
    /// Where they start in the whole.
    start: TextSize,
}

impl Excerpt {
    pub(crate) fn whole(document: &Document) -> Excerpt {
        let (own_start, start) = Default::default();
        Excerpt { document: document.clone(), heads: String::new(), own_start, start }
    }

    /// One that has at least `runs`, which are under `heads`.
    pub(crate) fn new(document: &Document, heads: &[Head], runs: TextRange) -> Excerpt {
        if Excerpt::is_worthwhile(document, runs) {
            Excerpt::exactly(document, heads, runs)
        } else {
            Excerpt::whole(document)
        }
    }

    pub(crate) fn is_worthwhile(document: &Document, runs: TextRange) -> bool {
        usize::from(runs.len()) * LARGEST_SHARE < document.text().len()
    }

    pub(crate) fn exactly(document: &Document, heads: &[Head], runs: TextRange) -> Excerpt {
        let text = document.text();
        let above: String = heads.iter().map(|head| &text[head.lines]).collect();
        Excerpt {
            own_start: TextSize::of(&above),
            document: Document::parse(above + &text[runs], document.notation()),
            heads: heads.iter().map(|head| &text[head.terms]).collect(),
            start: runs.start(),
        }
    }

    /// Where it has `range`, which is in its runs in the whole.
    pub(crate) fn inward(&self, range: TextRange) -> TextRange {
        range - self.start + self.own_start
    }

    /// Where the whole has `range`. `None` if that starts in a head, whose block is not all there.
    pub(crate) fn outward(&self, range: TextRange) -> Option<TextRange> {
        Some(range.checked_sub(self.own_start)? + self.start)
    }

    /// Its `edits` as edits of the whole, or none if they reach into a head.
    pub(crate) fn placed(&self, edits: Vec<TextEdit>) -> Vec<TextEdit> {
        let placed = |edit: TextEdit| Some(TextEdit::replace(self.outward(edit.range)?, edit.text));
        edits.into_iter().map(placed).collect::<Option<_>>().unwrap_or_default()
    }
}
