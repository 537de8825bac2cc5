//! The S-expression of a tree, as its notation defines it. It is one line, and Racket can read it.

mod bangra;
mod read;
mod sapling;

use std::borrow::Borrow;
use std::fmt::{self, Display, Formatter};
use std::io;

use shrub_syntax::{Document, Family, Notation};

pub use self::read::{Content, Sexp, SexpError};
use crate::lower::top_groups;
use crate::{Atom, Group, Term, TermKind, Tree};

/// What differs between the notations' S-expressions.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// Operators are tagged `op`, and strings are values.
    Today,
    /// Operators are plain symbols, and a string is its spelling.
    Proposal,
}

impl Display for Tree {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        tree(f, self.notation, &self.groups)
    }
}

/// Writes the S-expression of the group tree of `document`, without holding all of that tree in memory.
pub fn write_sexp(document: &Document, mut output: impl io::Write) -> io::Result<()> {
    write!(output, "{}", fmt::from_fn(|f| tree(f, document.notation(), top_groups(document))))
}

fn tree(
    f: &mut Formatter<'_>,
    notation: Notation,
    groups: impl IntoIterator<Item: Borrow<Group>>,
) -> fmt::Result {
    let (root, style) = match notation.family() {
        Family::Today | Family::Tuplex | Family::Formula => ("multi", Style::Today),
        Family::Proposal => ("top", Style::Proposal),
        Family::Text => ("brackets", Style::Today),
        Family::Sapling => return sapling::tree(f, groups),
        Family::Bangra => return bangra::tree(f, groups),
    };
    list(f, root, groups, |f, group| style.terms(f, "group", &group.borrow().terms))
}

/// A group alone displays as in today's shrubbery.
impl Display for Group {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Style::Today.terms(f, "group", &self.terms)
    }
}

/// A term alone displays as in today's shrubbery.
impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Style::Today.term(f, self)
    }
}

fn list<T>(
    f: &mut Formatter<'_>,
    tag: &str,
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    f.write_str("(")?;
    f.write_str(tag)?;
    for item in items {
        f.write_str(" ")?;
        write(f, item)?;
    }
    f.write_str(")")
}

impl Style {
    fn groups(self, f: &mut Formatter<'_>, tag: &str, groups: &[Group]) -> fmt::Result {
        list(f, tag, groups, |f, group| self.terms(f, "group", &group.terms))
    }

    fn terms(self, f: &mut Formatter<'_>, tag: &str, terms: &[Term]) -> fmt::Result {
        list(f, tag, terms, |f, term| self.term(f, term))
    }

    fn term(self, f: &mut Formatter<'_>, term: &Term) -> fmt::Result {
        match &term.kind {
            TermKind::Atom(atom @ Atom::Operator(_)) if self == Style::Today => {
                write!(f, "(op {atom})")
            }
            TermKind::Atom(atom @ Atom::String(_)) if self == Style::Proposal => Atom::String(
                term.spelling.as_deref().map_or_else(|| atom.to_string().into(), Into::into),
            )
            .fmt(f),
            TermKind::Atom(atom) => atom.fmt(f),
            TermKind::Bracketed(bracket, groups) => self.groups(f, bracket.name(), groups),
            TermKind::Block(groups) => self.groups(f, "block", groups),
            TermKind::Alternatives(all) => {
                list(f, "alts", all, |f, one| self.groups(f, "block", &one.groups))
            }
            TermKind::Error(terms) => Style::Today.terms(f, "error", terms),
        }
    }
}
