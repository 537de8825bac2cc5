//! What a Tuplex program is, whichever form its suites have. The two forms have different group trees.
//!
//! ```text
//! if a:        if a: { b; }
//!     b
//! ```

use shrub_group::{Atom, Bracket, Group, Term, TermKind, lower};
use shrub_syntax::Document;

#[derive(Debug, PartialEq)]
enum Part {
    Atom(Atom),
    Open(Bracket),
    Close,
    EndOfGroup,
}

/// Whether two documents have the same statements in the same suites.
pub(crate) fn same(one: &Document, other: &Document) -> bool {
    parts(&lower(one).groups) == parts(&lower(other).groups)
}

fn parts(groups: &[Group]) -> Vec<Part> {
    let mut all = Vec::new();
    for group in groups {
        for term in &group.terms {
            // The `:` of an indented suite is no term.
            if matches!(term.kind, TermKind::Bracketed(Bracket::Braces, _)) {
                all.pop_if(|last| *last == Part::Atom(Atom::Operator(":".into())));
            }
            let (bracket, inner) = match &term.kind {
                TermKind::Block(inner) => (Bracket::Braces, inner),
                TermKind::Bracketed(bracket, inner) => (*bracket, inner),
                _ => {
                    all.extend(term.as_atom().cloned().map(Part::Atom));
                    continue;
                }
            };
            all.push(Part::Open(bracket));
            all.extend(parts(inner));
            all.push(Part::Close);
        }
        // In braces, the statement after a suite is in the same group.
        if !group.terms.last().is_some_and(is_suite) {
            all.push(Part::EndOfGroup);
        }
    }
    all
}

fn is_suite(term: &Term) -> bool {
    matches!(term.kind, TermKind::Block(_) | TermKind::Bracketed(Bracket::Braces, _))
}

#[cfg(test)]
mod tests {
    use shrub_syntax::Notation;

    use super::*;

    #[test]
    fn only_the_form_of_a_suite_does_not_count() {
        let indented = Document::parse("if a:\n    b\n    c", Notation::Tuplex);
        let is_same = |text| same(&indented, &Document::parse(text, Notation::Tuplex));
        assert!(is_same("if a: { b; c; }"));
        assert!(!is_same("if a: { b c; }") && !is_same("if a: (b, c)"));
    }
}
