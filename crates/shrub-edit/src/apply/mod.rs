//! Makes changes to a document, one run at a time. For each run that has any:
//!
//! 1. `sources` drafts the run, with each line's distance from its anchor.
//! 2. `schedule` finds where in the draft each edit acts.
//! 3. `build` copies the draft with the edits made, and refuses those that the notation cannot have.
//! 4. The copy is mended and written. A line whose anchor has moved moves with it.
//! 5. The text is read back, as a guard.

mod at_form;
mod build;
mod child_span;
mod entry;
mod hang;
mod list;
mod orphans;
mod schedule;
mod sequence;
mod sources;
mod terms;

use shrub_layout::{Care, Draft, Mismatch, Run, Written, change_runs, check, has_new_errors};
use shrub_syntax::{Document, TextEdit, TextRange};

use self::build::Builder;
use self::schedule::{Refused, Schedule};
use self::sources::{OtherDrafts, push_comments_from_bars, run_draft};
use crate::edit::{Change, Edited};
use crate::error::{Error, Refusal, check_depth};

/// The document with the changes that can be made, and why each of the others cannot.
pub(crate) fn apply(
    document: &Document,
    changes: &[Change],
) -> Result<(Edited, Vec<Refusal>), Error> {
    let unchanged = Edited { document: document.clone(), edits: Vec::new() };
    if changes.is_empty() {
        return Ok((unchanged, Vec::new()));
    }
    check_depth(document)?;
    let unit = Draft::unit_of(document);
    let others = OtherDrafts::read(changes, document, unit);
    let mut batch = Batch { document, changes, others: &others, unit, refusals: Vec::new() };
    let mut extents: Vec<_> = changes.iter().map(Change::extent).zip(0..).collect();
    extents.sort_by_key(|(extent, _)| extent.start());
    let edits =
        change_runs(document, extents.iter().map(|(extent, _)| *extent).collect(), |run| {
            batch.change_run(run, changes_in(run, &extents))
        })?;
    let result = reparsed(document, &edits).ok_or(Error::TooLarge)?;
    check_depth(&result)?;
    // How the parser recovers from an error can depend on any text after it.
    if has_new_errors(document.diagnostics(), result.diagnostics()) {
        return Err(if document.diagnostics().is_empty() { Error::Fault } else { Error::Syntax });
    }
    Ok((Edited { document: result, edits }, batch.refusals))
}

/// The indices of the changes in `run`, from their `extents` in order.
fn changes_in(run: &Run<'_>, extents: &[(TextRange, usize)]) -> Vec<usize> {
    let first = extents.partition_point(|(extent, _)| extent.start() < run.range().start());
    let near =
        extents[first..].iter().take_while(|(extent, _)| extent.start() <= run.range().end());
    let mut chosen: Vec<_> =
        near.filter(|(extent, _)| run.shows(*extent)).map(|&(_, at)| at).collect();
    chosen.sort_unstable();
    chosen
}

/// `document` after `edits`. It shares the tree before the first and after the last.
fn reparsed(document: &Document, edits: &[TextEdit]) -> Option<Document> {
    let (Some(first), Some(last)) = (edits.first(), edits.last()) else {
        return Some(document.clone());
    };
    let range = first.range.cover(last.range);
    let (mut text, mut done) = (String::new(), range.start());
    for edit in edits {
        text.extend([&document.text()[TextRange::new(done, edit.range.start())], &edit.text]);
        done = edit.range.end();
    }
    document.edit(&TextEdit::replace(range, text))
}

struct Batch<'b> {
    document: &'b Document,
    changes: &'b [Change],
    others: &'b OtherDrafts<'b>,
    unit: &'b str,
    refusals: Vec<Refusal>,
}

enum Failure {
    Refused(Vec<Refused>),
    Mismatch(Mismatch),
}

impl Batch<'_> {
    /// Makes those of the `chosen` changes to `run` that can be made.
    fn change_run(
        &mut self,
        run: &Run<'_>,
        mut chosen: Vec<usize>,
    ) -> Result<Option<Written>, Error> {
        if chosen.is_empty() && !run.has_moved() {
            return Ok(None);
        }
        let original = run_draft(run, self.unit);
        while !chosen.is_empty() || run.has_moved() {
            let mut refused = match self.try_changes(run, &original, &chosen) {
                Ok(written) => return Ok(Some(written)),
                Err(Failure::Refused(refused)) => self.outermost(refused),
                Err(Failure::Mismatch(_)) if chosen.is_empty() => return Err(Error::Fault),
                Err(Failure::Mismatch(mismatch)) => self.blame(run, &original, &chosen, mismatch),
            };
            refused.sort_by_key(|refused| refused.change);
            refused.dedup_by_key(|refused| refused.change);
            chosen.retain(|at| refused.binary_search_by_key(at, |refused| refused.change).is_err());
            for Refused { change, error, reason } in refused {
                let Change { range, name, .. } = self.changes[change];
                self.refusals.push(Refusal::new(range, error, reason).of_edit(name));
            }
        }
        Ok(None)
    }

    /// Takes the `chosen` changes through the steps from 2 on.
    fn try_changes(
        &self,
        run: &Run<'_>,
        original: &Draft<'_>,
        chosen: &[usize],
    ) -> Result<Written, Failure> {
        let changes = chosen.iter().map(|&at| (at, &self.changes[at]));
        let schedule = Schedule::new(self.document, original, run.depth(), self.others, changes);
        let root = Builder::new(&schedule, original.notation)
            .root(&original.root)
            .map_err(Failure::Refused)?;
        let mut draft = Draft { root, ..*original };
        push_comments_from_bars(&mut draft.root);
        draft.complete();
        draft.mend(&|_| Care::Needed);
        let text = draft.write();
        check(run, &draft, &text).map_err(Failure::Mismatch)?;
        Ok(draft.diff(run, &text))
    }

    /// A match may be impossible only where a match around it would put it, so that is left first.
    fn outermost(&self, mut refused: Vec<Refused>) -> Vec<Refused> {
        let layer = |refused: &Refused| self.changes[refused.change].layer;
        let least = refused.iter().map(layer).min();
        refused.retain(|refused| Some(layer(refused)) == least);
        refused
    }

    /// The changes to leave out since, with all the `chosen`, the run was not read back as meant.
    fn blame(
        &self,
        run: &Run<'_>,
        original: &Draft<'_>,
        chosen: &[usize],
        mismatch: Mismatch,
    ) -> Vec<Refused> {
        let goes_wrong = |changes: &[usize]| {
            matches!(self.try_changes(run, original, changes), Err(Failure::Mismatch(_)))
        };
        let is_beside_error = mismatch == Mismatch::Misread && !run.errors().is_empty();
        if is_beside_error && goes_wrong(&[]) {
            let refused = |&change| Refused { change, error: Error::Syntax, reason: None };
            return chosen.iter().map(refused).collect();
        }
        // The first with which it goes wrong.
        let counts: Vec<_> = (1..chosen.len()).collect();
        let harmless = counts.partition_point(|&count| !goes_wrong(&chosen[..count]));
        let (error, reason) = match mismatch.limit().or(original.rules().other_limits()) {
            _ if is_beside_error => (Error::Syntax, None),
            _ if mismatch == Mismatch::TooDeep => (Error::TooDeep, None),
            None => (Error::Fault, None),
            limit => (Error::Unsupported, limit),
        };
        vec![Refused { change: chosen[harmless], error, reason }]
    }
}

#[cfg(test)]
mod tests {
    use shrub_syntax::{Notation, SyntaxKind};

    use super::*;
    use crate::{Editor, Pattern, Rewrite, Rewritten, Target};

    fn rewrite(text: &str, from: &str, to: &str) -> Rewritten {
        let rewrite = Rewrite::new(Pattern::parse(from, Notation::Shrubbery).unwrap(), to).unwrap();
        rewrite.apply(&Document::parse(text, Notation::Shrubbery)).unwrap()
    }

    #[test]
    fn an_impossible_match_is_named_and_its_neighbours_are_rewritten() {
        let result = rewrite("[sow(a) + sow(b), sow(c)]", "sow($x)", "row: $x");
        assert_eq!(result.document.text(), "[sow(a) + row: b, row: c]");
        let [refusal] = &result.refusals[..] else { panic!("{:?}", result.refusals) };
        assert_eq!(
            (refusal.range, &refusal.error),
            (TextRange::at(1.into(), 6.into()), &Error::Inexpressible)
        );
        assert_eq!(refusal.reason, "a block cannot be in the middle of a group");
    }

    #[test]
    fn any_number_of_impossible_matches_leave_the_rest() {
        let result = rewrite(&"sow(a) + 1\nsow(b)\nsow(c)\n".repeat(2000), "sow($x)", "row: $x");
        assert_eq!((result.count, result.left.len()), (4000, 2000));
    }

    #[test]
    fn broken_lines_beside_a_match_keep_every_byte() {
        for text in ["sow(1)\n(a\n && b)\n", "x &&\n  y\n  z\nsow(1)\n"] {
            let result = rewrite(text, "sow($a, ...)", "plant([$a, ...])");
            assert_eq!(result.document.text(), text.replace("sow(1)", "plant([1])"));
        }
    }

    #[test]
    fn a_match_with_a_syntax_error_does_not_hold_back_the_next() {
        let result = rewrite("sow(#oak)\nsow(elm)", "sow($x)", "sow($x, $x)");
        assert_eq!(result.document.text(), "sow(#oak)\nsow(elm, elm)");
        assert_eq!(Vec::from_iter(result.refusals.iter().map(|it| &it.error)), [&Error::Syntax]);
    }

    #[test]
    fn the_idioms_of_a_notation_are_kept() {
        for (notation, text, from, to, expected) in [
            (Notation::Tuplex, "if a: b()", "b()", "c(); d()", "if a: { c(); d(); }"),
            (Notation::Sapling, "g+(b)", "+", "", "g (b)"),
            (Notation::Sapling, "g +(b)", "+", "plus", "g plus (b)"),
        ] {
            let rewrite = Rewrite::new(Pattern::parse(from, notation).unwrap(), to).unwrap();
            let result = rewrite.apply(&Document::parse(text, notation)).unwrap();
            assert_eq!(result.document.text(), expected);
        }
    }

    #[test]
    fn hidden_groups_stay_however_many_comments_move_past_them() {
        let (body, notes) = ("  dig(bed)\n".repeat(40), "  // note\n".repeat(40));
        let document =
            Document::parse(format!("plan:\n{body}|\n{notes}  oak\n"), Notation::Shrubbery);
        let mut editor = Editor::new(&document);
        let bar = document.syntax().descendants().find(|it| it.kind() == SyntaxKind::Alternative);
        editor.delete(Target::of_node(bar.unwrap()).unwrap());
        let expected = format!("{}plan:\n{body}", "// note\n".repeat(40));
        assert_eq!(editor.apply().unwrap().document.text(), expected);
    }

    #[test]
    fn runs_with_no_edit_move_with_their_margin() {
        let body =
            |margin: usize| format!("{:margin$}rest(1,\n{:margin$}     2)\n", "", "").repeat(100);
        let result = rewrite(&format!("if a\n| b:\n{}", body(4)), "if $c | $x", "when $c | $x");
        assert_eq!(result.document.text(), format!("when a\n| b:\n{}", body(4)));
        let result = rewrite(&format!("a; b:\n{}", body(5)), "a", "acorn");
        assert_eq!(result.document.text(), format!("acorn; b:\n{}", body(9)));
    }
}
