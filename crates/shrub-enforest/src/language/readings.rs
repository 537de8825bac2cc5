//! Reads the groups of a tree on demand.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use shrub_group::{Group, Term, TermKind};
use shrub_syntax::TextRange;

use super::{Context, Grammar, Reading};

/// The readings of the groups in a lowered tree. To read one group, only those around it are read, each once.
pub struct Readings<'a> {
    grammar: &'a dyn Grammar,
    top: &'a [Group],
    /// Of each of `top`, or empty if they are at the top level.
    contexts: &'a [Context],
    /// By the address of a group's first term.
    known: RefCell<FxHashMap<*const Term, Known<'a>>>,
}

#[derive(Clone)]
struct Known<'a> {
    context: Context,
    reading: Rc<Reading>,
    holder: Option<(&'a [Term], usize)>,
}

impl<'a> Readings<'a> {
    /// For `top`, which are some or all of the top-level groups of a document, in order.
    pub fn new(grammar: &'a dyn Grammar, top: &'a [Group]) -> Self {
        Readings { grammar, top, contexts: &[], known: RefCell::default() }
    }

    /// Says where each of the groups stands, so that they may come from any depth.
    pub fn standing_in(self, contexts: &'a [Context]) -> Self {
        Readings { contexts, ..self }
    }

    /// The grammar that it reads by.
    pub fn grammar(&self) -> &'a dyn Grammar {
        self.grammar
    }

    /// Where the group that starts with `terms` stands, and its reading. `None` if it is not in the tree.
    pub fn of(&self, terms: &[Term]) -> Option<(Context, Rc<Reading>)> {
        self.find(terms).map(|known| (known.context, known.reading))
    }

    /// The group around the one that starts with `terms`, and the index of its term that holds it.
    pub fn holder_of(&self, terms: &[Term]) -> Option<(&'a [Term], usize)> {
        self.find(terms)?.holder
    }

    fn find(&self, terms: &[Term]) -> Option<Known<'a>> {
        let mut all = self.known.borrow_mut();
        if let Some(known) = all.get(&terms.as_ptr()) {
            return Some(known.clone());
        }
        let place = terms.first()?.range?;
        let outermost = index_at(self.top, place, |group| group.range)?;
        let mut context = self.contexts.get(outermost).copied().unwrap_or(Context::TOP);
        let (mut around, mut holder) = (&self.top[outermost].terms[..], None);
        loop {
            let read =
                || Known { context, reading: Rc::new(self.grammar.read(around, context)), holder };
            let known = all.entry(around.as_ptr()).or_insert_with(read);
            if around.as_ptr() == terms.as_ptr() {
                return Some(known.clone());
            }
            let index = index_at(around, place, |term| term.range)?;
            (context, holder) = (known.reading.inside(index), Some((around, index)));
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
