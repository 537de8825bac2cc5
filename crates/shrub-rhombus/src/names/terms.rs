//! Small questions about terms.

use std::borrow::Cow;

use shrub_enforest::names::Definition;
use shrub_group::{Atom, Bracket, Group, SmolStr, Term, TermKind};
use shrub_syntax::TextRange;

use crate::words::{self, only_group};

/// The name of what stands for an escape, or for what has not been typed yet.
pub(super) const HOLE: &str = "";

/// Whether `name` is one of the blanks and marks that no program binds.
pub(super) fn is_mark(name: &str) -> bool {
    matches!(name, HOLE | "_" | "..." | "=" | "." | "$" | "&" | "::" | ":~")
}

pub(super) fn range(term: &Term) -> TextRange {
    term.range.unwrap_or_default()
}

/// From the first of `terms` to the last that is in the text.
pub(super) fn span(terms: &[Term]) -> TextRange {
    let last = terms.iter().rev().find_map(|term| term.range);
    let first = terms.first().and_then(|term| term.range);
    first.zip(last).map_or_else(TextRange::default, |(first, last)| first.cover(last))
}

pub(super) fn definition(terms: &[Term]) -> Definition {
    Definition { range: span(terms), header_end: span(head(terms)).end().max(span(terms).start()) }
}

/// The terms before any block or alternatives.
pub(super) fn head(terms: &[Term]) -> &[Term] {
    let tail = terms.iter().rev().take_while(|term| is_tail(term)).count();
    &terms[..terms.len() - tail]
}

/// Whether `term` is a block or alternatives.
pub(super) fn is_tail(term: &Term) -> bool {
    matches!(term.kind, TermKind::Block(_) | TermKind::Alternatives(_))
}

/// How many of `terms`, which follow a `$`, are its escape: a name with its dots, or else one term.
pub(super) fn escape_length(terms: &[Term]) -> usize {
    words::name_length(terms).unwrap_or_else(|| head(terms).len().min(1))
}

pub(super) fn bracketed(term: &Term, bracket: Bracket) -> Option<&[Group]> {
    match &term.kind {
        TermKind::Bracketed(own, groups) if *own == bracket => Some(groups),
        _ => None,
    }
}

pub(super) fn block(term: &Term) -> Option<&[Group]> {
    match &term.kind {
        TermKind::Block(groups) => Some(groups),
        _ => None,
    }
}

/// The groups in a bracket, in a block, or in all alternatives.
pub(super) fn groups_in(term: &Term) -> impl Iterator<Item = &Group> {
    let (groups, alternatives) = match &term.kind {
        TermKind::Bracketed(_, groups) | TermKind::Block(groups) => (&groups[..], &[][..]),
        TermKind::Alternatives(all) => (&[][..], &all[..]),
        _ => (&[][..], &[][..]),
    };
    groups.iter().chain(alternatives.iter().flat_map(|one| &one.groups))
}

/// The name or the operator that `term` is or holds in parentheses, with its own range.
pub(super) fn spelled(term: &Term) -> Option<(&SmolStr, TextRange)> {
    match (&term.kind, only_group(term, Bracket::Parens)) {
        (TermKind::Atom(Atom::Identifier(name) | Atom::Operator(name)), _) => {
            Some((name, range(term)))
        }
        (_, Some([only])) => Some((words::operator(only)?, range(only))),
        _ => None,
    }
}

pub(super) fn keyword(term: &Term) -> Option<&SmolStr> {
    match term.as_atom()? {
        Atom::Keyword(name) => Some(name),
        _ => None,
    }
}

/// `terms` with the content of each error in its place, which is most often what was meant.
pub(super) fn mended(terms: &[Term]) -> Cow<'_, [Term]> {
    if !terms.iter().any(|term| matches!(term.kind, TermKind::Error(_))) {
        return Cow::Borrowed(terms);
    }
    let content = |term: &Term| match &term.kind {
        TermKind::Error(inner) => mended(inner).into_owned(),
        _ => vec![term.clone()],
    };
    terms.iter().flat_map(content).collect()
}
