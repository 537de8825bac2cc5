//! Rewrites whose condition or template is Rust.

use std::collections::HashSet;

use shrub_syntax::{Document, TextRange};

use super::{Rewrite, Rewritten};
use crate::code::Code;
use crate::edit::{Action, Edit};
use crate::editor::Editor;
use crate::error::Error;
use crate::pattern::{Match, Pattern};

impl Rewrite {
    /// Rewrites the matches that meet `condition`.
    ///
    /// ```
    /// use shrub_edit::{Pattern, Rewrite};
    /// use shrub_syntax::{Document, Notation};
    ///
    /// let rewrite = Rewrite::new(Pattern::parse("sow($x)", Notation::Shrubbery)?, "plant($x)")?;
    /// let document = Document::parse("sow(oak); sow(radish)", Notation::Shrubbery);
    /// let result = rewrite.apply_if(&document, |found| found.get("x").is_ok_and(|x| x.text().len() == 3))?;
    /// assert_eq!(result.document.text(), "plant(oak); sow(radish)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn apply_if(
        &self,
        document: &Document,
        mut condition: impl FnMut(&Match) -> bool,
    ) -> Result<Rewritten, Error> {
        let matches = self.pattern.find(document)?;
        let chosen: HashSet<_> =
            matches.iter().filter(|found| condition(found)).map(Match::range).collect();
        self.apply_where(document, |range| chosen.contains(&range))
    }
}

/// A match that is being replaced.
struct Replaced {
    range: TextRange,
    /// What its code copies.
    copies: Vec<TextRange>,
}

impl Pattern {
    /// Replaces each match with the code that `template` gives for it, and leaves those for which it gives `None`.
    /// The matches in what that code copies are rewritten too. The code is put in as it is, with no parentheses added.
    ///
    /// ```
    /// use shrub_edit::{Code, Pattern};
    /// use shrub_syntax::{Document, Notation};
    ///
    /// let document = Document::parse("dozens(3) + dozens(n)", Notation::Shrubbery);
    /// let result = Pattern::parse("dozens($n)", Notation::Shrubbery)?.rewrite_with(&document, |found| {
    ///     let count = found.get("n")?.text().parse::<u32>().ok();
    ///     Ok(count.map(|count| Code::text((12 * count).to_string())))
    /// })?;
    /// assert_eq!(result.document.text(), "36 + dozens(n)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rewrite_with(
        &self,
        document: &Document,
        mut template: impl FnMut(&Match) -> Result<Option<Code>, Error>,
    ) -> Result<Rewritten, Error> {
        let (mut editor, mut around) = (Editor::new(document), Vec::<Replaced>::new());
        let (mut changes, mut refusals) = (Vec::new(), Vec::new());
        for found in self.find(document)? {
            let range = found.range();
            while around.pop_if(|outer| !outer.range.contains_range(range)).is_some() {}
            let is_copied =
                |outer: &Replaced| outer.copies.iter().any(|copy| copy.contains_range(range));
            if !around.last().is_none_or(is_copied) {
                continue;
            }
            let Some(mut code) = template(&found)? else { continue };
            let (layer, mut copies) = (around.len() as u32, Vec::new());
            code.put_in_layer(layer, &mut copies);
            let edit = Edit { target: found.target(), action: Action::REPLACE, code };
            match editor.change(range, layer, vec![edit]) {
                Ok(change) => {
                    changes.push(change);
                    around.push(Replaced { range, copies });
                }
                Err(refusal) => refusals.push(refusal),
            }
        }
        Rewritten::new(document, &changes, refusals)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{document, pattern};
    use crate::{Error, Template};

    #[test]
    fn matches_in_what_a_closure_copies_are_rewritten() {
        let document = document("f(f(f(1, 2), 3), f(4, 5))");
        let template = Template::parse("[$x]", document.notation()).unwrap();
        let result = pattern("f($x, $_)")
            .rewrite_with(&document, |found| Ok(Some(template.fill([("x", found.code("x"))])?)))
            .unwrap();
        assert_eq!((result.document.text(), result.count, result.left.len()), ("[[[1]]]", 3, 0));
    }

    #[test]
    fn a_closure_cannot_edit_with_an_unknown_name() {
        let (document, pattern) = (document("f(a)"), pattern("f($x)"));
        let failed = pattern.rewrite_with(&document, |found| Ok(Some(found.get("y")?.into())));
        assert!(matches!(failed, Err(Error::Code(_))));
        let refused = pattern.rewrite_with(&document, |found| Ok(Some(found.code("y")))).unwrap();
        assert_eq!((refused.document.text(), refused.left.len()), ("f(a)", 1));
    }
}
