//! Edits among the terms of a group.

use std::ops::Range;

use shrub_layout::{Gap, Guise, Item, Node, Rules, Token};
use shrub_syntax::SyntaxKind::*;

use super::build::{Builder, Content, QUIRK};
use super::child_span::ChildSpan;
use super::schedule::{Reach, Task};
use crate::edit::{Action, Comments, GapFrom, Touch};
use crate::error::Error;

/// The terms of a group as they are put together again.
#[derive(Default)]
struct Terms<'a> {
    items: Vec<Item<'a>>,
    /// For each, the change that has put it there or made it what it is.
    authors: Vec<Option<usize>>,
    owed: Option<Owed<'a>>,
}

/// What an edit has done to the gap of the next term.
#[derive(Clone, Copy)]
enum Owed<'a> {
    /// It needs at least this, as `b` does when `f(x)b` loses its parentheses.
    AtLeast(Gap<'a>),
    /// A new term has taken its gap, so it gets this one.
    Displaced(Gap<'a>),
    /// The template has this there. A line break stays.
    Exactly(Gap<'a>),
}

impl<'a> Terms<'a> {
    fn extend(&mut self, mut new: Vec<Item<'a>>, author: Option<usize>) {
        let Some(first) = new.first_mut() else { return };
        let (is_colon, own) = (first.first().kind == Colon, first.gap_mut());
        match self.owed.take() {
            Some(Owed::Displaced(gap)) => *own = if is_colon { Gap::NONE } else { gap },
            Some(Owed::AtLeast(gap))
                if gap.is_line() && !own.is_line() || own.is_empty() && !is_colon =>
            {
                *own = gap
            }
            Some(Owed::Exactly(gap)) if !own.is_line() => *own = gap,
            _ => {}
        }
        self.items.extend(new);
        self.authors.resize(self.items.len(), author);
    }

    /// Gives the next term another gap, unless a comment or the start of the group comes before it.
    fn respace(&mut self, touch: Touch) {
        if self.items.last().is_some_and(|last| !last.kind().is_trivia()) {
            let gap = if touch == Touch::Touching { Gap::NONE } else { Gap::SPACE };
            let is_displaced = matches!(self.owed, Some(Owed::Displaced(_)));
            self.owed = Some(if is_displaced { Owed::Displaced(gap) } else { Owed::Exactly(gap) });
        }
    }

    /// Notes that the term after `gap` has gone. Its line stays only where a comment ends the last.
    fn skip(&mut self, gap: Gap<'a>) {
        let follows_trivia = self.items.last().is_some_and(|last| last.kind().is_trivia());
        let gap = if gap.is_line() && !follows_trivia { Gap::SPACE } else { gap };
        self.owed.get_or_insert(Owed::AtLeast(gap));
    }
}

impl<'s, 'a> Builder<'_, 's, 'a> {
    pub(super) fn group(&mut self, node: &'s Node<'a>) -> Vec<Item<'a>> {
        let mut terms = self.terms(node, 0..node.children.len(), Reach::All);
        // A group starts with code, so comments that have come to its front go before it.
        let code = terms.iter().position(|term| !term.kind().is_trivia()).unwrap_or(0);
        self.orphans.extend(terms.drain(..code).filter(|comment| comment.kind().is_comment()));
        if let Some(first) = terms.first_mut() {
            *first.gap_mut() = node.first().gap;
        }
        terms
    }

    pub(super) fn copied_terms(
        &mut self,
        place: &ChildSpan<'s, 'a>,
        reach: Reach,
    ) -> Vec<Item<'a>> {
        // The block of `a:« b; | c »` is two terms of the group tree, and its place does not say which are meant.
        let mut blocks =
            place.children().iter().filter_map(Item::as_node).filter(|term| term.kind == Block);
        if blocks.any(Node::has_owners_alternatives) {
            self.refuse(None, Error::Unsupported, Some(QUIRK));
        }
        let mut terms = self.terms(place.parent, place.span.clone(), reach);
        terms.iter_mut().for_each(|term| term.gap_mut().standardize_line());
        if place.parent.kind == AtForm { self.detached_from_at_form(terms) } else { terms }
    }

    pub(super) fn terms(
        &mut self,
        node: &'s Node<'a>,
        span: Range<usize>,
        reach: Reach,
    ) -> Vec<Item<'a>> {
        let (mut terms, reshapings) = (Terms::default(), self.reshapings);
        let is_part = span.len() < node.children.len();
        for task in self.schedule.tasks(node, span, reach, &self.running) {
            match task {
                Task::Keep(index) => {
                    let (old, mut kept) = (&node.children[index], Vec::new());
                    let earlier = self.last_change.take();
                    self.item(old, &mut kept);
                    if kept.is_empty() {
                        terms.skip(old.gap());
                    }
                    // Only in an at-form can an edit further in change what kind of term it ends in.
                    let is_at_form = matches!(old.kind(), AtForm | AtSplice);
                    terms.extend(kept, self.last_change.filter(|_| is_at_form));
                    self.last_change = self.last_change.or(earlier);
                }
                Task::Job(job) => self.run_among(&mut terms, node, job),
            }
        }
        if self.reshapings != reshapings || is_part {
            self.unwrap_splices_in_middle(&mut terms);
            self.drop_misplaced_marks(&mut terms);
            for obstacle in self.rules.obstacles(&terms.items) {
                let author = obstacle.terms.into_iter().find_map(|at| terms.authors[at]);
                self.refuse(author, Error::Inexpressible, Some(obstacle.reason));
            }
        }
        terms.items
    }

    fn run_among(&mut self, terms: &mut Terms<'a>, node: &'s Node<'a>, job: usize) {
        let (span, action) = (self.schedule.jobs[job].span.clone(), self.schedule.jobs[job].action);
        let (old, reshapings, orphans) =
            (&node.children[span.clone()], self.reshapings, self.orphans.len());
        let mut content = self.run_job(job);
        let follows_header = terms
            .items
            .last()
            .is_some_and(|mark| Some(&*mark.last().text) == self.idioms.one_line_suite);
        if follows_header
            && matches!(action, Action::Replace(..))
            && span.end == node.children.len()
        {
            content = in_braces_if_several(content);
        }
        let (mut new, author) = (self.as_terms(content), self.last_change);
        let (starts_group, after) = (terms.items.is_empty(), span.end);
        // The gap before these says what they are, and is of no use to another term.
        let has_own_gap = || matches!(old[0].kind(), Operator | Block | Alternatives);
        let action =
            if action == Action::Prefix && has_own_gap() { Action::InsertBefore } else { action };
        match (action, &mut new[..]) {
            (Action::Respace(touch), _) => return terms.respace(touch),
            (Action::AddArguments, [Item::Node(parens)]) => parens.kind = AtArguments,
            (Action::Replace(..), [.., last]) if self.schedule.jobs[job].has_captures() => {
                keep_on_lines(&old[old.len() - 1], last)
            }
            _ => {}
        }
        if let Some(first) = new.first_mut() {
            let takes_first_gap = action == Action::Prefix
                || starts_group
                    && matches!(
                        action,
                        Action::InsertBefore | Action::Replace(_, GapFrom::Document)
                    );
            *first.gap_mut() =
                if takes_first_gap { old[0].gap() } else { gap_for(first, &old[0], action) };
        }
        if let ([Item::Token(old)], [Item::Token(new)], Action::Replace(..)) =
            (old, &mut new[..], action)
        {
            keep_needless_escape(old, new);
            if is_respelling(old, new, self.rules) && self.orphans.len() == orphans {
                // Undoes the count of `run_job`, so the nodes around a mere respelling stay untouched and unmended.
                self.reshapings = reshapings;
                new.column = old.column;
            }
        }
        if let Action::Replace(Comments::Keep, _) = action {
            let first = self.orphans.len();
            self.collect_orphans(node, span, self.schedule.jobs[job].layer);
            let stays_inline = |orphan: &mut Item<'_>| {
                orphan.kind() == BlockComment && !orphan.spans_lines() && node.kind == Group
            };
            new.extend(
                self.orphans
                    .extract_if(first.., stays_inline)
                    .map(|comment| comment.after(Gap::SPACE)),
            );
        }
        let is_empty = new.is_empty();
        // Only a stack needed the line end before an `else`.
        let is_unstacked = old[old.len() - 1].as_node().is_some_and(is_stack)
            && new.last().is_some_and(|last| last.kind() == Braces)
            && node.children.get(after).is_some_and(|next| !next.kind().is_trivia());
        // g+(b)        Without the operator, the parentheses would be a call.
        let could_make_call = self.idioms.calls_touch
            && old[old.len() - 1].kind() == Operator
            && new.last().is_none_or(|last| last.kind() != Operator)
            && node
                .children
                .get(after)
                .is_some_and(|next| matches!(next.kind(), Parens | Brackets));
        terms.extend(new, author);
        match action {
            Action::Replace(..) if could_make_call && !terms.items.is_empty() => {
                terms.skip(Gap::SPACE)
            }
            Action::Replace(..) if is_empty => terms.skip(old[0].gap()),
            Action::Replace(..) if is_unstacked => terms.owed = Some(Owed::Displaced(Gap::SPACE)),
            Action::Prefix if !is_empty => terms.owed = Some(Owed::Displaced(Gap::SPACE)),
            Action::InsertBefore if !is_empty => {
                let took_line = starts_group && old[0].gap().is_line();
                terms.owed = Some(if took_line {
                    Owed::Displaced(Gap::SPACE)
                } else {
                    Owed::AtLeast(Gap::SPACE)
                });
            }
            _ => {}
        }
    }

    /// An at-form that ends in a block, such as `@«a: b»`, must end its group. Its terms need not. Nor can
    /// `@«| a»` follow a block, as its alternatives can.
    fn unwrap_splices_in_middle(&mut self, terms: &mut Terms<'a>) {
        let mut index = 0;
        while index < terms.items.len() {
            let is_at_form = matches!(terms.items[index].kind(), AtForm | AtSplice);
            let follows_block = || {
                let before = terms.items[..index].iter().rfind(|term| !term.kind().is_trivia());
                before.is_some_and(|term| term.kind() == Block)
            };
            let is_misplaced = is_at_form
                && ends_in_block(&terms.items[index])
                && (index + 1 < terms.items.len() || follows_block());
            if !is_misplaced {
                index += 1;
                continue;
            }
            let (form, author) = (terms.items.remove(index), terms.authors.remove(index));
            let gap = form.gap();
            let mut inside = match form {
                Item::Node(mut form) if form.kind == AtForm => form.children.split_off(1),
                splice => self.detached_from_at_form(vec![splice]),
            };
            *inside[0].gap_mut() = gap;
            terms.authors.splice(index..index, vec![author; inside.len()]);
            terms.items.splice(index..index, inside);
        }
    }

    /// Drops what is no term of the group tree, and can no longer stand where it is: an optional `:`
    /// that does not come just before alternatives, or comes after a block, and alternatives that are
    /// all commented out and do not end the group, or follow others.
    fn drop_misplaced_marks(&mut self, terms: &mut Terms<'a>) {
        let mut gone = Vec::new();
        for index in (0..terms.items.len()).rev() {
            let Item::Node(term) = &terms.items[index] else { continue };
            let next = terms.items[index + 1..].iter().find(|next| !next.kind().is_trivia());
            let is_misplaced = match term.kind {
                Alternatives if !term.has_groups() => {
                    let previous =
                        terms.items[..index].iter().rfind(|term| !term.kind().is_trivia());
                    next.is_some() || previous.is_some_and(|term| term.kind() == Alternatives)
                }
                _ if term.guise == Guise::OptionalColon => {
                    let bars =
                        next.and_then(Item::as_node).filter(|next| next.kind == Alternatives);
                    !bars.is_some_and(Node::has_groups)
                        || terms.items[..index].iter().any(|earlier| earlier.kind() == Block)
                }
                _ => false,
            };
            if is_misplaced {
                terms.authors.remove(index);
                gone.push(terms.items.remove(index));
            }
        }
        gone.iter().rev().for_each(|mark| self.collect_from(mark));
        // A `\` needs a term after it.
        let last_code = terms.items.iter().rposition(|term| !term.kind().is_trivia());
        let tail = terms.items.split_off(last_code.map_or(0, |at| at + 1));
        terms.items.extend(tail.into_iter().filter(|comment| comment.kind() != Backslash));
    }
}

/// Several statements in the place of a one-liner's one get braces.
///
/// ```text
/// if cold: cover()    →    if cold: { cover(); wait(); }
/// ```
fn in_braces_if_several(content: Content<'_>) -> Content<'_> {
    let statements = match content {
        Content::Groups(all) if all.len() > 1 => all,
        other => return other,
    };
    let pieces = statements.into_iter().flat_map(|statement| statement.pieces);
    let mut children = vec![Item::mark(OpenBrace, Gap::SPACE)];
    children.extend(pieces.map(|piece| piece.after(Gap::SPACE)));
    children.push(Item::mark(CloseBrace, Gap::SPACE));
    Content::Terms(vec![Node::new(Braces, children).into()])
}

fn ends_in_block(term: &Item<'_>) -> bool {
    let last = match term.as_node() {
        Some(node) if matches!(node.kind, AtForm | Group) => node.last_code(),
        Some(splice) if splice.kind == AtSplice => {
            splice.children.iter().rfind(|group| group.as_node().is_some_and(Node::is_live))
        }
        _ => return matches!(term.kind(), Block | Alternatives),
    };
    last.is_some_and(ends_in_block)
}

/// Whether `node` is a block that has no mark, as the stacked lines of a formula are.
fn is_stack(node: &Node<'_>) -> bool {
    node.kind == Block && node.children.first().is_some_and(|first| first.kind() == Group)
}

/// A body that had lines of its own has them in its new form too.
///
/// ```text
/// unless wet:    →    when !wet
///   pour()            | pour()
/// ```
fn keep_on_lines(old: &Item<'_>, new: &mut Item<'_>) {
    let is_body = |node: &Node<'_>| {
        (node.kind == Alternatives || node.kind == Block && node.first().kind == Colon)
            && !node.is_delimited()
    };
    let (Item::Node(old), Item::Node(new)) = (old, new) else { return };
    let had_lines = old.nodes().next().is_some_and(|first| first.first().gap.is_line());
    if is_body(old) && had_lines && is_body(new) && !new.spans_lines() {
        new.children.retain(|child| child.kind() != Semicolon);
        new.nodes_mut().for_each(|member| member.children[0].gap_mut().break_line());
    } else if is_stack(old) && new.kind == Braces {
        let starts_line = |child: &&mut Item<'_>| matches!(child.kind(), Group | CloseBrace);
        new.children.iter_mut().filter(starts_line).for_each(|child| child.gap_mut().break_line());
    }
}

/// Whether `new` in the place of `old` plays the same part in the layout.
fn is_respelling(old: &Token<'_>, new: &Token<'_>, rules: &dyn Rules) -> bool {
    let is_plain = |token: &Token<'_>| {
        token.kind.is_atom()
            && token.kind != Operator
            && !token.spans_lines()
            && !rules.awaits_block(&token.text)
    };
    is_plain(old) && is_plain(new) && old.gap.breaks == new.gap.breaks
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

/// The gap before `new`, which `action` places at `old`, after other terms.
fn gap_for<'a>(new: &Item<'a>, old: &Item<'a>, action: Action) -> Gap<'a> {
    let is_colon = |term: &Item<'_>| term.kind() == Block && term.first().kind == Colon;
    match action {
        _ if new.kind() == Alternatives && (new.spans_lines() || new.gap().is_line()) => Gap::LINE,
        _ if new.kind() == Alternatives => Gap::SPACE,
        Action::Replace(_, GapFrom::Document) if old.kind() == new.kind() => old.gap(),
        _ if is_colon(new) => Gap::NONE,
        Action::Replace(_, GapFrom::Code) | Action::InsertAfter(GapFrom::Code) => new.gap(),
        Action::Replace(..) if old.kind() != Alternatives && !is_colon(old) => old.gap(),
        _ => Gap::SPACE,
    }
}
