//! Tells the matcher what the holes of a pattern may take, and whether a match is whole.

use std::ops::Range;

use shrub_enforest::language::{Readings, Role};
use shrub_group::{Atom, Term};

use super::outline::Outline;
use super::phrases::{is_keyword, is_known, is_operand};
use crate::list::List;
use crate::shapes::{Extent, Form, Shape, Shapes};

pub(crate) struct Guide<'t> {
    readings: &'t Readings<'t>,
    /// By the id of each shape.
    takes: Vec<Takes>,
    /// Whether it also matches bindings and annotations. `Posn($x, $y)` does, and `$a || $b` does not.
    is_specific: bool,
    /// Whether it is the head of a form, which matches terms, though a hole between its parts may take a phrase.
    is_head: bool,
}

/// What a shape matches in a language.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Takes {
    /// What it does without one.
    Terms,
    /// A hole beside other terms: a whole phrase.
    Phrase,
    /// A hole that is a whole group: any group but the mark of a repetition.
    Group,
    /// A group that is one hole and is alone in its block: all of the block.
    Block,
}

/// `$a is_a $b` is still meant as an expression in a file that has its own `is_a`, so it must not match any terms there.
fn has_redefined_word(pattern: &Shapes, readings: &Readings<'_>) -> bool {
    let mut words = pattern.top.iter().filter_map(|shape| shape.spelling.as_deref());
    pattern.top.len() > 1 && words.any(|word| readings.grammar().is_redefined(word))
}

impl<'t> Guide<'t> {
    /// `None` if the pattern is one name or is no expression, and so matches only terms.
    pub(crate) fn new(pattern: &Shapes, readings: &'t Readings<'t>) -> Option<Guide<'t>> {
        let outline = Outline::of(pattern, readings.grammar());
        let mut takes = vec![Takes::Terms; pattern.count];
        if let Some(head) = outline.head() {
            let holes =
                head.shapes.iter().filter(|it| matches!(it.form, Form::Hole(_, Extent::One)));
            holes.for_each(|hole| takes[hole.id] = Takes::Phrase);
            return Some(Guide { readings, takes, is_specific: false, is_head: true });
        } else if !outline.is_code() && !has_redefined_word(pattern, readings) {
            return None;
        }
        for group in &outline.groups {
            for (index, shape) in group.shapes.iter().enumerate() {
                takes[shape.id] = match shape.form {
                    Form::Hole(_, Extent::Any) => continue,
                    Form::Hole(..) if group.shapes.len() == 1 => Takes::Group,
                    Form::Hole(..) if group.is_known() && group.role_at(index).is_some() => {
                        Takes::Phrase
                    }
                    _ => continue,
                };
            }
            let blocks = match group.holder {
                Some(block @ Shape { form: Form::Block, .. }) => std::slice::from_ref(block),
                Some(Shape { form: Form::Alternatives, inside, .. }) => inside,
                _ => &[],
            };
            for block in blocks {
                if let [only] = &block.inside[..]
                    && matches!(only.inside[..], [Shape { form: Form::Hole(_, Extent::Rest), .. }])
                {
                    takes[only.id] = Takes::Block;
                }
            }
        }
        Some(Guide { readings, takes, is_specific: outline.is_specific(), is_head: false })
    }

    #[inline]
    pub(crate) fn takes(&self, shape: &Shape) -> Takes {
        self.takes[shape.id]
    }

    /// Where the longest phrase ends that starts at `start` of `list` and ends before `limit`.
    pub(crate) fn phrase_end(&self, list: List<'_>, start: usize, limit: usize) -> Option<usize> {
        let List::Terms(terms) = list else { return None };
        let (_, reading) = self.readings.of(terms)?;
        let longest = reading.longest_within(start..limit - 1).map(|phrase| phrase.terms.end);
        // The `~else` of a case stands where other cases have a phrase.
        let takes_term = self.is_head || start == 0 && is_keyword(&terms[0]);
        longest.or((takes_term && start + 1 < limit).then_some(start + 1))
    }

    /// Whether the members at `matched` are whole phrases, of a kind that the pattern stands for.
    pub(crate) fn is_whole(&self, list: List<'_>, matched: Range<usize>) -> bool {
        match list {
            _ if self.is_head => true,
            List::Terms(terms) => self.is_phrase(terms, matched),
            List::Groups(groups) => groups[matched].iter().all(|group| self.is_code(&group.terms)),
            List::Alternatives(_) => false,
        }
    }

    fn is_code(&self, terms: &[Term]) -> bool {
        let reading = self.readings.of(terms);
        reading.is_some_and(|(_, reading)| {
            reading.whole().is_some_and(|whole| whole.role != Role::Data)
        })
    }

    fn is_phrase(&self, terms: &[Term], matched: Range<usize>) -> bool {
        let Some((_, reading)) = self.readings.of(terms) else { return false };
        reading.phrase_of(matched).filter(|phrase| is_known(phrase)).is_some_and(|phrase| {
            matches!(phrase.role, Role::Expression | Role::Statement)
                || self.is_specific && (is_operand(phrase.role) || phrase.role == Role::Namespace)
        })
    }

    /// Whether `captured` starts with the `...` of the element before it.
    pub(crate) fn splits_repetition(&self, captured: List<'_>) -> bool {
        !self.is_head
            && matches!(captured, List::Groups([first, ..]) if self.is_repetition(List::Terms(&first.terms)))
    }

    /// Whether `group` is the `...` of `[x, ...]`, which is no element.
    pub(crate) fn is_repetition(&self, group: List<'_>) -> bool {
        let List::Terms(terms @ [only]) = group else { return false };
        matches!(only.as_atom(), Some(Atom::Operator(_)))
            && self.readings.of(terms).is_some_and(|(_, reading)| {
                reading.whole().is_some_and(|whole| whole.role == Role::Repetition)
            })
    }
}
