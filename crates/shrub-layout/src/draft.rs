use shrub_syntax::{Document, Notation};

use crate::changes;
use crate::notation::rules_of;
use crate::pen::Pen;
use crate::read::{self, Nodes};
use crate::rules::{Care, Rules};
use crate::run::{Run, Written};
use crate::tree::{Gap, Node, Spacing, Token};

/// A run that can be changed and written again.
#[derive(Clone)]
pub struct Draft<'a> {
    /// The tree. Its last child is the [`End`](shrub_syntax::SyntaxKind::End).
    pub root: Node<'a>,
    /// The notation that it is to be written in.
    pub notation: Notation,
    /// One step of standard indentation.
    pub unit: &'a str,
    /// What ends a new line.
    pub line_end: &'static str,
}

impl<'a> Draft<'a> {
    /// Reads `run`, for a tool that restyles all of it, so every node is touched. One step of
    /// indentation is `unit`.
    pub fn read(run: &'a Run<'a>, unit: &'a str) -> Self {
        Draft::at_old_margin(run, unit, Nodes::Touched).at_new_margin(run)
    }

    /// Reads `run` and measures each line's distance from its anchor, which it then keeps. No node is
    /// touched.
    pub fn measured(run: &'a Run<'a>, unit: &'a str) -> Self {
        let mut draft = Draft::at_old_margin(run, unit, Nodes::Untouched);
        draft.measure();
        draft.at_new_margin(run)
    }

    /// Reads and measures all of `document`.
    pub fn whole(document: &'a Document) -> Self {
        let mut draft =
            Draft::at_old_margin(&Run::whole(document), Draft::unit_of(document), Nodes::Untouched);
        draft.measure();
        draft
    }

    /// The first writing gives back the text that was read, and notes in each line's gap how far that is
    /// from its anchor. Later writings start the line that far from wherever the anchor then is.
    fn measure(&mut self) {
        self.write();
    }

    fn at_old_margin(run: &Run<'a>, unit: &'a str, nodes: Nodes) -> Self {
        let (notation, line_end) = (run.document.notation(), Draft::line_end_of(run.document));
        let root = read::read(run, rules_of(notation), unit.len() as u32, nodes);
        Draft { root, notation, unit, line_end }
    }

    fn at_new_margin(mut self, run: &'a Run<'a>) -> Self {
        if let Some(margin) = &run.margin {
            let gap = Gap { written: margin, spacing: Spacing::Written, ..Gap::NONE };
            *self.root.children[0].gap_mut() = gap;
        }
        self
    }

    /// The step by which `document` is indented, or else its notation's usual one.
    pub fn unit_of(document: &Document) -> &str {
        let rules = rules_of(document.notation());
        rules.unit_of(document).unwrap_or(rules.usual_unit())
    }

    /// What ends the first line of `document` that is not blank.
    pub fn line_end_of(document: &Document) -> &'static str {
        let text = Some(document.text().trim_start_matches('\u{feff}').trim_start())
            .filter(|text| text.contains(['\n', '\r']))
            .unwrap_or(document.text());
        match memchr::memchr2(b'\n', b'\r', text.as_bytes()).map(|at| &text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        }
    }

    /// The rules of its notation.
    pub fn rules(&self) -> &'static dyn Rules {
        rules_of(self.notation)
    }

    /// See [`Rules::complete`].
    pub fn complete(&mut self) {
        self.rules().complete(&mut self.root);
    }

    /// See [`Rules::mend`].
    pub fn mend(&mut self, care: &dyn Fn(&Token<'_>) -> Care) {
        self.rules().mend(&mut self.root, self.notation, care);
    }

    /// Its text. Each token is told its line, its column and its offset. A gap that starts a line and is still as
    /// it was read gets measured, so later writings keep its distance from its anchor.
    pub fn write(&mut self) -> String {
        let mut pen = Pen::new(self.notation, self.unit, self.line_end);
        pen.begin(&mut self.root);
        self.rules().write(&mut pen, &mut self.root);
        pen.into_text()
    }

    /// What has become of `run`, which it was read from, now that it has been written as `text`.
    pub fn diff(&mut self, run: &Run<'_>, text: &str) -> Written {
        changes::between(run, text, &mut self.root)
    }
}
