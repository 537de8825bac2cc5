//! The ways to rewrite a match, from the one that keeps the most of it to the one that always serves.

use std::sync::Arc;

use super::at_calls::at_calls;
use super::bind::Binding;
use super::edits::{Misfit, Proposal, propose};
use super::fill::Filler;
use super::likeness::{Echo, Likeness};
use super::plan::{Plan, Planner};
use crate::error::CodeError;
use crate::locate::Site;
use crate::shapes::{Filling, Parsed, Slot};
use crate::template::Template;

/// A plan and the template that it is for.
type Way = (Plan, Arc<Parsed>);

#[derive(Debug)]
pub(super) struct Ways {
    /// In the order to try them.
    better: Vec<Way>,
    last: Way,
}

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
        let echo_slot = |echo: &Echo| Slot {
            shape: *echo.new.start(),
            target: echo.target,
            within: Vec::new(),
            filling: Filling::Echo(echo.old.clone()),
        };
        let echoing_with = |others: Vec<Slot>| {
            let mut template = Template::read(text, document.notation())?;
            template.shapes.slots.extend(echoes.iter().map(echo_slot).chain(others));
            Ok::<_, CodeError>(Arc::new(template))
        };
        let mut calls = at_calls(&pattern.shapes, plain, &plain.shapes.top);
        calls.retain(|call| {
            let overlaps = |echo: &Echo| echo.target.range.intersect(call.target.range).is_some();
            !text.contains('@') && !echoes.iter().any(overlaps)
        });
        let with_texts = if calls.is_empty() { None } else { Some(echoing_with(calls)?) };
        let copying = Vec::from_iter(with_texts.into_iter().chain([echoing_with(Vec::new())?]));
        let planner = Planner { likeness, echoes: &echoes };
        let mut better = Vec::new();
        better.extend(copying.iter().map(|template| (in_place(&planner), template.clone())));
        better.push((in_place(&Planner { echoes: &[], ..planner }), plain.clone()));
        better.extend(copying.into_iter().map(|template| (planner.wholesale(), template)));
        Ok(Ways { better, last: (planner.wholesale(), plain.clone()) })
    }

    /// The edits of the first way that serves for the match of `filler`.
    pub(super) fn propose<'a, 'm, 't: 'm>(
        &'a self,
        filler: impl Fn() -> Filler<'a, 'm, 't>,
    ) -> Result<Proposal<'t>, Misfit> {
        let attempt = |(plan, template): &'a Way| propose(plan, Filler { template, ..filler() });
        let Ways { better, last } = self;
        better.iter().find_map(|way| attempt(way).ok()).map_or_else(|| attempt(last), Ok)
    }
}
