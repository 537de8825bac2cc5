//! Reads the groups of a tree on demand.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use shrub_group::{Group, Term, TermKind};
use shrub_syntax::TextRange;

use super::{Context, Grammar, Reading};

/// The readings of the groups in a lowered tree. To read one group, only those around it are read, each once.
pub struct Readings<'a> {
    grammar: &'a dyn Grammar,
    top: &'a [Group],
    /// By the address of a group's first term.
    known: RefCell<HashMap<*const Term, (Context, Rc<Reading>)>>,
}

impl<'a> Readings<'a> {
    /// For `top`, which are some or all of the top-level groups of a document, in order.
    pub fn new(grammar: &'a dyn Grammar, top: &'a [Group]) -> Self {
        Readings { grammar, top, known: RefCell::default() }
    }

    /// Where the group that has `terms` stands, and its reading. `None` if it is not in the tree.
    pub fn of(&self, terms: &[Term]) -> Option<(Context, Rc<Reading>)> {
        if let Some(known) = self.known.borrow().get(&terms.as_ptr()) {
            return Some(known.clone());
        }
        let place = terms.first()?.range?;
        let (mut around, mut context) = (group_at(self.top, place)?, Context::TOP);
        loop {
            let reading = self.read(around, context);
            if around.as_ptr() == terms.as_ptr() {
                return Some((context, reading));
            }
            let index = index_at(around, place, |term| term.range)?;
            context = reading.inside(index);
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

    fn read(&self, terms: &[Term], context: Context) -> Rc<Reading> {
        let mut known = self.known.borrow_mut();
        let read = || (context, Rc::new(self.grammar.read(terms, context)));
        known.entry(terms.as_ptr()).or_insert_with(read).1.clone()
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
