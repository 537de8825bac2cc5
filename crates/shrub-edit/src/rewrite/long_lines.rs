//! Breaks the lines that a rewrite has made too long. One that was too long before is as its author wants it.

use shrub_fmt::{Formatter, break_lines};
use shrub_syntax::{Document, TextEdit, TextRange};

use super::Rewritten;
use crate::text_edits::{composed, ranges_after};

impl Rewritten {
    /// The same result with the lines broken that the rewrite of `original` has made longer than the width of
    /// `formatter`, which may be only its options. They stay long where the formatter has no break for them, or the document has syntax errors.
    /// A mere rename breaks none.
    ///
    /// ```
    /// use shrub_edit::{Pattern, Rewrite};
    /// use shrub_fmt::Options;
    /// use shrub_syntax::{Document, Notation};
    ///
    /// let document = Document::parse("sow(oak, elm)\n", Notation::Shrubbery);
    /// let rewrite = Rewrite::new(Pattern::parse("sow($a, $b)", Notation::Shrubbery)?, "transplant($a, $b)")?;
    /// let result = rewrite.apply(&document)?.with_long_lines_broken(&document, &Options::default().width(16));
    /// assert_eq!(result.document.text(), "transplant(oak,\n           elm)\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_long_lines_broken<'a>(
        self,
        original: &Document,
        formatter: impl Into<Formatter<'a>>,
    ) -> Rewritten {
        let formatter = formatter.into();
        let options = formatter.options();
        let mut changed = Vec::new();
        for (edit, new) in self.edits.iter().zip(ranges_after(&self.edits)) {
            if lines_at(original, edit.range).all(|line| options.fits(&original.text()[line])) {
                changed.extend(lines_at(&self.document, new));
            }
        }
        changed.dedup();
        changed.retain(|&line| !options.fits(&self.document.text()[line]));
        if changed.is_empty() || self.is_rename_of(original) {
            return self;
        }
        let breaks = break_lines(&self.document, &changed, formatter).unwrap_or_default();
        match TextEdit::apply_all(self.document.text(), &breaks).filter(|_| !breaks.is_empty()) {
            Some(text) => {
                let edits = composed(&self.edits, &breaks, self.document.text());
                Rewritten { document: Document::parse(text, original.notation()), edits, ..self }
            }
            None => self,
        }
    }

    /// Whether each match was one token, and still is.
    fn is_rename_of(&self, original: &Document) -> bool {
        let is_one_token = |range: &TextRange| {
            original.token_at(range.start()).is_some_and(|token| token.text_range() == *range)
        };
        self.matches.iter().all(is_one_token) && atoms_in(original) == atoms_in(&self.document)
    }
}

fn atoms_in(document: &Document) -> usize {
    document.syntax().descendants_with_tokens().filter(|element| element.kind().is_atom()).count()
}

fn lines_at(document: &Document, range: TextRange) -> impl Iterator<Item = TextRange> {
    let lines = document.lines();
    (lines.line_of(range.start())..=lines.line_of(range.end()))
        .filter_map(|at| lines.line_range(at))
}

#[cfg(test)]
mod tests {
    use shrub_fmt::Options;

    use super::*;
    use crate::testing::{document, rewrite};

    fn narrow(text: &str, from: &str, to: &str) -> String {
        let options = Options::default().width(24);
        let result = rewrite(text, from, to).with_long_lines_broken(&document(text), &options);
        assert_eq!(TextEdit::apply_all(text, &result.edits).unwrap(), result.document.text());
        result.document.text().into()
    }

    #[test]
    fn only_a_line_that_has_grown_too_long_is_broken() {
        let others = "f( a ,b )\nf(was_far, too_long, before)\nother(line_that, is_too_long)\n";
        assert_eq!(
            narrow(&format!("f(alder, birch,  yew)\n{others}"), "f($x, ...)", "plant($x, ...)"),
            format!("plant(alder,\n      birch,\n      yew)\n{}", others.replace("f(", "plant("))
        );
    }

    #[test]
    fn a_rename_changes_only_names_and_spaces() {
        assert_eq!(narrow("f(alder, birch, yew); g", "f", "plant"), "plant(alder, birch, yew); g");
    }

    #[test]
    fn a_break_may_fall_in_new_code() {
        assert_eq!(
            narrow("f(a)\nf(b)", "f($x)", "plant($x, ~depth: the_usual)"),
            "plant(a,\n      ~depth: the_usual)\nplant(b,\n      ~depth: the_usual)"
        );
    }
}
