//! Cuts a document into runs, so that a tool drafts, writes and checks a little text at a time.
//!
//! A run hides the middle groups of each large sequence in it, which are runs of their own. In its
//! draft one *stand-in*, `_`, takes their place, and wherever that is written is their margin. The
//! draft of such an inner run starts with a stand-in too, for the groups above it.
//!
//! ```text
//! class Orchard():        the outermost run     two inner runs
//!   field rows            class Orchard():        _                  _
//!   method sow(): …         field rows            method sow(): …    method mow(): …
//!   method mow(): …         _
//!   method pick(): …        method pick(): …
//! ```

use shrub_syntax::SyntaxKind::{Alternative, Alternatives, Block, Group, Root};
use shrub_syntax::cut::{Siblings, cuts};
use shrub_syntax::green::{Element, Node};
use shrub_syntax::{Diagnostic, Document, TextEdit, TextRange, TextSize};

/// How long a run is at least, in bytes, unless the document is small. A shorter one costs more to
/// set up, and a longer one more to check.
const RUN_LENGTH: u32 = 64;

/// The text of a stand-in.
pub(crate) const STAND_IN: &str = "_";

/// Sibling groups that start lines, or the edges of a document.
pub struct Run<'a> {
    pub(crate) document: &'a Document,
    pub(crate) siblings: Siblings<'a>,
    /// In order.
    pub(crate) hidden: Vec<Hidden<'a>>,
    /// For an inner run, the indentation that its groups are to have.
    pub(crate) margin: Option<String>,
    depth: usize,
}

/// The middle groups of a large sequence.
pub(crate) struct Hidden<'a> {
    pub(crate) range: TextRange,
    runs: Vec<Siblings<'a>>,
    depth: usize,
}

/// What has become of a run.
pub struct Written {
    /// The changes to its text, in order.
    pub edits: Vec<TextEdit>,
    /// The indentation of each stand-in for hidden groups.
    pub(crate) margins: Vec<String>,
}

impl<'a> Run<'a> {
    /// All of `document`, with nothing hidden.
    pub fn whole(document: &'a Document) -> Self {
        let siblings = Siblings::all_of(document.root());
        Run { document, siblings, hidden: Vec::new(), margin: None, depth: 0 }
    }

    /// The run that has the start and the end of `document`.
    pub(crate) fn outermost(document: &'a Document) -> Self {
        Cutter::new(document, Vec::new()).run(Siblings::all_of(document.root()), None, 0)
    }

    /// Its text, with what it hides.
    pub fn range(&self) -> TextRange {
        self.siblings.range
    }

    /// The document that it is part of.
    pub fn document(&self) -> &'a Document {
        self.document
    }

    /// Its groups and what lies between them, in the lossless tree.
    pub fn children(&self) -> impl Iterator<Item = Element<'a>> + use<'a> {
        self.siblings.iter()
    }

    /// The groups that it hides from the line break at `offset` on, if it hides any there.
    #[inline]
    pub fn hidden_from(&self, offset: TextSize) -> Option<TextRange> {
        let found = self.hidden.binary_search_by_key(&offset, |hidden| hidden.range.start());
        found.ok().map(|at| self.hidden[at].range)
    }

    /// Whether `range`, which no cut divides, is in its draft.
    pub fn shows(&self, range: TextRange) -> bool {
        let next = self.hidden.partition_point(|hidden| hidden.range.end() <= range.start());
        self.range().contains_range(range)
            && self.hidden.get(next).is_none_or(|hidden| range.start() < hidden.range.start())
    }

    /// The syntax errors in it.
    pub fn errors(&self) -> &'a [Diagnostic] {
        let all = self.document.diagnostics();
        let first = all.partition_point(|error| error.range.start() < self.range().start());
        &all[first..all.partition_point(|error| error.range.start() <= self.range().end())]
    }

    /// How many nodes are around the one whose children it is.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Whether it has the start and the end of the document.
    pub fn is_outermost(&self) -> bool {
        self.margin.is_none()
    }

    /// Whether a change to the run around it has given it another margin.
    pub fn has_moved(&self) -> bool {
        self.margin.as_ref().is_some_and(|margin| margin != self.old_margin(self.range()))
    }

    /// Whether `text`, which its draft was written as, plainly changes nothing.
    pub fn is_written_as(&self, text: &str) -> bool {
        let stand_in = self.margin.as_ref().map_or(0, |margin| margin.len() + STAND_IN.len());
        self.hidden.is_empty() && text.get(stand_in..) == Some(&self.document.text()[self.range()])
    }

    /// The indentation of the first group in `range`, which starts at a cut.
    pub fn old_margin(&self, range: TextRange) -> &'a str {
        let text = &self.document.text()[range];
        let line_break = &text[..text.len() - text.trim_start().len()];
        &line_break[crate::tree::last_line_start(line_break).unwrap_or(0)..]
    }
}

/// Shows `change` each run of `document`, outer ones first, and returns the edits that it made, in
/// order. It answers `None` to leave a run as it is. No cut touches a range in `together`.
pub fn change_runs<E>(
    document: &Document,
    together: Vec<TextRange>,
    mut change: impl FnMut(&Run<'_>) -> Result<Option<Written>, E>,
) -> Result<Vec<TextEdit>, E> {
    let cutter = Cutter::new(document, together);
    let (mut pending, mut edits) = (vec![(Siblings::all_of(document.root()), None, 0)], Vec::new());
    while let Some((siblings, margin, depth)) = pending.pop() {
        let run = cutter.run(siblings, margin, depth);
        let written = change(&run)?;
        for (index, hidden) in run.hidden.iter().enumerate().rev() {
            let margin = match &written {
                Some(written) => &written.margins[index],
                None => run.old_margin(hidden.range),
            };
            let inner = hidden.runs.iter().rev();
            pending.extend(inner.map(|&siblings| (siblings, Some(margin.into()), hidden.depth)));
        }
        edits.extend(written.map(|written| written.edits).unwrap_or_default());
    }
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    Ok(edits)
}

struct Cutter<'a> {
    document: &'a Document,
    /// In order, and apart.
    together: Vec<TextRange>,
    run_length: u32,
}

impl<'a> Cutter<'a> {
    fn new(document: &'a Document, mut together: Vec<TextRange>) -> Self {
        together.sort_by_key(|range| range.start());
        together.dedup_by(|later, earlier| {
            let overlaps = later.start() <= earlier.end();
            *earlier = if overlaps { earlier.cover(*later) } else { *earlier };
            overlaps
        });
        let run_length = RUN_LENGTH.min(document.text().len() as u32 / 16);
        Cutter { document, together, run_length }
    }

    fn run(&self, siblings: Siblings<'a>, margin: Option<String>, depth: usize) -> Run<'a> {
        let mut hidden = Vec::new();
        if margin.is_some() {
            self.hide_among(siblings, depth, None, &mut hidden);
        } else if crate::notation::rules_of(self.document.notation()).has_runs() {
            self.hide_in(self.document.root(), depth, &mut hidden);
        }
        Run { document: self.document, siblings, hidden, margin, depth }
    }

    /// Hides the middle of `node` if it is a sequence, and of the large sequences in the rest of it.
    fn hide_in(&self, node: Node<'a>, depth: usize, hidden: &mut Vec<Hidden<'a>>) {
        let is_sequence = matches!(node.kind(), Root | Block | Alternative);
        let middle = if is_sequence { self.middle(node, depth) } else { None };
        self.hide_among(Siblings::all_of(node), depth, middle, hidden);
    }

    fn hide_among(
        &self,
        siblings: Siblings<'a>,
        depth: usize,
        mut middle: Option<Hidden<'a>>,
        hidden: &mut Vec<Hidden<'a>>,
    ) {
        let skipped = middle.as_ref().map(|middle| middle.range);
        for child in siblings.iter() {
            if skipped.is_some_and(|skipped| skipped.contains_range(child.range())) {
                hidden.extend(middle.take());
            } else if let Element::Node(node) = child
                && u32::from(node.range().len()) > 3 * self.run_length
                && self.has_fixed_margin(node)
            {
                self.hide_in(node, depth + 1, hidden);
            }
        }
    }

    /// Whether the length of the lines in `node` cannot change where they start. It can in `a: b⏎   c`,
    /// where a long `c` may bring a break after the `:`.
    fn has_fixed_margin(&self, node: Node<'_>) -> bool {
        let starts_line = |node: Node<'_>| {
            let before = &self.document.text()[..node.range().start().into()];
            before.trim_end_matches([' ', '\t']).ends_with(['\n', '\r'])
        };
        match node.kind() {
            Group => true,
            Alternatives => starts_line(node),
            Alternative => starts_line(node) && !node.is_delimited(),
            Block => !node.is_delimited() && node.child_nodes().next().is_some_and(starts_line),
            _ => false,
        }
    }

    fn middle(&self, sequence: Node<'a>, depth: usize) -> Option<Hidden<'a>> {
        let mut cuts = cuts(self.document, sequence).filter(|cut| self.is_free(cut.between));
        let (mut runs, first) = (Vec::new(), cuts.next()?);
        let mut start = first;
        for cut in cuts {
            if u32::from(cut.offset - start.offset) >= self.run_length {
                runs.push(Siblings::between(sequence, start, cut));
                start = cut;
            }
        }
        let range = TextRange::new(first.offset, start.offset);
        (!runs.is_empty()).then_some(Hidden { range, runs, depth })
    }

    fn is_free(&self, between: TextRange) -> bool {
        let next = self.together.partition_point(|range| range.end() < between.start());
        self.together.get(next).is_none_or(|range| between.end() < range.start())
    }
}

#[cfg(test)]
mod tests {
    use shrub_syntax::Notation;

    use super::*;
    use crate::Draft;

    fn drafts(text: &str, together: Vec<TextRange>) -> Vec<String> {
        let (document, mut drafts) = (Document::parse(text, Notation::Shrubbery), Vec::new());
        let shown = change_runs::<()>(&document, together, |run| {
            drafts.push(Draft::read(run, "  ").write());
            Ok(None)
        });
        assert_eq!(shown, Ok(Vec::new()));
        drafts
    }

    #[test]
    fn the_middle_of_a_block_is_hidden_unless_it_is_kept_together() {
        let text = "a:\n  b\n  c\n  d\n  e\n";
        assert_eq!(drafts(text, Vec::new()), ["a:\n  b\n  _\n  e\n", "  _\n  c", "  _\n  d"]);
        let c = TextRange::at(9.into(), 1.into());
        assert_eq!(drafts(text, vec![c]), [text]);
    }
}
