//! Builds the edited tree from the original, from the top, running each job where it is scheduled.

use std::rc::Rc;

use shrub_layout::{Gap, Guise, Item, Node, Rules, Token, rules_of};
use shrub_syntax::SyntaxKind::*;
use shrub_syntax::{MAX_NESTING, Notation};

use super::child_span::ChildSpan;
use super::entry::Entry;
use super::hang::rehang;
use super::schedule::{Reach, Recipe, Refused, Schedule};
use crate::code::Lines;
use crate::error::Error;
use crate::notation::{Idioms, dialect_of};
use crate::target::Level;

/// Copies within copies this deep could not be written anyway, and would overflow the stack.
const MOST_NESTED_JOBS: usize = 2 * MAX_NESTING;

/// A template that uses a hole twice doubles its code with each nested match. That stops at this many
/// bytes, plus `MOST_GROWTH` times the size of the outermost match.
const LEAST_ALLOWANCE: usize = 1 << 20;
const MOST_GROWTH: usize = 64;

pub(super) struct Builder<'b, 's, 'a> {
    pub(super) schedule: &'b Schedule<'s, 'a>,
    pub(super) notation: Notation,
    pub(super) rules: &'static dyn Rules,
    pub(super) idioms: Idioms,
    /// For each job.
    pub(super) running: Vec<bool>,
    has_run: Vec<bool>,
    /// Comments of code that has gone, waiting for the group around them to be placed.
    pub(super) orphans: Vec<Item<'a>>,
    /// How many jobs have done more than spell an atom otherwise. A node is touched if this grows while it is built.
    pub(super) reshapings: usize,
    /// For the holes of the template being built. `None` in the document itself.
    fills: Option<Rc<[Recipe<'s, 'a>]>>,
    /// The change of each job that is running, outermost first.
    changes: Vec<usize>,
    /// The change of the job that ended last.
    pub(super) last_change: Option<usize>,
    /// The [depth](ChildSpan::depth) at which the code being built will stand, less that in its template.
    depth: isize,
    /// How many more bytes may be copied.
    allowance: usize,
    refused: Vec<Refused>,
}

/// Code that has been built and has yet to be placed.
pub(super) enum Content<'a> {
    Terms(Vec<Item<'a>>),
    Groups(Vec<Entry<'a>>),
    Alternatives(Vec<Entry<'a>>),
}

impl<'b, 's, 'a> Builder<'b, 's, 'a> {
    pub(super) fn new(schedule: &'b Schedule<'s, 'a>, notation: Notation) -> Self {
        Builder {
            schedule,
            notation,
            rules: rules_of(notation),
            idioms: dialect_of(notation).idioms(),
            running: vec![false; schedule.jobs.len()],
            has_run: vec![false; schedule.jobs.len()],
            orphans: Vec::new(),
            reshapings: 0,
            fills: None,
            changes: Vec::new(),
            last_change: None,
            depth: 0,
            allowance: 0,
            refused: Vec::new(),
        }
    }

    /// The edited `root`, or every change that stands in the way.
    pub(super) fn root(mut self, root: &'s Node<'a>) -> Result<Node<'a>, Vec<Refused>> {
        if !self.schedule.refused.is_empty() {
            return Err(self.schedule.refused.clone());
        }
        let built = self.rebuilt(root);
        if self.refused.is_empty() {
            let idle =
                self.schedule.jobs.iter().zip(&self.has_run).filter(|(_, has_run)| !**has_run);
            for (index, change) in idle.filter_map(|(job, _)| job.change) {
                self.refused.push(Refused {
                    change: index,
                    error: Error::Overlap(change.range),
                    reason: None,
                });
            }
        }
        if self.refused.is_empty() { Ok(built) } else { Err(self.refused) }
    }

    /// Leaves out `change`, or else the one being built. The build goes on, to find all such at once.
    pub(super) fn refuse(
        &mut self,
        change: Option<usize>,
        error: Error,
        reason: Option<&'static str>,
    ) {
        if let Some(change) = change.or(self.changes.last().copied()) {
            self.refused.push(Refused { change, error, reason });
        }
    }

    fn rebuilt(&mut self, node: &'s Node<'a>) -> Node<'a> {
        let (reshapings, earlier_refusals) = (self.reshapings, self.refused.len());
        let children = match node.kind {
            Group => self.group(node),
            AtText | AtComment => self.text(node),
            _ => self.sequence(node),
        };
        // a:« b; | c »        #//;; a
        let is_quirk =
            |node: &Node<'_>| matches!(node.guise, Guise::OwnersAlternatives | Guise::SpentComment);
        let has_quirk = |node: &Node<'_>| node.nodes().any(is_quirk);
        if self.reshapings != reshapings
            && (has_quirk(node) || node.kind == Group && node.nodes().any(has_quirk))
        {
            // What else stands in the way of a change here may be only that.
            self.refused.truncate(earlier_refusals);
            self.refuse(self.last_change, Error::Unsupported, Some(QUIRK));
        }
        Node { touched: self.reshapings != reshapings, ..node.with_children(children) }
    }

    /// Adds `item` to `built`, with the jobs in it done. It may have become nothing, or an at-form
    /// several terms.
    pub(super) fn item(&mut self, item: &'s Item<'a>, built: &mut Vec<Item<'a>>) {
        let Some(old) = item.as_node().filter(|node| self.schedule.is_edited(node)) else {
            return built.push(self.as_is(item));
        };
        if old.kind == AtForm {
            return self.at_form_in_code(old, built);
        }
        let mut new = self.rebuilt(old);
        if new.touched {
            self.rules.keep_kind(old, &mut new);
        }
        if new.kind == AtSplice && new.nodes().filter(|group| group.is_live()).count() > 1 {
            self.refuse(self.last_change, Error::Inexpressible, Some(SEVERAL_GROUPS));
        }
        if has_no_code(&new) && new.touched {
            new.children.iter().for_each(|child| self.collect_from(child));
        } else {
            built.push(new.into());
        }
    }

    /// A copy of `item`. What comes from a template is new to the document.
    pub(super) fn as_is(&self, item: &Item<'a>) -> Item<'a> {
        let mut copy = item.clone();
        if self.fills.is_some() {
            copy.each_token(&mut |token| token.origin = None);
        }
        copy
    }

    /// The code of the job at `index`, ready to be placed.
    pub(super) fn run_job(&mut self, index: usize) -> Content<'a> {
        let job = &self.schedule.jobs[index];
        if let Some((_, change)) = job.change.filter(|_| self.changes.is_empty()) {
            self.allowance = LEAST_ALLOWANCE + MOST_GROWTH * usize::from(change.extent().len());
        }
        if self.changes.len() == MOST_NESTED_JOBS {
            self.refuse(Some(self.changes[0]), Error::TooDeep, None);
            return Content::Terms(Vec::new());
        }
        let change = job.change.map(|(change, _)| change).or(self.changes.last().copied());
        self.changes.push(change.unwrap_or_default());
        // A hole is filled anew for each use of its template, even within itself.
        (self.running[index], self.has_run[index]) = (job.change.is_some(), true);
        let outer_depth = self.depth;
        self.depth = job.depth + if job.change.is_some() { 0 } else { outer_depth };
        let mut content = stacker::maybe_grow(128 << 10, 4 << 20, || self.recipe(&job.recipe));
        (self.running[index], self.last_change) = (false, self.changes.pop());
        self.depth = outer_depth;
        self.reshapings += 1;
        content.touch_all();
        content
    }

    fn recipe(&mut self, recipe: &Recipe<'s, 'a>) -> Content<'a> {
        match recipe {
            Recipe::Copy { place, layer } => {
                self.copy(place, layer.map_or(Reach::StrictlyInside, Reach::DeeperThan), None)
            }
            Recipe::Adopt { place, fills } => self.copy(place, Reach::All, Some(fills.clone())),
            Recipe::Hole(index) => {
                let fills = self.fills.clone().expect("a hole is in a template");
                self.recipe(&fills[*index])
            }
            Recipe::Operator(name) => {
                let kind = self.notation.first_token(name, Space).map_or(Operator, |token| token.0);
                Content::Terms(vec![Token::new(kind, *name, Gap::SPACE).into()])
            }
            Recipe::Joined(parts) => {
                parts.iter().fold(Content::Terms(Vec::new()), |joined, part| {
                    let next = self.recipe(part);
                    self.join(joined, next)
                })
            }
            Recipe::Repeated(level, lines, parts) => {
                parts.iter().fold(Content::Terms(Vec::new()), |joined, part| {
                    let next = self.recipe(part);
                    let mut next = match (level, next) {
                        (Level::Terms, next) => Content::Terms(self.as_terms(next)),
                        (Level::Groups, Content::Alternatives(all)) => {
                            Content::Groups(all.into_iter().flat_map(Entry::without_bar).collect())
                        }
                        (Level::Groups, next) => Content::Groups(next.into_groups()),
                        (Level::Alternatives, next) => {
                            Content::Alternatives(next.into_alternatives(self.rules))
                        }
                    };
                    next.start_after(if *lines == Lines::Own { Gap::LINE } else { Gap::SPACE });
                    self.join(joined, next)
                })
            }
        }
    }

    /// What is at `place`, with `fills` in its holes if it is in a template.
    fn copy(
        &mut self,
        place: &ChildSpan<'s, 'a>,
        reach: Reach,
        fills: Option<Rc<[Recipe<'s, 'a>]>>,
    ) -> Content<'a> {
        let ends = place.children().first().zip(place.children().last());
        let size =
            ends.map_or(0, |(first, last)| usize::from(last.last().offset - first.first().offset));
        // Each level of nested copies counts the same text again.
        let cost = if fills.is_some() && self.changes.len() == 1 {
            0
        } else {
            size.div_ceil(self.changes.len()).max(8)
        };
        let Some(allowance) = self.allowance.checked_sub(cost) else {
            self.refuse(Some(self.changes[0]), Error::TooLarge, None);
            return Content::Terms(Vec::new());
        };
        self.allowance = allowance;
        let outer_fills = std::mem::replace(&mut self.fills, fills);
        let (outer_depth, deeper) = (self.depth, self.depth - place.depth());
        self.depth = deeper;
        let mut content = match place.level {
            Level::Terms => Content::Terms(self.copied_terms(place, reach)),
            Level::Groups => Content::Groups(self.copied_entries(place, reach)),
            Level::Alternatives => Content::Alternatives(self.copied_entries(place, reach)),
        };
        // Away from the block of `a:« b; | c »`, its `| c` is a group like any other.
        if let Content::Groups(all) = &mut content {
            let groups = all.iter_mut().flat_map(|entry| &mut entry.pieces);
            for group in groups.filter_map(Item::as_node_mut) {
                if group.guise == Guise::OwnersAlternatives {
                    group.guise = Guise::Plain;
                }
            }
        }
        // A part of a template that is groups stands among groups, where a comment can follow each.
        if let Content::Groups(all) = &mut content
            && self.fills.as_ref().is_some_and(|fills| !fills.is_empty())
            && !place.path.is_empty()
        {
            all.iter_mut().for_each(Entry::adopt_last_comment);
        }
        if self.fills.is_none() && deeper != 0 {
            content.rehang(deeper);
        }
        (self.fills, self.depth) = (outer_fills, outer_depth);
        content
    }

    fn join(&mut self, first: Content<'a>, second: Content<'a>) -> Content<'a> {
        match (first, second) {
            (Content::Terms(none), other) if none.is_empty() => other,
            (Content::Terms(mut terms), Content::Terms(mut more)) => {
                if let Some(term) =
                    more.first_mut().filter(|term| !matches!(term.kind(), Block | Alternatives))
                {
                    *term.gap_mut() = Gap::SPACE;
                }
                terms.extend(more);
                for obstacle in self.rules.obstacles(&terms) {
                    self.refuse(None, Error::Inexpressible, Some(obstacle.reason));
                }
                Content::Terms(terms)
            }
            (Content::Alternatives(mut all), more) => {
                all.extend(more.into_alternatives(self.rules));
                Content::Alternatives(all)
            }
            (first, more) => {
                Content::Groups(first.into_groups().into_iter().chain(more.into_groups()).collect())
            }
        }
    }

    /// The code of the job that has just run, as terms. The comments around them become orphans.
    pub(super) fn as_terms(&mut self, content: Content<'a>) -> Vec<Item<'a>> {
        let mut pieces: Vec<_> = match content {
            Content::Terms(terms) => return terms,
            Content::Alternatives(all) => {
                return Entry::run_of_alternatives(all).into_iter().collect();
            }
            Content::Groups(groups) => {
                groups.into_iter().rev().flat_map(|entry| entry.pieces.into_iter().rev()).collect()
            }
        };
        let mut terms = Vec::new();
        while let Some(piece) = pieces.pop() {
            match piece {
                Item::Node(splice) if splice.kind == Splice => {
                    pieces.extend(splice.children.into_iter().rev())
                }
                Item::Node(group) if group.is_live() && terms.is_empty() => terms = group.children,
                Item::Node(group) if group.is_live() => {
                    self.refuse(self.last_change, Error::Inexpressible, Some(SEVERAL_GROUPS))
                }
                comment if comment.kind().is_comment() || comment.kind() == Group => {
                    self.orphans.push(comment)
                }
                _ => {}
            }
        }
        terms
    }
}

pub(super) const QUIRK: &str =
    "the code here depends on a quirk of the reader, and would not keep its meaning";
const SEVERAL_GROUPS: &str = "several groups cannot stand among the terms of one";

impl<'a> Content<'a> {
    pub(super) fn into_groups(self) -> Vec<Entry<'a>> {
        let terms = match self {
            Content::Groups(groups) => return groups,
            Content::Terms(terms) => terms,
            Content::Alternatives(all) => Entry::run_of_alternatives(all).into_iter().collect(),
        };
        if terms.is_empty() { Vec::new() } else { vec![Entry::of(Node::new(Group, terms))] }
    }

    pub(super) fn into_alternatives(self, rules: &dyn Rules) -> Vec<Entry<'a>> {
        let groups = match self {
            Content::Alternatives(all) => return all,
            other => other.into_groups(),
        };
        if groups.is_empty() {
            return Vec::new();
        }
        let mut alternative = Node::new(Alternative, vec![Item::mark(Bar, Gap::LINE)]);
        for (index, mut entry) in groups.into_iter().enumerate() {
            entry.set_gap(if index == 0 { Gap::SPACE } else { Gap::LINE });
            alternative.children.extend(entry.pieces);
        }
        rules.keep_whole(&mut alternative);
        vec![Entry::of(alternative)]
    }

    fn rehang(&mut self, deeper: isize) {
        match self {
            Content::Terms(terms) => rehang(terms, 1, deeper),
            Content::Groups(all) if all.len() == 1 => rehang(&mut all[0].pieces, 0, deeper),
            _ => {}
        }
    }

    fn start_after(&mut self, gap: Gap<'a>) {
        if let Content::Groups(all) | Content::Alternatives(all) = self
            && let Some(first) = all.first_mut()
        {
            first.set_gap(gap);
        }
    }

    fn touch_all(&mut self) {
        let touch = |items: &mut [Item<'_>]| {
            items.iter_mut().filter_map(Item::as_node_mut).for_each(Node::touch_all)
        };
        match self {
            Content::Terms(terms) => touch(terms),
            Content::Groups(all) | Content::Alternatives(all) => {
                all.iter_mut().for_each(|entry| touch(&mut entry.pieces))
            }
        }
    }
}

/// Whether all that is left in `node` is comments, and code that is commented out.
fn has_no_code(node: &Node<'_>) -> bool {
    let is_comment = |child: &Item<'_>| match child {
        Item::Node(bars) => node.kind == Group && bars.kind == Alternatives && !bars.has_groups(),
        Item::Token(token) => token.kind.is_trivia() || token.kind == GroupComment,
    };
    match node.kind {
        Splice | AtSplice => !node.has_groups(),
        _ => node.children.iter().all(is_comment),
    }
}
