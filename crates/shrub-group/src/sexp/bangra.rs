//! Bangra's S-expression, which is the file's value: plain lists, with numbers as they were spelled.

use std::borrow::Borrow;
use std::fmt::{self, Display, Formatter};

use crate::{Atom, Bracket, Group, Term, TermKind};

pub(super) fn tree(
    f: &mut Formatter<'_>,
    groups: impl IntoIterator<Item: Borrow<Group>>,
) -> fmt::Result {
    let mut groups = groups.into_iter().peekable();
    let first = groups.next();
    if let (Some([only]), None) =
        (first.as_ref().map(|first| &first.borrow().terms[..]), groups.peek())
    {
        return value(f, only);
    }
    let mut space = "";
    f.write_str("(")?;
    for group in first.into_iter().chain(groups) {
        for term in &group.borrow().terms {
            f.write_str(std::mem::replace(&mut space, " "))?;
            value(f, term)?;
        }
    }
    f.write_str(")")
}

fn items(groups: &[Group]) -> impl Iterator<Item = &Term> {
    groups.iter().flat_map(|group| &group.terms)
}

fn list<'a>(
    f: &mut Formatter<'_>,
    head: &str,
    items: impl Iterator<Item = &'a Term>,
) -> fmt::Result {
    write!(f, "({head}")?;
    for (index, item) in items.enumerate() {
        f.write_str(if index > 0 || !head.is_empty() { " " } else { "" })?;
        value(f, item)?;
    }
    f.write_str(")")
}

fn value(f: &mut Formatter<'_>, term: &Term) -> fmt::Result {
    match &term.kind {
        TermKind::Atom(Atom::Exact(_) | Atom::Float(_)) if let Some(spelling) = &term.spelling => {
            f.write_str(spelling)
        }
        TermKind::Atom(atom) => atom.fmt(f),
        TermKind::Bracketed(Bracket::Brackets, groups) => list(f, "|[|", items(groups)),
        TermKind::Bracketed(Bracket::Braces, groups) => list(f, "|{|", items(groups)),
        TermKind::Bracketed(_, groups) | TermKind::Block(groups) => list(f, "", items(groups)),
        TermKind::Error(terms) => list(f, "error", terms.iter()),
        TermKind::Alternatives(_) => term.fmt(f),
    }
}
