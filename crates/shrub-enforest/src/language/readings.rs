//! Reads the groups of a tree on demand.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use shrub_group::{Bracket, Group, Term, TermKind};
use shrub_syntax::TextRange;

use super::{Context, Grammar, Reading, Role};

/// The readings of the groups in a lowered tree. To read one group, only those around it are read, each once.
pub struct Readings<'a> {
    grammar: &'a dyn Grammar,
    top: &'a [Group],
    /// Of each of `top`, or empty if they are at the top level.
    standings: &'a [Standing],
    /// By the address of a group's first term.
    known: RefCell<FxHashMap<*const Term, (Standing, Rc<Reading>)>>,
}

/// Where a group stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Standing {
    /// What it is read in.
    pub context: Context,
    /// The bracket that it is directly in, if any, and what that stands as.
    pub bracket: Option<(Bracket, Role)>,
}

impl Standing {
    /// At the top level of a document.
    pub const TOP: Standing = Standing { context: Context::TOP, bracket: None };

    /// In the term at `index` of `terms`, which have `reading`.
    pub fn inside(terms: &[Term], index: usize, reading: &Reading) -> Standing {
        let bracket = match terms[index].kind {
            TermKind::Bracketed(bracket, _) => {
                let phrase = reading.phrase_of(index..index + 1);
                Some((bracket, phrase.map_or(Role::Data, |phrase| phrase.role)))
            }
            _ => None,
        };
        Standing { context: reading.inside(index), bracket }
    }
}

impl<'a> Readings<'a> {
    /// For `top`, which are some or all of the top-level groups of a document, in order.
    pub fn new(grammar: &'a dyn Grammar, top: &'a [Group]) -> Self {
        Readings { grammar, top, standings: &[], known: RefCell::default() }
    }

    /// Says where each of the groups stands, so that they may come from any depth.
    pub fn standing_in(self, standings: &'a [Standing]) -> Self {
        Readings { standings, ..self }
    }

    /// The grammar that it reads by.
    pub fn grammar(&self) -> &'a dyn Grammar {
        self.grammar
    }

    /// Where the group that starts with `terms` stands, and its reading. `None` if it is not in the tree.
    pub fn of(&self, terms: &[Term]) -> Option<(Standing, Rc<Reading>)> {
        let mut all = self.known.borrow_mut();
        if let Some(known) = all.get(&terms.as_ptr()) {
            return Some(known.clone());
        }
        let place = terms.first()?.range?;
        let outermost = index_at(self.top, place, |group| group.range)?;
        let mut standing = self.standings.get(outermost).copied().unwrap_or(Standing::TOP);
        let mut around = &self.top[outermost].terms[..];
        loop {
            let read = || (standing, Rc::new(self.grammar.read(around, standing.context)));
            let known = all.entry(around.as_ptr()).or_insert_with(read);
            if around.as_ptr() == terms.as_ptr() {
                return Some(known.clone());
            }
            let index = index_at(around, place, |term| term.range)?;
            standing = Standing::inside(around, index, &known.1);
            around = match &around[index].kind {
                TermKind::Bracketed(_, groups) | TermKind::Block(groups) => {
                    group_at(groups, place)?
                }
                TermKind::Alternatives(all) => {
                    group_at(&all[index_at(all, place, |one| one.range)?].groups, place)?
                }
                TermKind::Error(terms) => terms,
                _ => return None,
            };
        }
    }
}

fn group_at(groups: &[Group], place: TextRange) -> Option<&[Term]> {
    Some(&groups[index_at(groups, place, |group| group.range)?].terms)
}

/// The index of the last member that starts at or before `place`.
fn index_at<T>(
    members: &[T],
    place: TextRange,
    range: impl Fn(&T) -> Option<TextRange>,
) -> Option<usize> {
    let starts_by = |member: &T| range(member).is_some_and(|range| range.start() <= place.start());
    members.partition_point(starts_by).checked_sub(1)
}
