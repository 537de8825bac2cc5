//! Which edits act on the children of each node, and in what order.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use shrub_layout::Node;
use shrub_syntax::SyntaxKind::{Alternatives, Group, NakedList, Root};
use shrub_syntax::TextRange;

use super::locate::{Place, end_of, end_of_list, locate};
use super::sources::Sources;
use crate::code::Form;
use crate::editor::{Action, Edit, Spacing};
use crate::fragment::Frame;
use crate::pattern::Filling;
use crate::target::Level;
use crate::{Code, Error, Target, Template};

/// Code whose sources have been found.
pub(super) enum Recipe<'s, 'a> {
    Copy {
        place: Place<'s, 'a>,
        layer: Option<u32>,
    },
    /// From a template or another document. `fills` are for its holes.
    Adopt {
        place: Place<'s, 'a>,
        fills: Rc<[Recipe<'s, 'a>]>,
    },
    /// The code for the hole with this index, in the template being built.
    Hole(usize),
    /// An operator that a template had to escape.
    Operator(&'a str),
    Joined(Vec<Recipe<'s, 'a>>),
}

pub(super) struct Job<'s, 'a> {
    pub(super) span: Range<usize>,
    pub(super) action: Action,
    pub(super) recipe: Recipe<'s, 'a>,
    pub(super) layer: u32,
    /// The range that was asked for. `None` for a hole, which may be filled any number of times.
    pub(super) target: Option<TextRange>,
}

/// What is done to the children of one node. Both lists are of jobs, by where they start.
#[derive(Default)]
struct Agenda {
    replacements: Vec<usize>,
    insertions: Vec<usize>,
    /// The children that are copied, whose comments therefore travel.
    copies: Vec<Range<usize>>,
}

pub(super) struct Schedule<'s, 'a> {
    pub(super) jobs: Vec<Job<'s, 'a>>,
    agendas: HashMap<*const Node<'a>, Agenda>,
    /// The nodes that have a job somewhere in them.
    edited: HashSet<*const Node<'a>>,
    sources: &'s Sources<'a>,
}

/// One thing to do, in going through some children.
pub(super) enum Step {
    Keep(usize),
    Run(usize),
}

/// Which of a node's own jobs apply in going through its children.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    All,
    StrictlyInside,
    DeeperThan(u32),
}

impl<'s, 'a> Schedule<'s, 'a> {
    pub(super) fn new(sources: &'s Sources<'a>, edits: &'a [Edit]) -> Result<Self, Error> {
        let mut schedule =
            Schedule { jobs: Vec::new(), agendas: HashMap::new(), edited: HashSet::new(), sources };
        for edit in edits {
            schedule.add_edit(edit)?;
        }
        let jobs = &schedule.jobs;
        for agenda in schedule.agendas.values_mut() {
            agenda.replacements.sort_by_key(|&job| {
                (jobs[job].span.start, Reverse(jobs[job].span.end), jobs[job].layer)
            });
            agenda.insertions.sort_by_key(|&job| jobs[job].span.start);
            agenda.copies.sort_by_key(|span| (span.start, span.end));
        }
        Ok(schedule)
    }

    fn add_edit(&mut self, edit: &'a Edit) -> Result<(), Error> {
        let (document, recipe) = (self.sources.document(), self.recipe(&edit.code)?);
        let mut find = |target| locate(&document.root, target, |node| _ = self.edited.insert(node));
        // Several groups can stand for terms that are a whole group.
        let as_group = Some(Target { level: Level::Groups, ..edit.target }).filter(|_| {
            edit.target.level == Level::Terms
                && edit.action != Action::Append
                && count_groups(&recipe) > 1
        });
        let place = match edit.action {
            Action::Append if edit.target == Target::DOCUMENT => {
                self.edited.insert(&document.root);
                end_of_list(&document.root)
            }
            Action::Append => find(edit.target).and_then(|place| {
                end_of(&place, document.rules, |node| _ = self.edited.insert(node))
            }),
            _ => as_group.and_then(&mut find).or_else(|| find(edit.target)),
        };
        let Place { parent, span, .. } = place.ok_or(Error::NotSyntax(edit.target.range))?;
        let (action, span) = match edit.action {
            Action::InsertBefore => (edit.action, span.start..span.start + 1),
            Action::InsertAfter(_) => (edit.action, span.end - 1..span.end),
            Action::Append => (Action::InsertAfter(Spacing::Document), span),
            Action::Replace(..) => (edit.action, span),
        };
        self.add(
            parent,
            Job { span, action, recipe, layer: edit.layer, target: Some(edit.target.range) },
        );
        Ok(())
    }

    fn add(&mut self, parent: &Node<'a>, job: Job<'s, 'a>) {
        let agenda = self.agendas.entry(parent).or_default();
        if matches!(job.action, Action::Replace(..)) {
            &mut agenda.replacements
        } else {
            &mut agenda.insertions
        }
        .push(self.jobs.len());
        self.jobs.push(job);
    }

    fn recipe(&mut self, code: &'a Code) -> Result<Recipe<'s, 'a>, Error> {
        let find = |root, target: Target| {
            locate(root, target, |_| {}).ok_or(Error::NotSyntax(target.range))
        };
        Ok(match &code.0 {
            &Form::Copy { target, layer } => {
                let place = find(&self.sources.document().root, target)?;
                self.agendas.entry(place.parent).or_default().copies.push(place.span.clone());
                Recipe::Copy { place, layer }
            }
            Form::Foreign(document, target) => Recipe::Adopt {
                place: find(&self.sources.other(document).root, *target)?,
                fills: [].into(),
            },
            Form::Filled { template, part, fills } => {
                let root = &self.sources.other(&template.0.fragment.document).root;
                if !template.0.shapes.fillings.is_empty()
                    && !self.edited.contains(&std::ptr::from_ref(root))
                {
                    self.add_holes(template, root)?;
                }
                let place = part.map_or_else(
                    || Ok(content(root, template.0.fragment.frame)),
                    |part| find(root, part),
                )?;
                // Only the code that this part has holes for is copied, which matters to its comments.
                let is_used = |index| {
                    template.0.shapes.fillings.iter().any(|(hole, filling)| {
                        *filling == Filling::Hole(index)
                            && part.is_none_or(|part| part.range.contains_range(hole.range))
                    })
                };
                let fills = fills.iter().enumerate().map(|(index, fill)| {
                    if is_used(index) { self.recipe(fill) } else { Ok(Recipe::Joined(Vec::new())) }
                });
                Recipe::Adopt { place, fills: fills.collect::<Result<_, _>>()? }
            }
            Form::Joined(parts) => Recipe::Joined(
                parts.iter().map(|part| self.recipe(part)).collect::<Result<_, _>>()?,
            ),
            Form::Text(_) | Form::Tree(_) => {
                unreachable!("the editor parses code as it records it")
            }
        })
    }

    fn add_holes(&mut self, template: &'a Template, root: &'s Node<'a>) -> Result<(), Error> {
        for (target, filling) in &template.0.shapes.fillings {
            let mut find = |target| locate(root, target, |node| _ = self.edited.insert(node));
            let (recipe, as_group) = match filling {
                // A hole that is a whole group takes groups, with their comments.
                Filling::Hole(index) => (
                    Recipe::Hole(*index),
                    Some(Target { level: Level::Groups, ..*target })
                        .filter(|_| target.level == Level::Terms),
                ),
                Filling::Operator(name) => (Recipe::Operator(name), None),
            };
            let is_whole = template.0.fragment.groups.first().and_then(|group| group.range)
                == Some(target.range)
                && template.0.fragment.groups.len() == 1;
            let place = as_group
                .filter(|_| !is_whole)
                .and_then(&mut find)
                .filter(|place| place.parent.kind != shrub_syntax::SyntaxKind::AtSplice);
            let Place { parent, span, .. } =
                place.or_else(|| find(*target)).ok_or(Error::Inexpressible)?;
            self.add(parent, Job { span, action: Action::REPLACE, recipe, layer: 0, target: None });
        }
        Ok(())
    }

    pub(super) fn is_edited(&self, node: &Node<'a>) -> bool {
        self.edited.contains(&std::ptr::from_ref(node))
    }

    /// The end of the copied run that starts at the child `index` of `parent` and ends by `limit`.
    pub(super) fn copy_at(&self, parent: &Node<'a>, index: usize, limit: usize) -> Option<usize> {
        let copies = &self.agendas.get(&std::ptr::from_ref(parent))?.copies;
        let candidates =
            &copies[..copies.partition_point(|span| (span.start, span.end) <= (index, limit))];
        candidates.last().filter(|span| span.start == index).map(|span| span.end)
    }

    /// What to do for the children `span` of `parent`, leaving out the jobs that are `running`.
    pub(super) fn steps(
        &self,
        parent: &Node<'a>,
        span: Range<usize>,
        reach: Reach,
        running: &[bool],
    ) -> Vec<Step> {
        let Some(agenda) = self.agendas.get(&std::ptr::from_ref(parent)) else {
            return span.map(Step::Keep).collect();
        };
        let starting_at = |list: &'_ [usize], index: usize| -> Vec<usize> {
            let from = list.partition_point(|&job| self.jobs[job].span.start < index);
            let applies = |&job: &usize| {
                let Job { span: own, action, layer, .. } = &self.jobs[job];
                let is_at_edge = match action {
                    Action::Replace(..) => *own == span,
                    Action::InsertBefore => own.start == span.start,
                    _ => own.end == span.end,
                };
                !running[job]
                    && own.end <= span.end
                    && match reach {
                        Reach::All => true,
                        Reach::StrictlyInside => !is_at_edge,
                        Reach::DeeperThan(outer) => *layer > outer,
                    }
            };
            list[from..]
                .iter()
                .copied()
                .take_while(|&job| self.jobs[job].span.start == index)
                .filter(applies)
                .collect()
        };
        let (mut steps, mut index) = (Vec::with_capacity(span.len()), span.start);
        while index <= span.end {
            let here = starting_at(&agenda.insertions, index);
            steps.extend(
                here.iter()
                    .filter(|&&job| self.jobs[job].span.is_empty())
                    .map(|&job| Step::Run(job)),
            );
            if index == span.end {
                break;
            }
            let replacement = starting_at(&agenda.replacements, index).first().copied();
            let (end, layer) = replacement.map_or((index + 1, u32::MAX), |job| {
                (self.jobs[job].span.end, self.jobs[job].layer)
            });
            let beside = |jobs: Vec<usize>, is_before: bool| {
                let applies = move |job: &Job<'_, '_>| {
                    job.layer <= layer
                        && !job.span.is_empty()
                        && (job.action == Action::InsertBefore) == is_before
                };
                jobs.into_iter().filter(move |&job| applies(&self.jobs[job])).map(Step::Run)
            };
            steps.extend(beside(here, true));
            steps.push(replacement.map_or(Step::Keep(index), Step::Run));
            steps.extend(beside(starting_at(&agenda.insertions, end - 1), false));
            index = end;
        }
        steps
    }
}

/// All that a fragment holds, without its frame.
fn content<'s, 'a>(root: &'s Node<'a>, frame: Frame) -> Place<'s, 'a> {
    let term = root.nodes().next().and_then(|group| group.nodes().next());
    let parent = term.filter(|_| frame != Frame::None).unwrap_or(root);
    let span = match parent.kind {
        Root => 0..parent.children.len() - 1,
        Alternatives | NakedList => 0..parent.children.len(),
        _ => 1..parent.children.len() - 1,
    };
    Place {
        parent,
        span,
        level: if parent.kind == Alternatives { Level::Alternatives } else { Level::Groups },
    }
}

fn count_groups(recipe: &Recipe<'_, '_>) -> usize {
    match recipe {
        Recipe::Copy { place, .. } | Recipe::Adopt { place, .. } => place.parent.children
            [place.span.clone()]
        .iter()
        .filter(|child| child.kind() == Group)
        .take(2)
        .count(),
        Recipe::Joined(parts) => parts.iter().map(count_groups).sum(),
        _ => 0,
    }
}
