//! Builds the edited tree from the original, from the top, running each job where it is scheduled.

use std::rc::Rc;

use shrub_layout::{Gap, Item, Node, Rules, Token};
use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::*;

use super::Effort;
use super::entry::{Entry, standardize_line};
use super::locate::Place;
use super::schedule::{Reach, Recipe, Schedule};
use super::sources::push_comments_from_bars;
use crate::Error;
use crate::target::Level;

/// Copies within copies this deep could not be written anyway, and would overflow the stack.
const MOST_NESTED_JOBS: usize = 2 * shrub_syntax::MAX_NESTING;

/// A template that uses a hole twice doubles its code with each nested match. This many times the document's
/// size is where that stops.
const MOST_GROWTH: usize = 64;

pub(super) struct Builder<'b, 's, 'a> {
    pub(super) schedule: &'b Schedule<'s, 'a>,
    pub(super) rules: Rules,
    pub(super) effort: Effort,
    pub(super) running: Vec<bool>,
    has_run: Vec<bool>,
    /// Comments of code that has gone, waiting for the group around them to be placed.
    pub(super) orphans: Vec<Item<'a>>,
    /// For the holes of the template being built. `None` in the document itself.
    fills: Option<Rc<[Recipe<'s, 'a>]>>,
    depth: usize,
    /// How many more bytes may be copied.
    allowance: usize,
}

/// Code that has been built and has yet to be placed.
pub(super) enum Content<'a> {
    Terms(Vec<Item<'a>>),
    Groups(Vec<Entry<'a>>),
    Alternatives(Vec<Entry<'a>>),
}

impl<'b, 's, 'a> Builder<'b, 's, 'a> {
    pub(super) fn new(schedule: &'b Schedule<'s, 'a>, rules: Rules, effort: Effort) -> Self {
        let none = vec![false; schedule.jobs.len()];
        Builder {
            schedule,
            rules,
            effort,
            running: none.clone(),
            has_run: none,
            orphans: Vec::new(),
            fills: None,
            depth: 0,
            allowance: 0,
        }
    }

    pub(super) fn document(mut self, root: &'s Node<'a>) -> Result<Node<'a>, Error> {
        self.allowance =
            (1 << 24) + MOST_GROWTH * root.origin.map_or(0, |origin| usize::from(origin.len()));
        let mut built = self.shell(root);
        built.children = if self.rules.notation == Notation::ShrubberyText {
            self.text(root)?
        } else {
            self.sequence(root)?
        };
        if let Some(left) = self
            .schedule
            .jobs
            .iter()
            .zip(&self.has_run)
            .find_map(|(job, has_run)| job.target.filter(|_| !has_run))
        {
            return Err(Error::Overlap(left));
        }
        push_comments_from_bars(&mut built);
        Ok(built)
    }

    /// A touched node like `node`, with no children yet.
    pub(super) fn shell(&self, node: &Node<'a>) -> Node<'a> {
        node.with_children(Vec::new())
    }

    /// `item` with the jobs in it done. It may have become nothing, or an at-form several terms.
    pub(super) fn item(
        &mut self,
        item: &'s Item<'a>,
        built: &mut Vec<Item<'a>>,
    ) -> Result<(), Error> {
        let Some(node) = item.as_node().filter(|node| self.schedule.is_edited(node)) else {
            built.push(self.as_is(item));
            return Ok(());
        };
        let mut new = self.shell(node);
        new.children = match node.kind {
            Group => self.group(node)?,
            AtForm => return self.at_form_in_code(node, built),
            AtText | AtComment => self.text(node)?,
            _ => self.sequence(node)?,
        };
        match node.kind {
            NakedList if !new.has_groups() && node.has_groups() => {
                self.orphans
                    .extend(new.children.drain(..).filter(|child| child.kind().is_comment()));
                new.children.push(Item::mark(Semicolon, item.gap()));
                shrub_layout::coat(&mut new);
            }
            _ if new.children.is_empty() => return Ok(()),
            Group | Alternatives
                if new
                    .children
                    .iter()
                    .all(|child| child.kind().is_trivia() || child.kind() == GroupComment) =>
            {
                self.orphans
                    .extend(new.children.into_iter().filter(|child| child.kind().is_comment()));
                return Ok(());
            }
            Group | Splice if !is_hollow(node) && is_hollow(&new) => {
                new.children.iter().for_each(|child| self.collect_from(child));
                return Ok(());
            }
            Block if self.rules.yields_alternatives(node) && !new.has_groups() => {
                self.orphans
                    .extend(new.children.into_iter().filter(|child| child.kind().is_comment()));
                return Ok(());
            }
            Block | Alternative if self.rules.is_proposal() && !self.rules.dissolves(node) => {
                self.rules.keep_whole(&mut new)
            }
            Block | Alternative
                if node.has_groups() && !new.has_groups() && self.rules.has_guillemets() =>
            {
                self.rules.delimit(&mut new)
            }
            Parens | Brackets if must_show_commas(node, self.rules.notation) => new.add_commas(),
            _ => {}
        }
        if self.effort == Effort::IndentAround && node.kind != AtText {
            new.children.iter_mut().for_each(|child| standardize_line(child.gap_mut()));
        }
        built.push(new.into());
        Ok(())
    }

    /// A copy of `item`. What comes from a template is new to the document.
    pub(super) fn as_is(&self, item: &Item<'a>) -> Item<'a> {
        let mut copy = item.clone();
        if self.fills.is_some() {
            each_token(&mut copy, &mut |token| token.origin = None);
        }
        copy
    }

    /// The code of a job, ready to be placed.
    pub(super) fn run(&mut self, job: usize) -> Result<Content<'a>, Error> {
        if self.depth == MOST_NESTED_JOBS {
            return Err(Error::Inexpressible);
        }
        let schedule = self.schedule;
        // A hole is filled anew for each use of its template, even within itself.
        self.running[job] = schedule.jobs[job].target.is_some();
        (self.has_run[job], self.depth) = (true, self.depth + 1);
        let content =
            stacker::maybe_grow(128 << 10, 4 << 20, || self.recipe(&schedule.jobs[job].recipe));
        (self.running[job], self.depth) = (false, self.depth - 1);
        let mut content = content?;
        for item in content.items() {
            item.as_node_mut().into_iter().for_each(Node::touch_all);
            if self.effort >= Effort::IndentNew {
                each_token(item, &mut |token| standardize_line(&mut token.gap));
            }
        }
        Ok(content)
    }

    fn recipe(&mut self, recipe: &Recipe<'s, 'a>) -> Result<Content<'a>, Error> {
        match recipe {
            Recipe::Copy { place, layer } => self.within(None, |this| {
                this.place(place, layer.map_or(Reach::StrictlyInside, Reach::DeeperThan))
            }),
            Recipe::Adopt { place, fills } => {
                self.within(Some(fills.clone()), |this| this.place(place, Reach::All))
            }
            Recipe::Hole(index) => {
                let fills = self.fills.clone().ok_or(Error::Inexpressible)?;
                self.recipe(&fills[*index])
            }
            Recipe::Operator(name) => {
                let kind =
                    self.rules.notation.first_token(name, Space).map_or(Operator, |token| token.0);
                Ok(Content::Terms(vec![Token::new(kind, *name, Gap::SPACE).into()]))
            }
            Recipe::Joined(parts) => {
                parts.iter().try_fold(Content::Terms(Vec::new()), |joined, part| {
                    let next = self.recipe(part)?;
                    self.join(joined, next)
                })
            }
        }
    }

    fn within<T>(
        &mut self,
        fills: Option<Rc<[Recipe<'s, 'a>]>>,
        build: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.fills, fills);
        let built = build(self);
        self.fills = outer;
        built
    }

    fn place(&mut self, place: &Place<'s, 'a>, reach: Reach) -> Result<Content<'a>, Error> {
        let children = &place.parent.children[place.span.clone()];
        let size = children.first().zip(children.last()).map_or(0, |(first, last)| {
            usize::from(last.last().offset) + 1 - usize::from(first.first().offset)
        });
        // Each level of nested copies counts the same text again.
        self.allowance = self
            .allowance
            .checked_sub(size.div_ceil(self.depth.max(1)).max(8))
            .ok_or(Error::Inexpressible)?;
        Ok(match place.level {
            Level::Terms => Content::Terms(self.copied_terms(place, reach)?),
            Level::Groups => Content::Groups(self.copied_entries(place, reach)?),
            Level::Alternatives => Content::Alternatives(self.copied_entries(place, reach)?),
        })
    }

    fn join(&mut self, first: Content<'a>, second: Content<'a>) -> Result<Content<'a>, Error> {
        Ok(match (first, second) {
            (Content::Terms(none), other) if none.is_empty() => other,
            (Content::Terms(mut terms), Content::Terms(mut more)) => {
                more.first_mut()
                    .filter(|term| !matches!(term.kind(), Block | Alternatives))
                    .into_iter()
                    .for_each(|term| *term.gap_mut() = Gap::SPACE);
                terms.extend(more);
                Content::Terms(terms)
            }
            (Content::Alternatives(mut all), more) => {
                all.extend(self.as_alternatives(more));
                Content::Alternatives(all)
            }
            (first, more) => {
                let mut groups = self.as_groups(first);
                groups.extend(self.as_groups(more));
                Content::Groups(groups)
            }
        })
    }

    pub(super) fn as_terms(&mut self, content: Content<'a>) -> Result<Vec<Item<'a>>, Error> {
        match content {
            Content::Terms(terms) => Ok(terms),
            Content::Alternatives(all) => Ok(Entry::run_of_alternatives(all).into_iter().collect()),
            Content::Groups(groups) => {
                let (mut terms, mut has_group) = (Vec::new(), false);
                for piece in groups.into_iter().flat_map(Entry::into_pieces) {
                    match piece {
                        Item::Node(group) if group.kind == Group && !group.is_commented_out() => {
                            if std::mem::replace(&mut has_group, true) {
                                return Err(Error::Inexpressible);
                            }
                            terms.extend(group.children);
                        }
                        comment if comment.kind().is_comment() || comment.kind() == Group => {
                            self.orphans.push(comment)
                        }
                        Item::Node(_) => return Err(Error::Inexpressible),
                        Item::Token(_) => {}
                    }
                }
                Ok(terms)
            }
        }
    }

    pub(super) fn as_groups(&mut self, content: Content<'a>) -> Vec<Entry<'a>> {
        let terms = match content {
            Content::Groups(groups) => return groups,
            Content::Terms(terms) => terms,
            Content::Alternatives(all) => Entry::run_of_alternatives(all).into_iter().collect(),
        };
        (!terms.is_empty()).then(|| Entry::of(Node::new(Group, terms).into())).into_iter().collect()
    }

    pub(super) fn as_alternatives(&mut self, content: Content<'a>) -> Vec<Entry<'a>> {
        let groups = match content {
            Content::Alternatives(all) => return all,
            other => self.as_groups(other),
        };
        if groups.is_empty() {
            return Vec::new();
        }
        let mut children = vec![Item::mark(Bar, Gap::LINE)];
        for (index, mut entry) in groups.into_iter().enumerate() {
            entry.set_gap(if index == 0 { Gap::SPACE } else { Gap::LINE });
            children.extend(entry.into_pieces());
        }
        let mut alternative = Node::new(Alternative, children);
        self.rules.keep_whole(&mut alternative);
        vec![Entry::of(alternative.into())]
    }
}

impl<'a> Content<'a> {
    fn items(&mut self) -> Vec<&mut Item<'a>> {
        match self {
            Content::Terms(terms) => terms.iter_mut().collect(),
            Content::Groups(entries) | Content::Alternatives(entries) => {
                entries.iter_mut().flat_map(|entry| &mut entry.pieces).collect()
            }
        }
    }
}

/// Whether a group or a splice holds no code but what is commented out.
fn is_hollow(node: &Node<'_>) -> bool {
    if node.kind == Splice {
        return !node.has_groups();
    }
    let mut terms = node.children.iter().filter(|child| !child.kind().is_trivia());
    terms.all(|term| {
        term.as_node().is_some_and(|bars| bars.kind == Alternatives && !bars.has_groups())
    })
}

/// Whether each group of `list` has its `,`, in a notation where a new line in its place would mean another thing.
fn must_show_commas(list: &Node<'_>, notation: Notation) -> bool {
    let code = list.children.iter().map(Item::kind).filter(|kind| !kind.is_trivia());
    let has_all = code.clone().zip(code.clone().skip(1)).all(|pair| pair != (Group, Group));
    has_all
        && (notation == Notation::Sapling
            || notation == Notation::Formula && { code }.any(|kind| kind == Comma))
}

fn each_token<'a>(item: &mut Item<'a>, visit: &mut impl FnMut(&mut Token<'a>)) {
    match item {
        Item::Token(token) => visit(token),
        Item::Node(node) => node.each_token(visit),
    }
}
