//! Which edits act on the children of each node, and in what order.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use shrub_layout::{Draft, Node};
use shrub_syntax::Document;
use shrub_syntax::SyntaxKind::{AtSplice, AtText, Group};

use super::child_span::ChildSpan;
use super::sources::OtherDrafts;
use crate::code::{Code, Form, Lines};
use crate::edit::{Action, Change, Edit, GapFrom};
use crate::error::Error;
use crate::locate::Site;
use crate::shapes::{Filling, Parsed, Slot};
use crate::target::{Level, Target};

/// Why the change with an index is left out.
#[derive(Clone)]
pub(super) struct Refused {
    pub(super) change: usize,
    pub(super) error: Error,
    pub(super) reason: Option<&'static str>,
}

/// Code whose sources have been found.
pub(super) enum Recipe<'s, 'a> {
    Copy {
        place: ChildSpan<'s, 'a>,
        layer: Option<u32>,
    },
    /// From a template or another document. `fills` are for its holes.
    Adopt {
        place: ChildSpan<'s, 'a>,
        fills: Rc<[Recipe<'s, 'a>]>,
    },
    /// The code for the slot with this index, in the template being built.
    Hole(usize),
    /// An operator that a template had to escape.
    Operator(&'a str),
    Joined(Vec<Recipe<'s, 'a>>),
    Repeated(Level, Lines, Vec<Recipe<'s, 'a>>),
}

/// An edit, or the filling of a hole, at its place.
pub(super) struct Job<'s, 'a> {
    pub(super) span: Range<usize>,
    pub(super) action: Action,
    pub(super) recipe: Recipe<'s, 'a>,
    pub(super) layer: u32,
    /// That of its [place](ChildSpan::depth).
    pub(super) depth: isize,
    /// The change that it is part of, with its index. A hole is part of none, and may be filled any
    /// number of times.
    pub(super) change: Option<(usize, &'a Change)>,
}

/// What is done to the children of one node. Both lists are of jobs, by where they start.
#[derive(Default)]
struct Agenda {
    replacements: Vec<usize>,
    insertions: Vec<usize>,
    /// The children that are copied, whose comments therefore travel, and the layer that copies them.
    copies: Vec<(Range<usize>, u32)>,
}

pub(super) struct Schedule<'s, 'a> {
    pub(super) jobs: Vec<Job<'s, 'a>>,
    /// The changes that have no place.
    pub(super) refused: Vec<Refused>,
    agendas: HashMap<*const Node<'a>, Agenda>,
    /// The nodes that have a job somewhere in them.
    edited: HashSet<*const Node<'a>>,
    document: &'a Document,
    draft: &'s Draft<'a>,
    run_depth: usize,
    others: &'s OtherDrafts<'a>,
}

/// One thing to do, in going through some children.
pub(super) enum Task {
    Keep(usize),
    Job(usize),
}

/// Which of a node's own jobs apply in going through its children.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    All,
    StrictlyInside,
    DeeperThan(u32),
}

impl<'s, 'a> Schedule<'s, 'a> {
    pub(super) fn new(
        document: &'a Document,
        draft: &'s Draft<'a>,
        run_depth: usize,
        others: &'s OtherDrafts<'a>,
        changes: impl Iterator<Item = (usize, &'a Change)>,
    ) -> Self {
        let (jobs, refused, agendas, edited) = Default::default();
        let mut schedule =
            Schedule { jobs, refused, agendas, edited, document, draft, run_depth, others };
        for (index, change) in changes {
            let mut edits = change.edits.iter();
            if let Err(error) = edits.try_for_each(|edit| schedule.add_edit(edit, (index, change)))
            {
                schedule.refused.push(Refused { change: index, error, reason: None });
            }
        }
        let jobs = &schedule.jobs;
        for agenda in schedule.agendas.values_mut() {
            agenda.replacements.sort_by_key(|&job| {
                (jobs[job].span.start, Reverse(jobs[job].span.end), jobs[job].layer)
            });
            agenda.insertions.sort_by_key(|&job| jobs[job].span.start);
            agenda.copies.sort_by_key(|(span, _)| (span.start, span.end));
        }
        schedule
    }

    fn add_edit(&mut self, edit: &'a Edit, change: (usize, &'a Change)) -> Result<(), Error> {
        let recipe = self.recipe(&edit.code)?;
        let place = self.place_of(edit, &recipe).ok_or(Error::NotSyntax(edit.target.range))?;
        let Range { start, end } = place.span;
        let (action, span) = match edit.action {
            Action::InsertBefore | Action::Prefix | Action::Respace(_) | Action::AddArguments => {
                (edit.action, start..start + 1)
            }
            Action::InsertAfter(_) => (edit.action, end - 1..end),
            Action::Append => (Action::InsertAfter(GapFrom::Document), start..end),
            // Between two escapes there is text, which is no term.
            Action::Replace(..) if place.parent.kind == AtText && end - start > 1 => {
                return Err(Error::NotSyntax(edit.target.range));
            }
            Action::Replace(..) => (edit.action, start..end),
        };
        self.add(
            &place,
            Job {
                span,
                depth: place.depth(),
                action,
                recipe,
                layer: change.1.layer,
                change: Some(change),
            },
        );
        Ok(())
    }

    fn place_of(&self, edit: &Edit, recipe: &Recipe<'s, 'a>) -> Option<ChildSpan<'s, 'a>> {
        if edit.target == Target::DOCUMENT {
            return ChildSpan::end_of(&self.draft.root, Vec::new());
        }
        // Several groups can stand for terms that are a whole group.
        let may_be_group = edit.action != Action::Append && recipe.count_groups() > 1;
        let as_group = edit.target.as_group().filter(|_| may_be_group);
        let mut site = as_group
            .into_iter()
            .chain([edit.target])
            .find_map(|target| Site::of(self.document, target))?;
        if let Action::InsertAfter(_) = edit.action {
            site = site.at_form_that_it_ends().unwrap_or(site);
        }
        let place = ChildSpan::of(&site, &self.draft.root, self.run_depth)?;
        if edit.action == Action::Append {
            place.end_of_content(self.draft.rules())
        } else {
            Some(place)
        }
    }

    fn add(&mut self, place: &ChildSpan<'s, 'a>, job: Job<'s, 'a>) {
        self.edited.extend(place.path.iter().map(|&node| std::ptr::from_ref(node)));
        let agenda = self.agendas.entry(place.parent).or_default();
        match job.action {
            Action::Replace(..) => agenda.replacements.push(self.jobs.len()),
            _ => agenda.insertions.push(self.jobs.len()),
        }
        self.jobs.push(job);
    }

    fn place_in_other(
        &self,
        document: &Document,
        target: Target,
    ) -> Result<ChildSpan<'s, 'a>, Error> {
        let site = Site::of(document, target).filter(Site::can_be_copied);
        let place = site.and_then(|site| ChildSpan::of(&site, self.others.root_of(document), 0));
        place.ok_or(Error::NotSyntax(target.range))
    }

    fn recipe(&mut self, code: &'a Code) -> Result<Recipe<'s, 'a>, Error> {
        Ok(match &code.0 {
            &Form::Copy { target, layer } => {
                let site = Site::of(self.document, target).filter(Site::can_be_copied);
                let place =
                    site.and_then(|site| ChildSpan::of(&site, &self.draft.root, self.run_depth));
                let place = place.ok_or(Error::NotSyntax(target.range))?;
                self.agendas
                    .entry(place.parent)
                    .or_default()
                    .copies
                    .push((place.span.clone(), layer.unwrap_or(0)));
                Recipe::Copy { place, layer }
            }
            Form::Foreign(document, target) => {
                Recipe::Adopt { place: self.place_in_other(document, *target)?, fills: [].into() }
            }
            Form::Filled { template, part, fills } => {
                let (document, frame) = (&template.fragment.document, template.fragment.frame);
                let root = self.others.root_of(document);
                if !self.is_edited(root) {
                    self.add_holes(template)?;
                }
                let place = match *part {
                    Some(part) => self.place_in_other(document, part)?,
                    None => ChildSpan::content(root, frame),
                };
                // Only the code that this part has holes for is copied, which matters to its comments.
                let fills = fills.iter().zip(&template.shapes.slots).map(|(fill, slot)| {
                    if slot.is_in(*part) {
                        self.recipe(fill)
                    } else {
                        Ok(Recipe::Joined(Vec::new()))
                    }
                });
                Recipe::Adopt { place, fills: fills.collect::<Result<_, _>>()? }
            }
            Form::Joined(parts) => Recipe::Joined(
                parts.iter().map(|part| self.recipe(part)).collect::<Result<_, _>>()?,
            ),
            Form::Repeated(level, lines, parts) => Recipe::Repeated(
                *level,
                *lines,
                parts.iter().map(|part| self.recipe(part)).collect::<Result<_, _>>()?,
            ),
            Form::Text(_) | Form::Tree(_) | Form::Invalid(_) => {
                unreachable!("the editor parses code as it records it")
            }
        })
    }

    fn add_holes(&mut self, template: &'a Parsed) -> Result<(), Error> {
        let fragment = &template.fragment;
        for (index, Slot { target, filling, .. }) in template.shapes.slots.iter().enumerate() {
            let is_all = matches!(&fragment.groups[..], [only] if only.range == Some(target.range));
            let (recipe, as_group) = match filling {
                // A hole that is a whole group takes groups, with their comments.
                Filling::Hole(_) => (Recipe::Hole(index), target.as_group().filter(|_| !is_all)),
                Filling::Operator(name) => (Recipe::Operator(name), None),
                _ => (Recipe::Hole(index), None),
            };
            let as_group =
                as_group.and_then(|group| self.place_in_other(&fragment.document, group).ok());
            let place = match as_group.filter(|place| place.parent.kind != AtSplice) {
                Some(place) => place,
                None => self.place_in_other(&fragment.document, *target)?,
            };
            let span = place.span.clone();
            self.add(
                &place,
                Job {
                    span,
                    depth: place.depth(),
                    action: Action::REPLACE,
                    recipe,
                    layer: 0,
                    change: None,
                },
            );
        }
        Ok(())
    }

    pub(super) fn is_edited(&self, node: &Node<'a>) -> bool {
        self.edited.contains(&std::ptr::from_ref(node))
    }

    /// The end of the longest copy by `layer` or a deeper one that starts `span` of `parent`.
    pub(super) fn copy_at(
        &self,
        parent: &Node<'a>,
        span: Range<usize>,
        layer: u32,
    ) -> Option<usize> {
        let copies = &self.agendas.get(&std::ptr::from_ref(parent))?.copies;
        let end =
            copies.partition_point(|(copy, _)| (copy.start, copy.end) <= (span.start, span.end));
        let mut here = copies[..end].iter().rev().take_while(|(copy, _)| copy.start == span.start);
        here.find(|(_, own)| *own >= layer).map(|(copy, _)| copy.end)
    }

    /// What to do for the children `span` of `parent`, leaving out the jobs that are `running`.
    pub(super) fn tasks(
        &self,
        parent: &Node<'a>,
        span: Range<usize>,
        reach: Reach,
        running: &[bool],
    ) -> Vec<Task> {
        let Some(agenda) = self.agendas.get(&std::ptr::from_ref(parent)) else {
            return span.map(Task::Keep).collect();
        };
        let starting_at = |list: &'_ [usize], index: usize| -> Vec<usize> {
            let from = list.partition_point(|&job| self.jobs[job].span.start < index);
            let here =
                list[from..].iter().copied().take_while(|&job| self.jobs[job].span.start == index);
            here.filter(|&job| !running[job] && self.jobs[job].applies_in(&span, reach)).collect()
        };
        let (mut tasks, mut index) = (Vec::with_capacity(span.len()), span.start);
        loop {
            // The first member of a list has no neighbour to go beside.
            let (alone, beside): (Vec<_>, Vec<_>) = starting_at(&agenda.insertions, index)
                .into_iter()
                .partition(|&job| self.jobs[job].span.is_empty());
            tasks.extend(alone.into_iter().map(Task::Job));
            if index == span.end {
                return tasks;
            }
            let replacement = starting_at(&agenda.replacements, index).first().copied();
            let (end, layer) = replacement.map_or((index + 1, u32::MAX), |job| {
                (self.jobs[job].span.end, self.jobs[job].layer)
            });
            // Those of deeper matches come with the copies that the replacement makes.
            let is_outside =
                |job: &usize| self.jobs[*job].layer <= layer && !self.jobs[*job].span.is_empty();
            let is_before = |job: &usize| self.jobs[*job].action.is_before();
            tasks.extend(beside.into_iter().filter(is_outside).filter(is_before).map(Task::Job));
            tasks.push(replacement.map_or(Task::Keep(index), Task::Job));
            let after = starting_at(&agenda.insertions, end - 1).into_iter().filter(is_outside);
            tasks.extend(after.filter(|job| !is_before(job)).map(Task::Job));
            index = end;
        }
    }
}

impl Job<'_, '_> {
    /// Whether it is an edit whose code is a template with slots.
    pub(super) fn has_captures(&self) -> bool {
        self.change.is_some()
            && matches!(&self.recipe, Recipe::Adopt { fills, .. } if !fills.is_empty())
    }

    fn applies_in(&self, span: &Range<usize>, reach: Reach) -> bool {
        let is_at_edge = match self.action {
            Action::Replace(..) => self.span == *span,
            action if action.is_before() => self.span.start == span.start,
            _ => self.span.end == span.end,
        };
        self.span.end <= span.end
            && match reach {
                Reach::All => true,
                Reach::StrictlyInside => !is_at_edge,
                Reach::DeeperThan(outer) => self.layer > outer,
            }
    }
}

impl Recipe<'_, '_> {
    /// Up to two for each part.
    fn count_groups(&self) -> usize {
        match self {
            Recipe::Copy { place, .. } | Recipe::Adopt { place, .. }
                if place.level == Level::Groups =>
            {
                place.children().iter().filter(|child| child.kind() == Group).take(2).count()
            }
            Recipe::Joined(parts) => parts.iter().map(Recipe::count_groups).sum(),
            Recipe::Repeated(Level::Groups, _, parts) => parts.len(),
            _ => 0,
        }
    }
}
