//! How each generation spells an atom.

use shrub_group::{Atom, Term};
use shrub_syntax::Notation;
use shrub_syntax::SyntaxKind::{
    self, Boolean, ByteString, Escape, Identifier, Keyword, Number, Operator, Space, Void,
};

use crate::dialect::Grammar;

/// The token for `term`, or `None` if it is not an atom that `notation` has.
pub(super) fn spelling(
    term: &Term,
    notation: Notation,
    grammar: Grammar,
) -> Option<(SyntaxKind, String)> {
    let atom = term.as_atom()?;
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
            let read = shrub_group::lower(&shrub_syntax::Document::parse(*spelling, notation));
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
