//! Rewrites whose condition or template is Rust.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use shrub_enforest::language::Readings;
use shrub_group::lower;
use shrub_syntax::Document;

use super::nesting::{Nesting, outer_first};
use super::{Rewrite, Rewritten};
use crate::code::Code;
use crate::edit::{Action, Change, Edit};
use crate::editor::Editor;
use crate::error::{Error, Refusal};
use crate::expression::{Assembly, Decider, Vacancies, enclose};
use crate::list::{List, Span};
use crate::pattern::{Match, Pattern, Source};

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

impl Pattern {
    /// Replaces each match with the code that `template` gives for it, and leaves those for which it gives `None`.
    /// The matches in what that code copies are rewritten too. In a [language](Self::in_language), the code
    /// and what fills each hole of a [`Template`](crate::Template) in it get the parentheses that keep their meaning.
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
        if !self.may_match(document.text()) {
            return Rewritten::by_applying(document, &[], Vec::new());
        }
        // The code may copy from anywhere in the document.
        let tree = Arc::new(lower(document));
        let surroundings = self.surroundings(document, &tree);
        let readings = surroundings.as_ref().map(|surroundings| surroundings.readings(&tree));
        let (source, mut matches) = (Arc::new(Source::new(document, self, &tree)), Vec::new());
        self.search(document, &tree, readings.as_ref(), |found| {
            matches.extend(Match::new(&source, found).map(|public| (public, found.whole)));
            None
        })?;
        matches.sort_by_key(|(found, _)| outer_first(found.range()));
        let everything = Span::all(List::Groups(&tree.groups));
        let batch =
            Batch { document, pattern: self, readings: readings.as_ref(), everything, matches };
        // The closure is asked once for each match.
        let mut codes = HashMap::new();
        Rewritten::of_possible(|impossible| {
            batch.rewrite(|found| match codes.get(&found.target()) {
                _ if impossible.contains(&found.range()) => Ok(None),
                Some(code) => Ok(Option::clone(code)),
                None => Ok(codes.entry(found.target()).or_insert(template(found)?).clone()),
            })
        })
    }
}

struct Batch<'a, 't> {
    document: &'a Document,
    pattern: &'a Pattern,
    readings: Option<&'t Readings<'t>>,
    /// The top-level groups.
    everything: Span<'t>,
    /// Outer ones first.
    matches: Vec<(Match, Span<'t>)>,
}

impl<'a, 't> Batch<'a, 't> {
    fn rewrite(
        &self,
        mut template: impl FnMut(&Match) -> Result<Option<Code>, Error>,
    ) -> Result<Rewritten, Error> {
        let (mut editor, mut nesting) = (Editor::new(self.document), Nesting::default());
        let (mut changes, mut assemblies, mut refusals) = (Vec::new(), Vec::new(), Vec::new());
        let mut vacancies = Vacancies::default();
        for (found, matched) in &self.matches {
            let range = found.range();
            let Some(layer) = nesting.layer_of(range) else { continue };
            let Some(mut code) = template(found)? else { continue };
            let (assembly, mut copies) = (self.assembly(*matched), Vec::new());
            code.put_in_layer(layer, &mut copies);
            let edit = Edit { target: found.target(), action: Action::REPLACE, code };
            let change = editor.change(range, layer, vec![edit]).and_then(|change| match assembly
                .as_ref()
                .map(|assembly| assembly.check(&change.edits[0].code, &mut vacancies))
            {
                Some(Err(reason)) => Err(Refusal::new(range, Error::Meaning, Some(reason))),
                _ => Ok(change),
            });
            match change {
                Ok(change) => {
                    changes.push(change);
                    assemblies.extend(assembly);
                    nesting.enter(range, copies);
                }
                Err(refusal) => refusals.push(refusal),
            }
        }
        self.add_parentheses(&mut changes, &assemblies);
        Rewritten::by_applying(self.document, &changes, refusals)
    }

    fn assembly(&self, matched: Span<'t>) -> Option<Assembly<'a, 't>> {
        let Batch { document, pattern, everything, .. } = *self;
        let pattern = &pattern.parsed().shapes;
        Some(Assembly { document, pattern, readings: self.readings?, everything, matched })
    }

    fn add_parentheses(&self, changes: &mut [Change], assemblies: &[Assembly<'a, 't>]) {
        let Some(mut decider) = self.readings.map(Decider::new) else { return };
        for (change, assembly) in changes.iter_mut().zip(assemblies).rev() {
            assembly.settle(&mut change.edits[0].code, &mut decider);
        }
        let decisions = decider.finish();
        for (change, assembly) in changes.iter_mut().zip(assemblies) {
            if decisions.of(assembly.matched).go_around_all() {
                change.edits[0].code = enclose(change.edits[0].code.clone(), self.document);
            }
        }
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
