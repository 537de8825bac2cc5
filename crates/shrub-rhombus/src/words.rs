//! The spelling of the names, operators and keywords among some terms.

use rustc_hash::FxHashMap;
use shrub_group::{Atom, Bracket, SmolStr, Term, TermKind};

/// For each of a project's own words, the known one that it is like.
pub(crate) type Likenesses = FxHashMap<SmolStr, SmolStr>;

/// No word of a table has more dots than this, and a limit keeps a long chain of members linear.
const MOST_DOTS: usize = 3;

pub(crate) fn identifier(term: &Term) -> Option<&SmolStr> {
    match term.as_atom()? {
        Atom::Identifier(name) => Some(name),
        _ => None,
    }
}

pub(crate) fn operator(term: &Term) -> Option<&SmolStr> {
    match term.as_atom()? {
        Atom::Operator(name) => Some(name),
        _ => None,
    }
}

pub(crate) fn is_operator(term: &Term, spelling: &str) -> bool {
    operator(term).is_some_and(|name| name == spelling)
}

pub(crate) fn starts_annotation(term: &Term) -> bool {
    is_operator(term, "::") || is_operator(term, ":~")
}

pub(crate) fn is_keyword(term: &Term) -> bool {
    matches!(term.as_atom(), Some(Atom::Keyword(_)))
}

/// The terms of the only group in `term`, if that is a `bracket`.
pub(crate) fn only_group(term: &Term, bracket: Bracket) -> Option<&[Term]> {
    match &term.kind {
        TermKind::Bracketed(own, groups) if *own == bracket && groups.len() == 1 => {
            Some(&groups[0].terms)
        }
        _ => None,
    }
}

/// What may follow a dot: `and` in `bits.and`, or `<<` in `bits.(<<)`.
pub(crate) fn member(term: &Term) -> Option<&SmolStr> {
    match only_group(term, Bracket::Parens) {
        Some([only]) => operator(only),
        _ => identifier(term),
    }
}

/// How many terms the name or operator has that `terms` start with, its dots included.
pub(crate) fn name_length(terms: &[Term]) -> Option<usize> {
    let (first, rest) = terms.split_first()?;
    if identifier(first).is_none() {
        return operator(first).map(|_| 1);
    }
    let is_member = |pair: &&[Term]| is_operator(&pair[0], ".") && member(&pair[1]).is_some();
    Some(1 + 2 * rest.chunks_exact(2).take_while(is_member).count())
}

/// The first byte of the [word] that `term` starts.
pub(crate) fn initial(term: &Term) -> Option<u8> {
    match term.as_atom()? {
        Atom::Keyword(_) => Some(b'~'),
        Atom::Identifier(name) | Atom::Operator(name) => name.bytes().next(),
        _ => None,
    }
}

/// The word that `terms` start with, and its number of terms: `if`, `+`, `~else`, `bits.<<`.
pub(crate) fn word(terms: &[Term]) -> Option<(SmolStr, usize)> {
    let first = match terms.first()?.as_atom()? {
        Atom::Keyword(name) => return Some((["~", name].into_iter().collect(), 1)),
        Atom::Identifier(name) | Atom::Operator(name) => name,
        _ => return None,
    };
    let length = name_length(&terms[..terms.len().min(1 + 2 * MOST_DOTS)])?;
    if length == 1 {
        return Some((first.clone(), 1));
    }
    let members = terms[1..length].iter().filter_map(member).flat_map(|name| [".", name]);
    Some((std::iter::once(first.as_str()).chain(members).collect(), length))
}
