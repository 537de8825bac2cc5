//! Holes that were read as one name.

use shrub_group::{Atom, Group, Term, TermKind};
use shrub_syntax::{TextRange, TextSize};

/// Turns each name for which `is_hole` holds into a `$` and the rest of the name. It is given the name and where that
/// starts. The `~` of a keyword stays before them, as a keyword with no name.
pub(crate) fn split_holes(groups: &mut [Group], is_hole: &dyn Fn(&str, TextSize) -> bool) {
    const MARK: TextSize = TextSize::new(1);
    for group in groups {
        for mut term in std::mem::take(&mut group.terms) {
            let start = term.range.unwrap_or_default().start();
            let parts = match &mut term.kind {
                TermKind::Bracketed(_, inner) | TermKind::Block(inner) => {
                    split_holes(inner, is_hole);
                    Vec::new()
                }
                TermKind::Alternatives(all) => {
                    all.iter_mut().for_each(|one| split_holes(&mut one.groups, is_hole));
                    Vec::new()
                }
                TermKind::Atom(Atom::Identifier(name)) if is_hole(name, start) => hole(name),
                TermKind::Atom(Atom::Keyword(name)) if is_hole(name, start + MARK) => {
                    [vec![Term::keyword("")], hole(name)].concat()
                }
                _ => Vec::new(),
            };
            if parts.is_empty() {
                group.terms.push(term);
                continue;
            }
            // Each but the last is one mark.
            let (mut at, last) = (start, parts.len() - 1);
            for (index, mut part) in parts.into_iter().enumerate() {
                let end = term.range.filter(|_| index == last).map_or(at + MARK, TextRange::end);
                part.range = Some(TextRange::new(at, end));
                part.touches_previous = index > 0 || term.touches_previous;
                group.terms.push(part);
                at = end;
            }
        }
    }
}

/// The terms of the hole that was read as `name`. There is only a `$` before the parentheses of `$(x)`.
fn hole(name: &str) -> Vec<Term> {
    let rest = Some(&name[1..]).filter(|rest| !rest.is_empty());
    std::iter::once(Term::operator("$")).chain(rest.map(Term::identifier)).collect()
}
