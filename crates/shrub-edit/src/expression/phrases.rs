//! Questions about the phrases of a group.

use shrub_enforest::language::{Construct, Context, Phrase, Readings, Role};
use shrub_group::{Atom, Bracket, Group, Term, TermKind};

/// Whether a phrase with `role` can be an operand, and so can be put in parentheses.
pub(super) fn is_operand(role: Role) -> bool {
    matches!(role, Role::Expression | Role::Binding | Role::Annotation | Role::Placeholder)
}

pub(super) fn is_known(phrase: &Phrase) -> bool {
    phrase.construct != Construct::Unknown
}

pub(super) fn is_operator(term: &Term) -> bool {
    matches!(term.as_atom(), Some(Atom::Operator(_)))
}

pub(super) fn is_keyword(term: &Term) -> bool {
    matches!(term.as_atom(), Some(Atom::Keyword(_)))
}

/// Whether `terms` end in a block or in alternatives, which take in whatever follows.
pub(super) fn is_open(terms: &[Term]) -> bool {
    matches!(terms, [.., Term { kind: TermKind::Block(_) | TermKind::Alternatives(_), .. }])
}

/// Whether the operand `terms` is split at its block even if it is alone in `context`, as `fun (x): x` is in a map.
pub(super) fn is_split(terms: &[Term], context: Context, readings: &Readings<'_>) -> bool {
    let is_clause = |whole: &Phrase| whole.construct == Construct::Clause;
    is_open(terms) && readings.grammar().read(terms, context).whole().is_some_and(is_clause)
}

/// A name that means nothing in any language.
pub(super) fn stand_in() -> Term {
    Term::identifier("any name")
}

/// `term` without the groups inside it, on which the reading of its own group does not depend. One atom in
/// parentheses stays, since that can be a part of a name, as in `bits.(<<)`.
pub(super) fn hollow(term: &Term) -> Term {
    let mut hollow = match &term.kind {
        TermKind::Bracketed(bracket, groups) => match &groups[..] {
            [only] if matches!(&only.terms[..], [atom] if atom.as_atom().is_some()) => term.clone(),
            _ => Term::bracketed(*bracket, []),
        },
        TermKind::Block(_) => Term::block([]),
        TermKind::Alternatives(_) => Term::alternatives([]),
        TermKind::Error(_) => TermKind::Error(Vec::new()).into(),
        _ => term.clone(),
    };
    hollow.touches_previous = term.touches_previous;
    hollow
}

pub(super) fn parenthesized() -> Term {
    Term::bracketed(Bracket::Parens, [Group::new([stand_in()])])
}
