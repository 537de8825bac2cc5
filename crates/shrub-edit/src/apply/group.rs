//! Edits among the terms of a group.

use std::ops::Range;

use shrub_layout::{Gap, Item, Node, Rules, Token};
use shrub_syntax::SyntaxKind::*;

use super::build::Builder;
use super::entry::standardize_line;
use super::locate::Place;
use super::schedule::{Reach, Step};
use crate::Error;
use crate::editor::{Action, Comments, Spacing};

impl<'s, 'a> Builder<'_, 's, 'a> {
    pub(super) fn group(&mut self, node: &'s Node<'a>) -> Result<Vec<Item<'a>>, Error> {
        let mut terms = self.terms(node, 0..node.children.len(), Reach::All)?;
        self.settle_bare_colon(node, &mut terms);
        // A group starts with code, so comments that have come to its front go before it.
        let code = terms.iter().position(|term| !term.kind().is_trivia()).unwrap_or(0);
        if code > 0 && terms[code].kind() != Alternatives {
            self.orphans.extend(terms.drain(..code).filter(|comment| comment.kind().is_comment()));
        }
        terms.iter_mut().take(1).for_each(|first| *first.gap_mut() = node.first().gap);
        Ok(terms)
    }

    /// An empty `:` is a block when alone, but only a mark before alternatives. One that `terms` have from `node`
    /// stays what it was.
    fn settle_bare_colon(&mut self, node: &Node<'a>, terms: &mut Vec<Item<'a>>) {
        let bare_colon = |terms: &[Item<'_>]| {
            let at = terms.iter().position(|term| term.as_node().is_some_and(is_bare_colon))?;
            let next = terms[at + 1..]
                .iter()
                .find(|term| !term.kind().is_trivia())
                .and_then(Item::as_node);
            Some((
                at,
                terms[at].first().origin,
                next.is_some_and(|next| next.kind == Alternatives && next.has_groups()),
            ))
        };
        // Only then is `node` searched, which for every capture in a long group would take quadratic time.
        let Some(new) = bare_colon(terms) else { return };
        let old = bare_colon(&node.children);
        match (old, new) {
            (Some((_, old, was_mark)), (at, new, is_mark))
                if old == new && was_mark != is_mark && self.rules.has_guillemets() =>
            {
                if is_mark {
                    terms[at].as_node_mut().into_iter().for_each(|block| self.rules.delimit(block));
                } else if let Item::Node(mark) = terms.remove(at) {
                    self.orphans.extend(
                        mark.children
                            .into_iter()
                            .filter(|child| child.kind().is_comment() || child.kind() == Group),
                    );
                }
            }
            _ => {}
        }
        // Nor can the mark stand after a block that has come before it.
        if self.rules.has_guillemets()
            && let Some((at, origin, true)) = bare_colon(terms)
            && old.is_some_and(|(_, old, was_mark)| was_mark && old == origin)
            && terms[..at].iter().any(|term| term.kind() == Block)
            && let Item::Node(mark) = terms.remove(at)
        {
            self.orphans.extend(
                mark.children
                    .into_iter()
                    .filter(|child| child.kind().is_comment() || child.kind() == Group),
            );
        }
    }

    pub(super) fn copied_terms(
        &mut self,
        place: &Place<'s, 'a>,
        reach: Reach,
    ) -> Result<Vec<Item<'a>>, Error> {
        let mut terms = self.terms(place.parent, place.span.clone(), reach)?;
        self.settle_bare_colon(place.parent, &mut terms);
        terms.iter_mut().for_each(|term| standardize_line(term.gap_mut()));
        Ok(if place.parent.kind == AtForm { self.detached_from_at_form(terms) } else { terms })
    }

    pub(super) fn terms(
        &mut self,
        node: &'s Node<'a>,
        span: Range<usize>,
        reach: Reach,
    ) -> Result<Vec<Item<'a>>, Error> {
        let mut terms: Vec<Item<'a>> = Vec::with_capacity(span.len());
        // The gap that the next term must at least have, after a deletion or an insertion.
        let (mut owed, mut lines_changed) = (None::<Gap<'a>>, false);
        for step in self.schedule.steps(node, span, reach, &self.running) {
            let start = terms.len();
            let gone = match step {
                Step::Keep(index) => {
                    self.item(&node.children[index], &mut terms)?;
                    Some(node.children[index].gap())
                }
                Step::Run(job) => {
                    let (span, action) =
                        (self.schedule.jobs[job].span.clone(), self.schedule.jobs[job].action);
                    let content = self.run(job)?;
                    let mut new = self.as_terms(content)?;
                    if let Some(Item::Node(block)) = new.last_mut()
                        && is_bare_colon(block)
                        && self.rules.has_guillemets()
                    {
                        self.rules.delimit(block);
                    }
                    let old = &node.children[span.clone()];
                    if let ([Item::Token(old)], [Item::Token(new)], Action::Replace(..)) =
                        (old, &mut new[..], action)
                    {
                        keep_needless_escape(old, new);
                    }
                    let is_like_for_like = matches!((old, &new[..], action), ([old], [new], Action::Replace(..)) if old.kind() == new.kind());
                    lines_changed |= !is_like_for_like
                        && (old.iter().any(|term| term.gap().is_line()) && start > 0
                            || old
                                .iter()
                                .skip(1)
                                .chain(new.iter().skip(1))
                                .any(|term| term.gap().is_line()));
                    if let Some(first) = new.first_mut() {
                        let gap = gap_for(first, &old[0], action, start == 0);
                        *first.gap_mut() = gap;
                        if action == Action::InsertBefore {
                            terms.extend(new);
                            pay(&mut terms, start, owed.replace(Gap::SPACE));
                            if start == 0 && old[0].gap().is_line() {
                                owed = Some(Gap { breaks: u32::MAX, ..Gap::SPACE });
                            }
                            continue;
                        }
                    }
                    terms.extend(new);
                    if let Action::Replace(Comments::Keep, _) = action {
                        let first = self.orphans.len();
                        self.collect_orphans(node, span.clone(), span.end);
                        let stays_inline = |orphan: &mut Item<'_>| {
                            orphan.kind() == BlockComment
                                && !orphan.spans_lines()
                                && node.kind == Group
                        };
                        terms.extend(
                            self.orphans
                                .extract_if(first.., stays_inline)
                                .map(|comment| comment.after(Gap::SPACE)),
                        );
                    }
                    Some(old[0].gap()).filter(|_| matches!(action, Action::Replace(..)))
                }
            };
            if terms.len() > start {
                pay(&mut terms, start, owed.take());
            } else if let Some(gap) = gone {
                let follows_trivia = terms.last().is_some_and(|last| last.kind().is_trivia());
                lines_changed |= gap.is_line() && start > 0;
                owed =
                    owed.or(Some(if gap.is_line() && !follows_trivia { Gap::SPACE } else { gap }));
            }
        }
        if lines_changed {
            terms.iter_mut().skip(1).for_each(|term| standardize_line(term.gap_mut()));
        }
        if terms.iter().any(|term| term.kind() == Backslash) {
            drop_idle_backslashes(&mut terms, self.rules);
        }
        Ok(terms)
    }
}

/// An author who wrote `#{oak}` for `oak` had a reason, so a new name is written that way too.
fn keep_needless_escape(old: &Token<'_>, new: &mut Token<'_>) {
    let is_plain = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    let escaped = old.text.strip_prefix("#{").and_then(|rest| rest.strip_suffix('}'));
    if escaped.is_some_and(is_plain) && new.origin.is_none() && is_plain(&new.text) {
        (new.kind, new.text) = (old.kind, format!("#{{{}}}", new.text).into());
    }
}

fn is_bare_colon(term: &Node<'_>) -> bool {
    term.kind == Block && !term.is_delimited() && !term.has_groups()
}

/// The gap before `new`, which is placed by `action` at `old`.
fn gap_for<'a>(new: &Item<'a>, old: &Item<'a>, action: Action, is_first: bool) -> Gap<'a> {
    let is_tail = |term: &Item<'_>| {
        term.kind() == Alternatives || term.kind() == Block && term.first().kind == Colon
    };
    match action {
        Action::Replace(_, Spacing::Document)
            if is_first || old.kind() == new.kind() && new.kind() != Alternatives =>
        {
            old.gap()
        }
        Action::InsertBefore if is_first => old.gap(),
        _ if new.kind() == Alternatives => {
            if new.spans_lines() || new.gap().is_line() {
                Gap::LINE
            } else {
                Gap::SPACE
            }
        }
        _ if is_tail(new) => Gap::NONE,
        Action::Replace(_, Spacing::Code) | Action::InsertAfter(Spacing::Code) => new.gap(),
        Action::Replace(..) if !is_tail(old) => old.gap(),
        _ => Gap::SPACE,
    }
}

/// Gives the term at `index` the gap that it is `owed`, unless its own is wider.
fn pay<'a>(terms: &mut [Item<'a>], index: usize, owed: Option<Gap<'a>>) {
    let (Some(owed), term) = (owed, &mut terms[index]) else { return };
    let (is_colon, own) = (term.first().kind == Colon, term.gap_mut());
    if owed.breaks == u32::MAX {
        *own = if is_colon { Gap::NONE } else { Gap::SPACE };
    } else if owed.is_line() && !own.is_line() || own.is_empty() && !is_colon {
        *own = owed;
    }
}

/// A `\` must have a term after it, and today it must also end its line.
fn drop_idle_backslashes(terms: &mut Vec<Item<'_>>, rules: Rules) {
    let is_needed = |index: usize| {
        let later = &terms[index + 1..];
        let ends_line = |code: usize| {
            later[..=code].iter().any(|term| {
                term.gap().is_line() || term.kind() == BlockComment && term.spans_lines()
            })
        };
        later
            .iter()
            .position(|term| !term.kind().is_trivia())
            .is_some_and(|code| !rules.has_guillemets() || ends_line(code))
    };
    let mut keep = (0..terms.len())
        .map(|index| terms[index].kind() != Backslash || is_needed(index))
        .collect::<Vec<_>>()
        .into_iter();
    terms.retain(|_| keep.next() == Some(true));
}
