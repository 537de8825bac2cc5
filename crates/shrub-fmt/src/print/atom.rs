//! How an atom is spelled.

use shrub_group::{Atom, Group, Term, TermKind};
use shrub_syntax::SyntaxKind::{
    self, Boolean, ByteString, Escape, Identifier, Keyword, Number, Operator, Space, Void,
};

use shrub_syntax::{Document, Notation};

use crate::dialect::Grammar;
use crate::notation::dialect_of;

/// The token for `term`, or `None` if it is not an atom that `notation` has.
pub(super) fn spelling(
    term: &Term,
    notation: Notation,
    grammar: Grammar,
) -> Option<(SyntaxKind, String)> {
    let atom = term.as_atom()?;
    if grammar == Grammar::Relative {
        return in_relative(term, notation);
    }
    let is_token = |token: &(SyntaxKind, String)| {
        notation.first_token(&token.1, Space) == Some((token.0, token.1.len()))
    };
    let plain = match atom {
        Atom::Identifier(name) => (Identifier, name.to_string()),
        Atom::Operator(name) => (Operator, name.to_string()),
        Atom::Keyword(name) => (Keyword, format!("~{name}")),
        Atom::String(_) => (SyntaxKind::String, atom.to_string()),
        Atom::Bytes(_) => (ByteString, atom.to_string()),
        Atom::Boolean(value) => (Boolean, format!("#{value}")),
        Atom::Void => (Void, "#void".into()),
        Atom::Exact(exact) => (Number, exact.to_string()),
        Atom::Float(float) => (Number, float_spelling(float.0, grammar)),
        _ => (Escape, String::new()),
    };
    // The 2019 S-expression shows a string as it was spelled, so that spelling is kept if it has the value.
    let kept =
        term.spelling.as_deref().filter(|_| grammar == Grammar::Proposal).filter(|spelling| {
            let read = shrub_group::lower(&Document::parse(*spelling, notation));
            matches!(&read.groups[..], [group] if group.terms == std::slice::from_ref(term))
        });
    let escaped = || match atom {
        Atom::Operator(_) => None,
        Atom::Keyword(name) => Some((Escape, format!("~#{{{}}}", Atom::Identifier(name.clone())))),
        _ => Some((Escape, format!("#{{{atom}}}"))),
    };
    kept.map(|kept| (plain.0, kept.into()))
        .filter(is_token)
        .or(Some(plain).filter(is_token))
        .or_else(|| escaped().filter(is_token))
}

/// The spelling that `term` came with, or else the first of the dialect's that has its value.
fn in_relative(term: &Term, notation: Notation) -> Option<(SyntaxKind, String)> {
    let atom = term.as_atom()?;
    let own = dialect_of(notation).spellings(atom);
    if own.is_empty() {
        return spelling(term, notation, Grammar::Proposal);
    }
    let lowered = |text: String| shrub_group::lower(&Document::parse(text, notation)).groups;
    let has_term = |groups: &[Group]| matches!(groups, [only] if only.terms.len() == 3 && only.terms[1] == *term);
    // In Tuplex, `;` is an operator only in parentheses, and `,` only outside.
    let has_value = |text: &String| {
        let outer = lowered(format!("(a {text} ())"));
        let bracket = outer.first().and_then(|group| group.terms.first());
        matches!(bracket.map(|term| &term.kind), Some(TermKind::Bracketed(_, inner)) if has_term(inner))
            || has_term(&lowered(format!("a {text} ()")))
    };
    let text = term.spelling.iter().map(ToString::to_string).chain(own).find(has_value)?;
    let (kind, _) = notation.first_token(&text, Space)?;
    Some((if matches!(atom, Atom::Operator(_)) { Operator } else { kind }, text))
}

fn float_spelling(value: f64, grammar: Grammar) -> String {
    match value {
        f64::INFINITY => "#inf".into(),
        f64::NEG_INFINITY => "#neginf".into(),
        _ if value.is_nan() => "#nan".into(),
        // The 2019 notation has no exponents.
        _ if grammar == Grammar::Proposal && value.fract() != 0.0 => format!("{value}"),
        _ if grammar == Grammar::Proposal => format!("{value}.0"),
        _ => format!("{value:?}"),
    }
}
