//! What a rewrite gives.

use shrub_syntax::{Document, TextEdit, TextRange};

use crate::apply::apply;
use crate::edit::Change;
use crate::error::{Error, Refusal};
use crate::text_edits::{Rewind, composed};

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
    pub(super) fn new(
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

    /// The result of this rewrite and then of the `next`, which was made to this one's document.
    pub(crate) fn then(mut self, next: Rewritten) -> Rewritten {
        let rewind = Rewind::new(&self.edits);
        let moved = |refusal: Refusal| {
            let range = rewind.range(refusal.range);
            refusal.at(range)
        };
        self.refusals.extend(next.refusals.into_iter().map(moved));
        self.matches.extend(next.matches.into_iter().map(|range| rewind.range(range)));
        let edits = composed(&self.edits, &next.edits, self.document.text());
        let (count, unchanged) = (self.count + next.count, self.unchanged + next.unchanged);
        Rewritten { document: next.document, edits, count, unchanged, ..self }.in_order()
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
