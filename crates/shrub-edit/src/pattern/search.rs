//! Tries a pattern at every place in a tree.

use shrub_enforest::language::Readings;
use shrub_group::{Atom, TermKind, Tree};
use shrub_syntax::{Document, SyntaxKind, TextRange};

use super::matcher::{Knowledge, Matcher, Miss};
use super::{Found, List, Pattern};
use crate::Error;
use crate::error::check_depth;
use crate::list::Span;
use crate::notation::{Idioms, dialect_of};

/// A part of a list that has yet to be searched.
struct Pending<'t> {
    span: Span<'t>,
    layer: u32,
}

impl Pattern {
    /// Shows `report` each match, outer ones first. It answers with the captures that are to be searched
    /// too, or with `None` for all.
    pub(crate) fn search<'t>(
        &self,
        document: &'t Document,
        tree: &'t Tree,
        readings: Option<&'t Readings<'t>>,
        report: impl FnMut(Found<'_, 't>) -> Option<Vec<Span<'t>>>,
    ) -> Result<(), Error> {
        let idioms = match self.language {
            Some(_) => dialect_of(document.notation()).idioms(),
            None => Idioms::NONE,
        };
        self.search_knowing(document, tree, Knowledge { readings, idioms }, report)
    }

    fn search_knowing<'t>(
        &self,
        document: &'t Document,
        tree: &'t Tree,
        knowledge: Knowledge<'t>,
        mut report: impl FnMut(Found<'_, 't>) -> Option<Vec<Span<'t>>>,
    ) -> Result<(), Error> {
        check_depth(document)?;
        let top = &self.parsed().shapes.top;
        let mut matcher = Matcher::new(self, document.text(), knowledge);
        let mut also: Vec<_> =
            self.also.iter().map(|other| Matcher::new(other, document.text(), knowledge)).collect();
        let surroundings = |patterns: &[Pattern]| {
            patterns
                .iter()
                .map(|outer| Cover::of(outer, document, tree, knowledge))
                .collect::<Result<Vec<_>, _>>()
        };
        let (inside, not_inside) = (surroundings(&self.inside)?, surroundings(&self.not_inside)?);
        let mut pending = vec![Pending { span: Span::all(List::Groups(&tree.groups)), layer: 0 }];
        while let Some(Pending { span, layer }) = pending.pop() {
            let (list, mut at) = (span.list.slice(0, span.end), span.start);
            let mut may_match = matcher.may_be_in(span.members());
            while at < span.end {
                let outcome = if may_match { matcher.at(list, at) } else { Err(Miss::Here) };
                may_match &= outcome != Err(Miss::FromHereOn);
                let found = outcome
                    .ok()
                    .map(|end| Span { list: span.list, start: at, end })
                    .filter(|found| {
                        let Some(target) = found.target() else { return false };
                        self.under.is_none_or(|under| under.contains_range(target.range))
                            && also.iter_mut().all(|other| other.agrees_with(&matcher, *found))
                            && inside.iter().all(|cover| cover.holds(target.range))
                            && !not_inside.iter().any(|cover| cover.holds(target.range))
                            && !is_not_code(document, found.members())
                    });
                let Some(found) = found else {
                    pending.extend(
                        list.inside(at).map(|inner| Pending { span: Span::all(inner), layer }),
                    );
                    at += 1;
                    continue;
                };
                let (spans, rounds) = (&matcher.spans[..], &matcher.rounds[..]);
                let reported = Found { whole: found, spans, rounds, layer };
                let captures = report(reported).unwrap_or_else(|| {
                    let mut all = Vec::new();
                    reported.collect_captures(top, &mut all);
                    all
                });
                for captured in captures {
                    // A capture that is the whole match would only match again.
                    if captured.target() == found.target() {
                        pending.extend(
                            (captured.start..captured.end)
                                .filter_map(|index| captured.list.inside(index))
                                .map(|inner| Pending { span: Span::all(inner), layer: layer + 1 }),
                        );
                    } else {
                        pending.push(Pending { span: captured, layer: layer + 1 });
                    }
                }
                at = found.end;
            }
        }
        if also.iter().chain([&matcher]).any(|matcher| matcher.fuel == 0) {
            Err(Error::TooCostly)
        } else {
            Ok(())
        }
    }
}

/// Whether `matched` is a string only in the tree: a piece of an at-form's text, or a broken token.
fn is_not_code(document: &Document, matched: List<'_>) -> bool {
    let List::Terms([term]) = matched else { return false };
    let is_literal = |range: TextRange| {
        document.token_at(range.start()).is_some_and(|token| {
            matches!(token.kind(), SyntaxKind::String | SyntaxKind::Escape)
                && token.text_range() == range
        })
    };
    matches!(term.kind, TermKind::Atom(Atom::String(_))) && !term.range.is_some_and(is_literal)
}

/// The outermost matches of a pattern that others must be inside or outside, in order.
struct Cover(Vec<TextRange>);

impl Cover {
    fn of<'t>(
        pattern: &Pattern,
        document: &'t Document,
        tree: &'t Tree,
        knowledge: Knowledge<'t>,
    ) -> Result<Cover, Error> {
        let mut ranges = Vec::new();
        pattern.search_knowing(document, tree, knowledge, |found| {
            ranges.extend(found.whole.target().map(|target| target.range));
            None
        })?;
        ranges.sort_by_key(|range| (range.start(), std::cmp::Reverse(range.end())));
        ranges.dedup_by(|later, earlier| earlier.contains_range(*later));
        Ok(Cover(ranges))
    }

    fn holds(&self, range: TextRange) -> bool {
        let before = &self.0[..self.0.partition_point(|outer| outer.start() <= range.start())];
        before.last().is_some_and(|outer| outer.contains_range(range) && *outer != range)
    }
}
