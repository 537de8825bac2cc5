//! What a rewrite gives.

use std::collections::HashSet;

use shrub_syntax::{Document, TextEdit, TextRange};

use crate::apply::apply;
use crate::edit::Change;
use crate::error::{Error, Refusal};

/// The result of a rewrite.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rewritten {
    /// The new document.
    pub document: Document,
    /// The smallest changes to the old text that give the new one, in order.
    pub edits: Vec<TextEdit>,
    /// How many matches were rewritten.
    pub count: usize,
    /// How many of those were already as the template has them.
    pub unchanged: usize,
    /// The matches that could not be rewritten safely and are as they were, by their ranges in the old text.
    pub left: Vec<(TextRange, Error)>,
    /// The same matches, each with the reason in words.
    pub refusals: Vec<Refusal>,
    /// The ranges of the matches in the old text.
    pub(super) matches: Vec<TextRange>,
}

impl Rewritten {
    /// Makes the `changes` of some matches. `refusals` are for the matches that have none.
    pub(super) fn by_applying(
        document: &Document,
        changes: &[Change],
        mut refusals: Vec<Refusal>,
    ) -> Result<Rewritten, Error> {
        let (edited, refused) = apply(document, changes)?;
        let count = changes.len() - refused.len();
        let unchanged = count_unchanged(changes, &refused, &edited.edits);
        refusals.extend(refused);
        let (document, edits) = (edited.document, edited.edits);
        Ok(Rewritten {
            matches: changes.iter().map(|change| change.range).collect(),
            document,
            edits,
            count,
            unchanged,
            left: Vec::new(),
            refusals,
        }
        .in_order())
    }

    /// The result of `rewrite` for the matches that are possible. It is given the ranges of those that are not.
    ///
    /// Some turn out to be impossible only as the edits are made. The parentheses of the others were chosen as if those
    /// would change too, so they are chosen again.
    pub(super) fn of_possible(
        mut rewrite: impl FnMut(&HashSet<TextRange>) -> Result<Rewritten, Error>,
    ) -> Result<Rewritten, Error> {
        let mut impossible = Vec::<Refusal>::new();
        loop {
            let mut result = rewrite(&impossible.iter().map(|refusal| refusal.range).collect())?;
            let known = impossible.len();
            impossible.extend(result.refusals.extract_if(.., |it| it.error != Error::Meaning));
            if impossible.len() == known {
                result.refusals.extend(impossible);
                return Ok(result.in_order());
            }
        }
    }

    fn in_order(mut self) -> Rewritten {
        self.refusals.sort_by_key(|refusal| refusal.range.start());
        self.left =
            self.refusals.iter().map(|refusal| (refusal.range, refusal.error.clone())).collect();
        self
    }
}

/// How many of `changes` were not `refused`, and yet have none of `edits` in them or at their ends.
fn count_unchanged(changes: &[Change], refused: &[Refusal], edits: &[TextEdit]) -> usize {
    let is_untouched = |range: TextRange| {
        let next = edits.partition_point(|edit| edit.range.end() < range.start());
        edits.get(next).is_none_or(|edit| edit.range.start() > range.end())
    };
    let untouched = changes.iter().filter(|change| is_untouched(change.range)).count();
    untouched.saturating_sub(refused.iter().filter(|refusal| is_untouched(refusal.range)).count())
}

#[cfg(test)]
mod tests {
    use crate::testing::rewrite;

    #[test]
    fn matches_that_change_nothing_are_counted() {
        let result = rewrite("[255, 0xFF, 0xFF]", "255", "0xFF");
        assert_eq!((result.count, result.unchanged), (3, 2));
        let result = rewrite("f(a) + f(b)", "f($x)", "g: $x");
        assert_eq!((result.count, result.unchanged, result.left.len()), (1, 0, 1));
    }
}
