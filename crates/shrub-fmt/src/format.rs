//! The steps of formatting, in order.

use shrub_layout::{Care, Draft, Run, Written, change_runs, check};
use shrub_syntax::{Document, TextEdit, TextRange};

use crate::dialect::Dialect;
use crate::notation::dialect_of;
use crate::scope::Scope;
use crate::{Error, Formatter, tables, tidy, wrap};

/// The work on one document.
pub(crate) struct Formatting<'a> {
    document: &'a Document,
    dialect: &'static dyn Dialect,
    scope: Scope,
    width: u32,
    unit: &'a str,
}

impl<'a> Formatting<'a> {
    /// For the lines that `ranges` touch, or else for all.
    pub(crate) fn new(
        formatter: Formatter<'a>,
        document: &'a Document,
        ranges: Option<&[TextRange]>,
    ) -> Result<Self, Error> {
        let options = formatter.options;
        let dialect = dialect_of(document.notation())?;
        if !document.diagnostics().is_empty() {
            return Err(Error::Syntax);
        }
        let scope = Scope::new(document, ranges);
        let keeps_unit = dialect.has_one_unit() && !scope.is_everything();
        let unit =
            if keeps_unit { Draft::unit_of(document) } else { options.unit(document.notation()) };
        Ok(Formatting { document, dialect, scope, width: options.width, unit })
    }

    pub(crate) fn format(&self) -> Result<String, Error> {
        let edits = change_runs(self.document, self.tables(), |run| {
            let Some((text, written)) = self.run(run) else { return Ok(None) };
            check(run, &Draft::read(run, self.unit), &text).map(|()| Some(written))
        })?;
        TextEdit::apply_all(self.document.text(), &edits).ok_or(Error::Mismatch)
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
            while wrap::break_long_lines(&mut draft, &text, &self.scope, self.width) {
                draft.mend(&|_| Care::Needed);
                text = draft.write();
            }
            let written = draft.diff(run, &text);
            check(run, &Draft::read(run, self.unit), &text).map(|()| Some(written))
        });
        Ok(edits?)
    }

    /// The stretches of the document that must stay in one run.
    fn tables(&self) -> Vec<TextRange> {
        tables::possible_extents(self.document.text())
    }

    /// The new text of `run` and its changes, if it has any.
    fn run(&self, run: &Run<'_>) -> Option<(String, Written)> {
        if !self.scope.meets(run.range()) && !run.has_moved() {
            return None;
        }
        let mut draft = self.draft(run);
        let text = self.lay_out(&mut draft, Care::Leave);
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

    /// Decides the layout of `draft`, and returns its text.
    pub(crate) fn lay_out(&self, draft: &mut Draft<'_>, outside: Care) -> String {
        self.mend(draft, outside);
        let has_wide_gaps = tidy::tidy(&mut draft.root, self.document, self.dialect, &self.scope);
        if !self.dialect.is_full() {
            return draft.write();
        }
        let mut text = if has_wide_gaps { tables::line_up(draft) } else { draft.write() };
        // A break moves the lines under it, so long lines are broken from the outside in, and measured
        // anew in between. Each step only adds breaks or narrows gaps.
        loop {
            if wrap::break_long_lines(draft, &text, &self.scope, self.width) {
                self.mend(draft, outside);
            } else if !(has_wide_gaps && tables::close_stray_gaps(draft)) {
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
    use crate::{Options, format};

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
