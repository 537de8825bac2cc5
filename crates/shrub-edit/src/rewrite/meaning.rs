//! Asks the language, before any edit is made, what each match needs for its meaning to be kept.

use shrub_enforest::language::Readings;
use shrub_group::Tree;
use shrub_syntax::{Document, TextRange};

use super::Rewrite;
use crate::error::Error;
use crate::expression::{Decisions, Filling, Parentheses};

impl Rewrite {
    /// The parentheses for each of the `chosen` matches, which depend on the matches in it and around it.
    pub(super) fn decide<'t>(
        &self,
        document: &'t Document,
        tree: &'t Tree,
        readings: Option<&'t Readings<'t>>,
        chosen: &dyn Fn(TextRange) -> bool,
    ) -> Result<Decisions, Error> {
        let Some(readings) = readings else { return Ok(Decisions::default()) };
        let (mut matches, none) = (Vec::new(), Parentheses::default());
        self.pattern.search(document, tree, Some(readings), |found| {
            found.whole.target().filter(|target| chosen(target.range))?;
            let mut filler = self.filler(document, found, &none);
            filler.code(None).ok()?;
            let live = filler.take_live();
            matches.push(Filling { matched: found.whole, placements: filler.placements });
            Some(live)
        })?;
        Ok(Decisions::new(&self.pattern.parsed().shapes, &self.template.0, &matches, readings))
    }
}
