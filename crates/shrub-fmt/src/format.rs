//! The steps of formatting, in order.

use shrub_enforest::Operators;
use shrub_layout::{Care, Draft, Node, Run, Written, change_runs, check_restyled};
use shrub_syntax::SyntaxKind::{Alternatives, Block};
use shrub_syntax::{Document, TextEdit, TextRange};

use crate::dialect::{Dialect, Grammar};
use crate::notation::dialect_of;
use crate::operators::{self, Operations};
use crate::outline::Outliner;
use crate::scope::Scope;
use crate::{Error, Formatter, Options, Style, canonical, tables, tidy, wrap};

/// The work on one document.
pub(crate) struct Formatting<'a> {
    pub(crate) document: &'a Document,
    pub(crate) dialect: &'static dyn Dialect,
    pub(crate) scope: Scope,
    pub(crate) options: Options,
    pub(crate) outliner: Outliner<'a>,
    pub(crate) unit: &'a str,
    operations: Option<Operations<'a>>,
    /// Whether it is a formula under another table than the default.
    has_own_table: bool,
}

impl<'a> Formatting<'a> {
    /// For the lines that `ranges` touch, or else for all.
    pub(crate) fn new(
        formatter: Formatter<'a>,
        document: &'a Document,
        ranges: Option<&[TextRange]>,
    ) -> Result<Self, Error> {
        let options = formatter.options;
        let dialect = dialect_of(document.notation());
        if !document.diagnostics().is_empty() {
            return Err(Error::Syntax);
        }
        let (mut scope, mut operations) = (Scope::new(document, ranges), None);
        let has_own_table = dialect.has_operators() && formatter.operators.is_some();
        if dialect.has_operators() {
            let default = Operators::default_for(document.notation());
            operations = Some(Operations::of(document, formatter.operators.unwrap_or(default))?);
        }
        if has_own_table {
            let mut continued = Vec::new();
            operators::continued_entries(document.root(), &mut continued);
            scope = scope.without(document, continued);
        }
        let keeps_unit = dialect.has_one_unit() && !scope.is_everything();
        let unit =
            if keeps_unit { Draft::unit_of(document) } else { options.unit(document.notation()) };
        let outliner = Outliner::new(document, formatter.language);
        Ok(Formatting {
            document,
            dialect,
            scope,
            options,
            outliner,
            unit,
            operations,
            has_own_table,
        })
    }

    /// Whether all of `node` is in scope.
    pub(crate) fn has_all(&self, node: &Node<'_>) -> bool {
        self.scope.is_everything() || node.origin.is_none_or(|origin| self.scope.has_all(origin))
    }

    /// Whether all of `group` is in scope, or at least all up to its `:` or its first `|`.
    pub(crate) fn has_head_of(&self, group: &Node<'_>) -> bool {
        let is_tail = |term: &&Node<'_>| {
            term.kind == Alternatives || term.kind == Block && !term.is_delimited()
        };
        let terms = group.children.iter().rev().filter(|child| !child.kind().is_trivia());
        let tail = terms.map_while(|term| term.as_node().filter(is_tail)).last();
        match group.origin.zip(tail.and_then(|tail| tail.origin)) {
            Some((all, tail)) if all.contains_range(tail) => {
                self.scope.has_all(TextRange::new(all.start(), tail.start()))
            }
            _ => self.has_all(group),
        }
    }

    /// Whether the document is in text mode.
    pub(crate) fn is_prose(&self) -> bool {
        self.dialect.grammar() == Grammar::Text
    }

    fn is_canonical(&self) -> bool {
        self.options.style == Style::Canonical && self.dialect.is_full()
    }

    pub(crate) fn format(&self) -> Result<String, Error> {
        let edits = change_runs(self.document, self.tables(), |run| {
            let Some((text, written)) = self.run(run) else { return Ok(None) };
            check_restyled(run, &text).map(|()| Some(written))
        })?;
        let text = TextEdit::apply_all(self.document.text(), &edits).ok_or(Error::Mismatch)?;
        if let Some(operations) = &self.operations {
            operations.check(&Document::parse(text.as_str(), self.document.notation()))?;
        }
        Ok(text)
    }

    pub(crate) fn is_formatted(&self) -> bool {
        let first_change = change_runs(self.document, self.tables(), |run| match self.run(run) {
            Some(_) => Err(()),
            None => Ok(None),
        });
        first_change.is_ok()
    }

    /// Breaks those of `lines` that are too long, and formats nothing else.
    pub(crate) fn break_lines(&self, lines: &[TextRange]) -> Result<Vec<TextEdit>, Error> {
        let edits = change_runs(self.document, lines.to_vec(), |run| {
            let is_wanted = self.scope.meets(run.range()) && self.dialect.is_full();
            if !is_wanted && !run.has_moved() {
                return Ok(None);
            }
            let mut draft = self.draft(run);
            let mut text = draft.write();
            while wrap::break_long_lines(self, run, &mut draft, &text) {
                draft.mend(&|_| Care::Needed);
                text = draft.write();
            }
            let written = draft.diff(run, &text);
            check_restyled(run, &text).map(|()| Some(written))
        });
        Ok(edits?)
    }

    /// The stretches of the document that must stay in one run.
    fn tables(&self) -> Vec<TextRange> {
        if self.is_canonical() {
            Vec::new()
        } else {
            tables::possible_extents(self.document.text())
        }
    }

    /// The new text of `run` and its changes, if it has any.
    fn run(&self, run: &Run<'_>) -> Option<(String, Written)> {
        if !self.scope.meets(run.range()) && !run.has_moved() {
            return None;
        }
        let is_default = self.scope.is_everything() && !self.is_canonical();
        if is_default && self.dialect.is_settled(run, &self.options) {
            debug_assert!(self.restyle(run).is_none(), "{:?}", &self.document.text()[run.range()]);
            return None;
        }
        self.restyle(run)
    }

    fn restyle(&self, run: &Run<'_>) -> Option<(String, Written)> {
        let mut draft = self.draft(run);
        let text = self.lay_out(run, &mut draft, Care::Leave);
        if run.is_written_as(&text) {
            return None;
        }
        let written = draft.diff(run, &text);
        (!written.edits.is_empty()).then_some((text, written))
    }

    /// The draft of `run`, in which the nodes in scope are touched.
    pub(crate) fn draft<'r>(&self, run: &'r Run<'r>) -> Draft<'r>
    where
        'a: 'r,
    {
        if self.scope.is_everything() && self.dialect.is_full() {
            return Draft::read(run, self.unit);
        }
        let mut draft = Draft::measured(run, self.unit);
        self.scope.touch(&mut draft.root);
        draft
    }

    /// `outside` is what may be done to the marks that are out of scope.
    pub(crate) fn mend(&self, draft: &mut Draft<'_>, outside: Care) {
        draft.mend(&|token| if self.scope.has(token) { Care::Standard } else { outside });
    }

    /// Returns whether any gap within a line was wider than the standard.
    fn tidy(&self, root: &mut Node<'_>) -> bool {
        let has_wide_gaps = tidy::tidy(root, self);
        if let Some(operations) = &self.operations {
            operations.space(root, &self.scope);
        }
        has_wide_gaps
    }

    /// Decides the layout of `draft`, and returns its text.
    pub(crate) fn lay_out(&self, run: &Run<'_>, draft: &mut Draft<'_>, outside: Care) -> String {
        if self.is_canonical() {
            canonical::open_lists(self, &mut draft.root);
            self.mend(draft, outside);
            canonical::reset_gaps(self, run, draft);
        }
        self.mend(draft, outside);
        let has_wide_gaps = self.tidy(&mut draft.root) && !self.is_canonical();
        if !self.dialect.is_full() {
            let mut text = draft.write();
            // Another table may see a stack in a new line.
            while !self.has_own_table && wrap::break_plainly(self, &mut draft.root) {
                self.mend(draft, outside);
                self.tidy(&mut draft.root);
                text = draft.write();
            }
            return text;
        }
        let mut text = if has_wide_gaps { tables::line_up(run, draft) } else { draft.write() };
        // All breaks are chosen at once. A line that is still too long is looked at again, as a second run would
        // look at it. Each step only adds breaks or narrows gaps.
        loop {
            if wrap::break_long_lines(self, run, draft, &text) {
                self.mend(draft, outside);
            } else if !(has_wide_gaps && tables::close_stray_gaps(run, draft)) {
                return text;
            }
            text = draft.write();
        }
    }
}

#[cfg(test)]
mod tests {
    use shrub_syntax::Notation;

    use super::*;
    use crate::format;

    fn narrow(text: &str, width: u32) -> String {
        format(&Document::parse(text, Notation::Shrubbery), &Options::default().width(width))
            .unwrap()
    }

    #[test]
    fn a_break_takes_the_place_of_a_semicolon() {
        assert_eq!(narrow("dig(the_bed); water(the_bed)", 20), "dig(the_bed)\nwater(the_bed)\n");
    }

    #[test]
    fn the_runs_of_a_block_move_with_it() {
        let body = |margin: &str| format!("{margin}sow(oak,\n{margin}    elm)\n").repeat(100);
        assert_eq!(
            narrow(&format!("row:\n{}", body("     ")), 80),
            format!("row:\n{}", body("  "))
        );
    }
}
