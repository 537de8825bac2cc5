//! The ways to rewrite a match, from the one that keeps the most of it to the one that always serves.

use std::sync::Arc;

use super::bind::Binding;
use super::edits::{Misfit, Proposal, propose};
use super::fill::Filler;
use super::likeness::Likeness;
use super::plan::{Plan, Planner};
use crate::error::CodeError;
use crate::locate::Site;
use crate::shapes::{Filling, Parsed, Slot};
use crate::template::Template;

/// Each is a plan and the template that it is for, in the order to try them.
#[derive(Debug)]
pub(super) struct Ways([(Plan, Arc<Parsed>); 4]);

impl Ways {
    pub(super) fn new(
        pattern: &Parsed,
        plain: &Arc<Parsed>,
        bindings: &[Binding],
    ) -> Result<Ways, CodeError> {
        let likeness = Likeness { pattern: &pattern.shapes, template: &plain.shapes, bindings };
        let (text, document) = (&plain.fragment.text, &plain.fragment.document);
        let mut echoes = likeness.echoes();
        // A template that has an at-form is to be written with it.
        echoes.retain(|echo| !text.contains('@') && Site::of(document, echo.target).is_some());
        // Comments are no shapes, so those of the template come only with all of it.
        let comments = if pattern.comments().is_empty() { plain.comments() } else { Vec::new() };
        echoes.retain(|echo| {
            !comments.iter().any(|comment| echo.target.range.contains_range(comment.text_range()))
        });
        let in_place = |planner: &Planner<'_>| {
            if comments.is_empty() { planner.plan() } else { planner.wholesale() }
        };
        let mut echoing = Template::read(text, document.notation())?;
        echoing.shapes.slots.extend(echoes.iter().map(|echo| Slot {
            shape: *echo.new.start(),
            target: echo.target,
            within: Vec::new(),
            filling: Filling::Echo(echo.old.clone()),
        }));
        let echoing = Arc::new(echoing);
        let planner = Planner { likeness, echoes: &echoes };
        Ok(Ways([
            (in_place(&planner), echoing.clone()),
            (in_place(&Planner { echoes: &[], ..planner }), plain.clone()),
            (planner.wholesale(), echoing),
            (planner.wholesale(), plain.clone()),
        ]))
    }

    /// The edits of the first way that serves for the match of `filler`.
    pub(super) fn propose<'a, 'm, 't: 'm>(
        &'a self,
        filler: impl Fn() -> Filler<'a, 'm, 't>,
    ) -> Result<Proposal<'t>, Misfit> {
        let attempt = |(plan, template): &'a (Plan, Arc<Parsed>)| {
            propose(plan, Filler { template, ..filler() })
        };
        let [better @ .., last] = &self.0;
        better.iter().find_map(|way| attempt(way).ok()).map_or_else(|| attempt(last), Ok)
    }
}
