//! Holes that were read as one name.

use shrub_group::{Atom, Group, Term, TermKind};
use shrub_syntax::{TextRange, TextSize};

/// Turns each name for which `is_hole` holds into a `$` and the rest of the name.
pub(crate) fn split_holes(groups: &mut [Group], is_hole: &dyn Fn(&str, TextRange) -> bool) {
    for group in groups {
        for mut term in std::mem::take(&mut group.terms) {
            let whole = term.range.unwrap_or_default();
            match &mut term.kind {
                TermKind::Bracketed(_, inner) | TermKind::Block(inner) => {
                    split_holes(inner, is_hole)
                }
                TermKind::Alternatives(all) => {
                    all.iter_mut().for_each(|one| split_holes(&mut one.groups, is_hole))
                }
                TermKind::Atom(Atom::Identifier(name)) if is_hole(name, whole) => {
                    let after = whole.start() + TextSize::new(1);
                    let mut dollar = Term::operator("$");
                    dollar.range = Some(TextRange::new(whole.start(), after));
                    dollar.touches_previous = term.touches_previous;
                    *name = name[1..].into();
                    term.range = Some(TextRange::new(after, whole.end()));
                    group.terms.push(dollar);
                }
                _ => {}
            }
            group.terms.push(term);
        }
    }
}
