//! Rewrites the matches in a document together:
//!
//! 1. Find them all.
//! 2. From the outside in, take those that keep their meaning and that no outer one drops.
//! 3. From the inside out, decide on their parentheses.
//! 4. Make their edits.

use std::collections::HashSet;

use shrub_enforest::language::Readings;
use shrub_group::lower;
use shrub_syntax::{Document, TextRange};

use super::edits::Misfit;
use super::nesting::{Nesting, outer_first};
use super::{Rewrite, Rewritten};
use crate::editor::Editor;
use crate::error::{Error, Refusal};
use crate::expression::{Decider, Decisions, Filling, Judge, Parentheses, Vacancies};
use crate::pattern::{Found, Held};

struct Batch<'a, 't> {
    document: &'t Document,
    readings: Option<&'t Readings<'t>>,
    rewrites: &'a [&'a Rewrite],
    /// One for each rewrite, if there is a language.
    judges: Vec<Judge<'a, 't>>,
    matches: Vec<Candidate<'t>>,
}

struct Candidate<'t> {
    /// The index of its rewrite.
    rewrite: usize,
    range: TextRange,
    held: Held<'t>,
}

/// A match that is to be rewritten.
struct Taken<'m, 't> {
    candidate: &'m Candidate<'t>,
    found: Found<'m, 't>,
    /// If there is a language.
    filling: Option<Filling<'t>>,
}

/// Rewrites the `chosen` matches of all `rewrites`, which have one language. Code that several match goes by the first.
pub(crate) fn apply_any(
    rewrites: &[&Rewrite],
    document: &Document,
    chosen: &dyn Fn(TextRange) -> bool,
) -> Result<Rewritten, Error> {
    let mut rewrites = rewrites.to_vec();
    rewrites.retain(|rewrite| rewrite.pattern.may_match(document.text()));
    let tree = match rewrites[..] {
        [] => return Rewritten::by_applying(document, &[], Vec::new()),
        [only] => only.pattern.candidates(document),
        _ => lower(document),
    };
    let surroundings = rewrites[0].pattern.surroundings(document, &tree);
    let readings = surroundings.as_ref().map(|surroundings| surroundings.readings(&tree));
    let (mut matches, mut judges, readings) = (Vec::new(), Vec::new(), readings.as_ref());
    for (rewrite, Rewrite { pattern, template, .. }) in rewrites.iter().copied().enumerate() {
        pattern.search(document, &tree, readings, |found| {
            let range = found.whole.target().map(|target| target.range).filter(|&at| chosen(at))?;
            matches.push(Candidate { rewrite, range, held: Held::new(found) });
            None
        })?;
        judges.extend(
            readings.map(|it| Judge::new(document, &pattern.parsed().shapes, &template.0, it)),
        );
    }
    matches.sort_by_key(|candidate| outer_first(candidate.range));
    matches.dedup_by(|later, first| later.range == first.range && later.rewrite != first.rewrite);
    let batch = Batch { document, readings, rewrites: &rewrites, judges, matches };
    Rewritten::of_possible(|impossible| batch.rewrite_all_but(impossible))
}

impl<'t> Batch<'_, 't> {
    fn rewrite_all_but(&self, impossible: &HashSet<TextRange>) -> Result<Rewritten, Error> {
        let (taken, mut refusals) = self.take(impossible);
        let decisions = self.decide(&taken);
        // The editor only parses and checks each change.
        let (mut editor, mut changes) = (Editor::new(self.document), Vec::new());
        for Taken { candidate: &Candidate { rewrite, range, .. }, found, .. } in taken {
            let change = self.rewrites[rewrite]
                .propose(self.document, found, &decisions.of(found.whole))
                .map_err(|misfit| refusal(misfit, range))
                .and_then(|proposal| editor.change(range, found.layer, proposal.edits));
            match change {
                Ok(change) => changes.push(change),
                Err(refusal) => refusals.push(refusal),
            }
        }
        Rewritten::by_applying(self.document, &changes, refusals)
    }

    /// The matches to rewrite, outer ones first, and those that would not keep their meaning.
    fn take(&self, impossible: &HashSet<TextRange>) -> (Vec<Taken<'_, 't>>, Vec<Refusal>) {
        let (mut taken, mut refusals, mut nesting) = (Vec::new(), Vec::new(), Nesting::default());
        let mut vacancies = Vacancies::default();
        for (index, candidate) in self.matches.iter().enumerate() {
            let range = candidate.range;
            let Some(layer) = nesting.layer_of(range).filter(|_| !impossible.contains(&range))
            else {
                continue;
            };
            let (rewrite, found) =
                (self.rewrites[candidate.rewrite], candidate.held.in_layer(layer));
            let judge = self.judges.get(candidate.rewrite);
            let filling = judge.and_then(|_| rewrite.filling(self.document, found));
            if let Some((judge, filling)) = judge.zip(filling.as_ref())
                && let Err(reason) = judge.check(filling, &mut vacancies)
            {
                refusals.push(Refusal::new(range, Error::Meaning, Some(reason)));
                continue;
            }
            if self.matches.get(index + 1).is_some_and(|next| next.range.start() < range.end()) {
                nesting.enter(range, rewrite.kept(self.document, found));
            }
            taken.push(Taken { candidate, found, filling });
        }
        (taken, refusals)
    }

    fn decide(&self, taken: &[Taken<'_, 't>]) -> Decisions {
        let Some(mut decider) = self.readings.map(Decider::new) else {
            return Decisions::default();
        };
        for Taken { candidate, filling, .. } in taken.iter().rev() {
            if let Some(filling) = filling {
                decider.add_filling(&self.judges[candidate.rewrite], filling);
            }
        }
        decider.finish()
    }
}

impl Rewrite {
    /// What each hole of the template gets from `found`, if it can be filled.
    fn filling<'t>(&self, document: &Document, found: Found<'_, 't>) -> Option<Filling<'t>> {
        let none = Parentheses::default();
        let mut filler = self.filler(document, found, &none);
        filler.code(None).ok()?;
        let mut captures = Vec::new();
        found.collect_captures(&self.pattern.parsed().shapes.top, &mut captures);
        Some(Filling { matched: found.whole, captures, placements: filler.placements })
    }

    /// The captures of `found` that are still there afterwards.
    fn kept(&self, document: &Document, found: Found<'_, '_>) -> Vec<TextRange> {
        let proposal = self.propose(document, found, &Parentheses::default());
        let live = proposal.map_or(Vec::new(), |proposal| proposal.live);
        live.iter().filter_map(|span| Some(span.target()?.range)).collect()
    }
}

fn refusal(misfit: Misfit, range: TextRange) -> Refusal {
    match misfit {
        Misfit::NotSyntax => {
            let reason = "this is only a part of what an at-form stands for";
            Refusal::new(range, Error::NotSyntax(range), Some(reason))
        }
        Misfit::Template(reason) => Refusal::new(range, Error::Unsupported, Some(reason)),
    }
}
