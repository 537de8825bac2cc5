//! Turns each match into the edits that a plan calls for.

use std::sync::Arc;

use shrub_group::{Group, Term};
use shrub_syntax::Document;

use super::plan::{Difference, Plan, Position};
use crate::code::{Code, Form};
use crate::edit::{Action, Comments, Edit, GapFrom};
use crate::list::List;
use crate::locate::Site;
use crate::pattern::{Found, Span};
use crate::shapes::{Parsed, Shapes};
use crate::target::Target;

pub(super) struct Proposer<'a> {
    pub(super) document: &'a Document,
    pub(super) pattern: &'a Shapes,
    pub(super) template: &'a Arc<Parsed>,
    /// For each of the template's holes, the index of the pattern's.
    pub(super) bindings: &'a [usize],
}

/// The edits for one match.
pub(super) struct Proposal {
    pub(super) edits: Vec<Edit>,
    /// The ids of the holes whose captures are still there afterwards.
    pub(super) live: Vec<usize>,
}

impl Proposer<'_> {
    /// `None` if `plan` would edit something that is no syntax, such as a piece of an at-form's text.
    pub(super) fn propose(&self, plan: &Plan, found: &Found<'_, '_>) -> Option<Proposal> {
        let (mut edits, mut live) = (Vec::new(), plan.kept.clone());
        let top = &self.template.shapes.top;
        let all =
            top.first().zip(top.last()).map(|(first, last)| first.target.through(last.target));
        for difference in &plan.differences {
            let (target, action) = place(difference, found)?;
            // If all of the template comes, the comments around it come too.
            let is_all = difference.part == all
                && difference.holder.is_none()
                && plan.kept.is_empty()
                && plan.differences.len() == 1;
            let code = match difference.part {
                Some(part) => self.code(Some(part).filter(|_| !is_all), found, &mut live),
                None if matches!(action, Action::Replace(..)) => Code::join([]),
                None => continue,
            };
            Site::of(self.document, target)?;
            edits.push(Edit { target, action, code });
        }
        live.sort_unstable();
        live.dedup();
        Some(Proposal { edits, live })
    }

    /// The `part` of the template, or else all of it, filled in.
    fn code(&self, part: Option<Target>, found: &Found<'_, '_>, live: &mut Vec<usize>) -> Code {
        let fills = self.bindings.iter().enumerate().map(|(index, &bound)| {
            let is_used = self.template.shapes.uses_hole(index, part);
            if is_used {
                self.capture(self.pattern.names[bound].shape, found, live)
            } else {
                Code::join([])
            }
        });
        Code(Form::Filled { template: self.template.clone(), part, fills: fills.collect() })
    }

    fn capture(&self, hole: usize, found: &Found<'_, '_>, live: &mut Vec<usize>) -> Code {
        let span = found.spans[hole];
        let Some(target) = span.target() else { return Code::join([]) };
        live.push(hole);
        // All the terms of a group inside the match are that group, which has comments of its own.
        let is_group =
            span.members().len() == span.list.len() && Some(target) != found.whole.target();
        let as_group = target.as_group().filter(|_| is_group);
        let can_copy = |&target: &Target| {
            Site::of(self.document, target).is_some_and(|site| site.can_be_copied())
        };
        match as_group.into_iter().chain([target]).find(can_copy) {
            Some(target) => Code(Form::Copy { target, layer: Some(found.layer) }),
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

/// Where and how `difference` acts on a match.
fn place(difference: &Difference, found: &Found<'_, '_>) -> Option<(Target, Action)> {
    let spacing = if difference.is_respaced { GapFrom::Code } else { GapFrom::Document };
    let (list, first) = match difference.holder {
        Some(holder) => (found.spans[holder].list.inside(found.spans[holder].start)?, 0),
        None => (found.whole.list, found.whole.start),
    };
    let (start, end) = match difference.place {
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
        Some((found.spans[difference.holder?].target()?, Action::Append))
    }
}
