//! Names that a template puts together from words and captures: `get_$x`, `$(x)_of`.

use shrub_group::{Atom, Bracket, Term, TermKind};

/// A part of a computed name. `H` stands for a hole.
#[derive(Debug)]
pub(crate) enum Piece<H> {
    Word(String),
    /// Without its `~`. A name that starts with it is a keyword.
    Keyword(String),
    Hole(H),
}

impl<H> Piece<H> {
    /// As the `get_` of `get_$x` and the `~` of `~$x` are.
    fn is_unfinished(&self) -> bool {
        match self {
            Piece::Word(word) | Piece::Keyword(word) => word.is_empty() || word.ends_with('_'),
            Piece::Hole(_) => false,
        }
    }
}

/// The pieces of the computed name that `terms` start with, and how many terms it is written with.
///
/// A hole that touches a word is a piece only if the word is unfinished or the hole is written `$(x)`, since in
/// `f$args` it stands for a bracket.
pub(super) fn computed_name(terms: &[Term]) -> Option<(Vec<Piece<&Term>>, usize)> {
    let (mut pieces, mut at, mut is_meant) = (Vec::new(), 0, false);
    while let Some(term) = terms.get(at).filter(|term| at == 0 || term.touches_previous) {
        let piece = match term.as_atom() {
            Some(Atom::Identifier(word)) => Piece::Word(word.to_string()),
            Some(Atom::Keyword(word)) if at == 0 => Piece::Keyword(word.to_string()),
            Some(Atom::Operator(dollar)) if dollar == "$" => {
                let next = terms.get(at + 1)?;
                let Some(name) = Some(next).filter(|next| is_name(next)).or(enclosed_name(next))
                else {
                    break;
                };
                is_meant |= pieces.last().is_some_and(Piece::is_unfinished) || !is_name(next);
                at += 1;
                Piece::Hole(name)
            }
            _ => break,
        };
        pieces.push(piece);
        at += 1;
    }
    let repeats = matches!(terms.get(at).and_then(Term::as_atom), Some(Atom::Operator(next)) if next == "...");
    (is_meant && !repeats).then_some((pieces, at))
}

fn is_name(term: &Term) -> bool {
    matches!(term.as_atom(), Some(Atom::Identifier(_)))
}

/// The `x` of `(x)`.
fn enclosed_name(term: &Term) -> Option<&Term> {
    match &term.kind {
        TermKind::Bracketed(Bracket::Parens, groups)
            if let [group] = &groups[..]
                && let [name] = &group.terms[..] =>
        {
            Some(name).filter(|name| is_name(name))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{assert_rewrites, complaint, rewrite};

    #[test]
    fn a_name_is_put_together() {
        assert_rewrites(&[
            ["o.size", "$o.$f", "$o.get_$f()", "o.get_size()"],
            ["is(wet)", "is($x)", "$(x)_test", "wet_test"],
            ["f(~deep, 2)", "f($k, $n)", "g(~very_$k: row$(n)_$k)", "g(~very_deep: row2_deep)"],
            ["[a, b]", "[$x, ...]", "[my_$x, ...]", "[my_a, my_b]"],
            ["f(#{a-b})", "f($x)", "my_$x", "#{my_a-b}"],
            ["f(~deep)", "f($k)", "f($(k)_enough)", "f(~deep_enough)"],
            ["f(#{#:is-deep})", "f($k)", "f($(k))", "f(~#{is-deep})"],
            ["f(1)", "f$args", "g$args", "g(1)"],
        ]);
    }

    #[test]
    fn it_may_touch_an_operator() {
        assert_rewrites(&[
            ["bed.size", "$o.$m", "$o.$(m)_now", "bed.size_now"],
            ["dry(bed)", "dry($x)", "!$(x)", "!bed"],
            ["dry(bed)", "dry($x)", "a <$(b, $x)", "a <$(b, bed)"],
        ]);
    }

    #[test]
    fn a_tilde_makes_a_keyword() {
        assert_rewrites(&[
            ["f(deep, wet)", "f($x, ...)", "f(~$x: $x, ...)", "f(~deep: deep, ~wet: wet)"],
            ["f(deep)", "f($x)", "f(~$(x)_enough)", "f(~deep_enough)"],
        ]);
        assert!(complaint("f(~$k: 1)", "").contains("kind = \"keyword\""));
    }

    #[test]
    fn only_a_word_can_be_a_part_of_a_name() {
        let result = rewrite("f(a + b); f(c)", "f($x)", "get_$x");
        assert_eq!(result.document.text(), "f(a + b); get_c");
        assert!(result.refusals[0].reason.contains("part of a name"));
    }
}
