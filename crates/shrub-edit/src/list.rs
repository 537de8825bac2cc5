//! The three kinds of list in a group tree, seen as one.

use shrub_group::{Alternative, Bracket, Group, Term, TermKind};
use shrub_syntax::TextRange;

use crate::origin::Origin;
use crate::target::{Level, Outline, Target};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum List<'t> {
    Terms(&'t [Term]),
    Groups(&'t [Group]),
    Alternatives(&'t [Alternative]),
}

impl<'t> List<'t> {
    pub(crate) fn level(self) -> Level {
        match self {
            List::Terms(_) => Level::Terms,
            List::Groups(_) => Level::Groups,
            List::Alternatives(_) => Level::Alternatives,
        }
    }

    pub(crate) fn len(self) -> usize {
        match self {
            List::Terms(terms) => terms.len(),
            List::Groups(groups) => groups.len(),
            List::Alternatives(all) => all.len(),
        }
    }

    pub(crate) fn slice(self, start: usize, end: usize) -> Self {
        match self {
            List::Terms(terms) => List::Terms(&terms[start..end]),
            List::Groups(groups) => List::Groups(&groups[start..end]),
            List::Alternatives(all) => List::Alternatives(&all[start..end]),
        }
    }

    /// Whether both are the same part of a tree, and not just equal.
    pub(crate) fn is(self, other: List<'_>) -> bool {
        match (self, other) {
            (List::Terms(own), List::Terms(other)) => own.as_ptr() == other.as_ptr(),
            (List::Groups(own), List::Groups(other)) => own.as_ptr() == other.as_ptr(),
            (List::Alternatives(own), List::Alternatives(other)) => own.as_ptr() == other.as_ptr(),
            _ => false,
        }
    }

    /// The list inside the member at `index`, unless that is an atom.
    #[inline]
    pub(crate) fn inside(self, index: usize) -> Option<List<'t>> {
        match self {
            List::Terms(terms) => match &terms[index].kind {
                TermKind::Bracketed(_, groups) | TermKind::Block(groups) => {
                    Some(List::Groups(groups))
                }
                TermKind::Alternatives(all) => Some(List::Alternatives(all)),
                TermKind::Error(terms) => Some(List::Terms(terms)),
                _ => None,
            },
            List::Groups(groups) => Some(List::Terms(&groups[index].terms)),
            List::Alternatives(all) => Some(List::Groups(&all[index].groups)),
        }
    }

    pub(crate) fn range_of(self, index: usize) -> Option<TextRange> {
        match self {
            List::Terms(terms) => terms[index].range,
            List::Groups(groups) => groups[index].range,
            List::Alternatives(all) => all[index].range,
        }
    }

    /// Terms become one group, and so do alternatives.
    pub(crate) fn to_groups(self) -> Vec<Group> {
        match self {
            List::Terms(terms) => vec![Group::new(terms.iter().cloned())],
            List::Groups(groups) => groups.to_vec(),
            List::Alternatives(all) => vec![Group::new([Term::alternatives(all.iter().cloned())])],
        }
    }

    /// All of the list, unless it is empty.
    pub(crate) fn target(self) -> Option<Target> {
        let last = self.range_of(self.len().checked_sub(1)?)?;
        let outline = match self {
            List::Terms([Term { kind: TermKind::Block(_), .. }]) => Outline::Block,
            List::Terms([Term { kind: TermKind::Bracketed(Bracket::Brackets, _), .. }]) => {
                Outline::Brackets
            }
            List::Terms([_]) => Outline::OtherTerm,
            _ => Outline::Run,
        };
        Some(Target {
            range: self.range_of(0)?.cover(last),
            level: self.level(),
            outline,
            origin: Origin::Implied,
        })
    }
}

/// A part of a list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span<'t> {
    pub(crate) list: List<'t>,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl<'t> Span<'t> {
    pub(crate) fn all(list: List<'t>) -> Self {
        Span { list, start: 0, end: list.len() }
    }

    pub(crate) fn members(self) -> List<'t> {
        self.list.slice(self.start, self.end)
    }

    pub(crate) fn target(self) -> Option<Target> {
        self.members().target()
    }

    /// If it is one group, the terms of that.
    pub(crate) fn as_terms(self) -> Span<'t> {
        match self.members() {
            List::Groups([only]) => Span::all(List::Terms(&only.terms)),
            _ => self,
        }
    }

    /// The members that `target` stands for, among these or further in.
    pub(crate) fn find(self, target: Target) -> Option<Span<'t>> {
        let range = |at: usize| self.list.range_of(at).unwrap_or_default();
        let is_run = |run: &Span<'_>| {
            run.target().is_some_and(|run| Target { origin: target.origin, ..run } == target)
        };
        let first = (self.start..self.end).find(|&at| range(at).start() == target.range.start());
        let run = first.and_then(|start| {
            let last = (start..self.end).rfind(|&at| range(at).end() == target.range.end())?;
            Some(Span { start, end: last + 1, ..self }).filter(is_run)
        });
        run.or_else(|| {
            let holders =
                (self.start..self.end).filter(|&at| range(at).contains_range(target.range));
            let mut lists = holders.filter_map(|at| self.list.inside(at));
            lists.find_map(|inner| Span::all(inner).find(target))
        })
    }
}
