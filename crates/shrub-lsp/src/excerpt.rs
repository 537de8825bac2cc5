//! A few top-level groups as a document of their own, so that work on them does not grow with the file.

use shrub_syntax::cut::cuts;
use shrub_syntax::{Document, TextEdit, TextRange, TextSize};

/// A larger share of its document is not worth a parse of its own.
const LARGEST_SHARE: usize = 8;

/// The places where the top level of a document can be cut, in order, with its start and its end.
pub(crate) struct Cuts(pub(crate) Vec<TextSize>);

impl Cuts {
    pub(crate) fn of(document: &Document) -> Cuts {
        let has_runs = shrub_layout::rules_of(document.notation()).has_runs();
        let inner = cuts(document, document.root()).take_while(|_| has_runs).map(|cut| cut.offset);
        Cuts([0.into()].into_iter().chain(inner).chain([TextSize::of(document.text())]).collect())
    }

    /// The runs that `range` touches, and so many `neighbours` on each side.
    pub(crate) fn around(&self, range: TextRange, neighbours: usize) -> TextRange {
        let first =
            self.0.partition_point(|&cut| cut < range.start()).saturating_sub(neighbours + 1);
        let last = self.0.partition_point(|&cut| cut <= range.end()) + neighbours;
        TextRange::new(self.0[first], self.0[last.min(self.0.len() - 1)])
    }
}

#[derive(Clone)]
pub(crate) struct Excerpt {
    pub(crate) document: Document,
    /// Where it is in the whole.
    pub(crate) start: TextSize,
}

impl Excerpt {
    pub(crate) fn whole(document: &Document) -> Excerpt {
        Excerpt { document: document.clone(), start: 0.into() }
    }

    /// One that has at least `range`, whose ends are cuts.
    pub(crate) fn new(document: &Document, range: TextRange) -> Excerpt {
        if Excerpt::is_worthwhile(document, range) {
            Excerpt::exactly(document, range)
        } else {
            Excerpt::whole(document)
        }
    }

    pub(crate) fn is_worthwhile(document: &Document, range: TextRange) -> bool {
        usize::from(range.len()) * LARGEST_SHARE < document.text().len()
    }

    pub(crate) fn exactly(document: &Document, range: TextRange) -> Excerpt {
        let part = Document::parse(&document.text()[range], document.notation());
        Excerpt { document: part, start: range.start() }
    }

    /// Its `edits` as edits of the whole.
    pub(crate) fn placed(&self, mut edits: Vec<TextEdit>) -> Vec<TextEdit> {
        edits.iter_mut().for_each(|edit| edit.range += self.start);
        edits
    }
}
