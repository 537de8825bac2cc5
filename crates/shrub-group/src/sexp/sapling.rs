//! Sapling's S-expression, in which `,`, `:` and `|` are recorded beside what they introduce.

use std::borrow::Borrow;
use std::fmt::{self, Formatter};

use super::Style;
use crate::{Bracket, Group, Term, TermKind};

pub(super) fn tree(
    f: &mut Formatter<'_>,
    groups: impl IntoIterator<Item: Borrow<Group>>,
) -> fmt::Result {
    tagged(f, "(#%all", groups)
}

fn tagged(
    f: &mut Formatter<'_>,
    start: &str,
    groups: impl IntoIterator<Item: Borrow<Group>>,
) -> fmt::Result {
    f.write_str(start)?;
    sequence(f, groups)?;
    f.write_str(")")
}

fn sequence(f: &mut Formatter<'_>, groups: impl IntoIterator<Item: Borrow<Group>>) -> fmt::Result {
    for group in groups {
        let group: &Group = group.borrow();
        if !group.terms.is_empty() {
            f.write_str(" (#%grp")?;
            group.terms.iter().try_for_each(|one| term(f, one))?;
            f.write_str(")")?;
        }
        if group.has_comma {
            f.write_str(" |,|")?;
        }
    }
    Ok(())
}

/// Writes a space and `term`.
fn term(f: &mut Formatter<'_>, term: &Term) -> fmt::Result {
    match &term.kind {
        TermKind::Bracketed(Bracket::Parens, groups) => tagged(f, " (#%paren", groups),
        TermKind::Bracketed(Bracket::Brackets, groups) => tagged(f, " (#%bracket", groups),
        TermKind::Bracketed(_, groups) => tagged(f, " (#%grp", groups),
        TermKind::Block(groups) => tagged(f, " : (#%grp", groups),
        TermKind::Alternatives(all) => all.iter().try_for_each(|one| {
            f.write_str(if one.groups.is_empty() { " \\| (#%grp)" } else { " \\|" })?;
            sequence(f, &one.groups)
        }),
        _ => {
            f.write_str(" ")?;
            Style::Proposal.term(f, term)
        }
    }
}
