//! Turns each match into the edits that a plan calls for.

use std::cell::LazyCell;
use std::sync::Arc;

use shrub_group::{Group, Term, lower};
use shrub_syntax::{Document, TextRange};

use super::Rewrite;
use super::plan::{Change, Plan, Position};
use crate::apply::Locator;
use crate::code::Form;
use crate::editor::{Action, Comments, Edit, Spacing};
use crate::pattern::{Filling, Found, List, Span};
use crate::target::Level;
use crate::{Code, Error, Target};

/// The edits for one match.
pub(super) struct Candidate {
    pub(super) range: TextRange,
    pub(super) edits: Vec<Edit>,
}

pub(super) struct Proposer<'a, 'd> {
    rewrite: &'a Rewrite,
    locator: &'a Locator<'d>,
    /// The ids of the holes whose captures are still there afterwards.
    live: Vec<usize>,
}

impl Proposer<'_, '_> {
    /// The candidates for the `chosen` matches, outer ones first. Those that are not syntax go to `left`.
    pub(super) fn propose(
        rewrite: &Rewrite,
        document: &Document,
        chosen: &dyn Fn(TextRange) -> bool,
        left: &mut Vec<(TextRange, Error)>,
    ) -> Result<Vec<Candidate>, Error> {
        let (tree, locator, mut candidates) =
            (lower(document), LazyCell::new(|| Locator::new(document)), Vec::new());
        rewrite.pattern.search(document, &tree, |found| {
            let range =
                found.whole.target().map(|target| target.range).filter(|&range| chosen(range))?;
            for plan in &rewrite.plans {
                let mut proposer = Proposer { rewrite, locator: &locator, live: plan.kept.clone() };
                if let Some(edits) = proposer.edits(plan, &found) {
                    candidates.push(Candidate { range, edits });
                    proposer.live.sort_unstable();
                    proposer.live.dedup();
                    return Some(proposer.live);
                }
            }
            left.push((range, Error::Inexpressible));
            None
        })?;
        Ok(candidates)
    }

    fn edits(&mut self, plan: &Plan, found: &Found<'_, '_>) -> Option<Vec<Edit>> {
        let mut edits = Vec::new();
        for change in &plan.changes {
            let (target, action) = place(change, found)?;
            let code = match change.part {
                Some(part) => self.code(
                    part,
                    change.holder.is_none() && plan.kept.is_empty() && plan.changes.len() == 1,
                    found,
                )?,
                None if matches!(action, Action::Replace(..)) => Code::join([]),
                None => continue,
            };
            edits.push(self.locator.finds(target).then_some(Edit {
                target,
                action,
                code,
                layer: found.layer,
            })?);
        }
        Some(edits)
    }

    /// The `part` of the template, filled in. If it `may_be_all`, comments around it come too.
    fn code(&mut self, part: Target, may_be_all: bool, found: &Found<'_, '_>) -> Option<Code> {
        let (template, names) =
            (&self.rewrite.template, &self.rewrite.pattern.parsed().shapes.names);
        let shapes = &template.0.shapes;
        let mut fills = Vec::with_capacity(shapes.names.len());
        for (index, &bound) in self.rewrite.bindings.iter().enumerate() {
            let is_used = shapes.fillings.iter().any(|(hole, filling)| {
                *filling == Filling::Hole(index) && part.range.contains_range(hole.range)
            });
            fills.push(if is_used {
                self.capture(names[bound].shape, found)
            } else {
                Code::join([])
            });
        }
        let is_all = may_be_all
            && shapes
                .top
                .first()
                .zip(shapes.top.last())
                .map(|(first, last)| first.target.through(last.target))
                == Some(part);
        Some(Code(Form::Filled {
            template: template.clone(),
            part: Some(part).filter(|_| !is_all),
            fills: Arc::from(fills),
        }))
    }

    fn capture(&mut self, hole: usize, found: &Found<'_, '_>) -> Code {
        let span = found.spans[hole];
        let Some(target) = span.target() else { return Code::join([]) };
        // All the terms of a group inside the match are that group, which has comments of its own.
        let is_group = span.members().len() == span.list.len()
            && target.level == Level::Terms
            && Some(target) != found.whole.target();
        let as_group = Some(Target { level: Level::Groups, ..target }).filter(|_| is_group);
        match as_group.into_iter().chain([target]).find(|&target| self.locator.can_copy(target)) {
            Some(target) => {
                self.live.push(hole);
                Code(Form::Copy { target, layer: Some(found.layer) })
            }
            // Some of what an at-form lowers to has no syntax of its own.
            None => Code::tree(match span.members() {
                List::Terms(terms) => vec![Group::new(terms.iter().cloned())],
                List::Groups(groups) => groups.to_vec(),
                List::Alternatives(all) => {
                    vec![Group::new([Term::alternatives(all.iter().cloned())])]
                }
            }),
        }
    }
}

/// Where and how `change` acts on a match.
fn place(change: &Change, found: &Found<'_, '_>) -> Option<(Target, Action)> {
    let spacing = if change.is_respaced { Spacing::Code } else { Spacing::Document };
    let (list, first) = match change.holder {
        Some(holder) => (found.spans[holder].list.inside(found.spans[holder].start)?, 0),
        None => (found.whole.list, found.whole.start),
    };
    let (start, end) = match change.place {
        Position::Over(first, last) => (found.spans[first].start, found.spans[last].end),
        Position::After(before) => before
            .map_or((first, first), |before| (found.spans[before].end, found.spans[before].end)),
    };
    let run = |start, end| Span { list, start, end }.target();
    if start < end {
        Some((run(start, end)?, Action::Replace(Comments::Keep, spacing)))
    } else if start > first {
        Some((run(start - 1, start)?, Action::InsertAfter(spacing)))
    } else if start < list.len() {
        Some((run(start, start + 1)?, Action::InsertBefore))
    } else {
        Some((found.spans[change.holder?].target()?, Action::Append))
    }
}
