//! Group trees that a generation of shrubbery can express.

use shrub_group::{Alternative, Atom, Bracket, Float, Group, Term, TermKind, Tree};
use shrub_syntax::Notation;

use crate::Choices;

/// A tree for `notation`, which is `Shrubbery` or `Shrubbery2019`.
pub fn tree(choices: &mut Choices<'_>, notation: Notation) -> Tree {
    Tree::new(notation, groups(choices, notation, 0, 1))
}

fn groups(
    choices: &mut Choices<'_>,
    notation: Notation,
    depth: usize,
    at_least: usize,
) -> Vec<Group> {
    (0..at_least + choices.below(3)).map(|_| group(choices, notation, depth)).collect()
}

/// A group that is valid in any sequence. The greater `depth`, the less it nests.
pub fn group(choices: &mut Choices<'_>, notation: Notation, depth: usize) -> Group {
    let mut terms = Vec::new();
    for _ in 0..=choices.below(4) {
        item(choices, notation, depth, &mut terms);
    }
    let body = |choices: &mut Choices<'_>| {
        let at_least = usize::from(!choices.one_in(12));
        groups(choices, notation, depth + 1, at_least)
    };
    if depth < 4 && choices.one_in(3 + depth) {
        terms.push(Term::block(body(choices)));
    }
    if depth < 4 && choices.one_in(4 + depth) {
        terms.push(Term::alternatives(
            (0..=choices.below(3)).map(|_| Alternative::new(body(choices))),
        ));
    }
    Group::new(terms)
}

fn item(choices: &mut Choices<'_>, notation: Notation, depth: usize, terms: &mut Vec<Term>) {
    let is_today = notation != Notation::Shrubbery2019;
    if depth >= 4 || !choices.one_in(4 + depth) {
        return terms.push(choices.pick(&atoms(notation)).0.into());
    }
    let inner = groups(choices, notation, depth + 1, 0);
    let kind = match choices.below(6) {
        0 | 1 => TermKind::Bracketed(Bracket::Parens, inner),
        2 => TermKind::Bracketed(Bracket::Brackets, inner),
        3 if is_today => TermKind::Bracketed(Bracket::Braces, inner),
        4 if is_today => TermKind::Bracketed(Bracket::Quotes, inner),
        _ if is_today => return terms.extend(prose()),
        _ if terms.is_empty() => TermKind::Bracketed(Bracket::Parens, inner),
        _ => TermKind::Block(inner),
    };
    terms.push(kind.into());
}

/// The terms that `@note{…}` stands for, with a line that is indented further than the first.
pub(super) fn prose() -> [Term; 2] {
    let pieces = ["tall", "\n", " ", "and old"].map(|piece| Group::new([Term::string(piece)]));
    let text = Group::new([Term::bracketed(Bracket::Brackets, pieces)]);
    [Term::identifier("note"), Term::bracketed(Bracket::Parens, [text])]
}

/// Values, each with a spelling.
pub(super) fn atoms(notation: Notation) -> Vec<(Atom, &'static str)> {
    let names = ["a", "oak", "sapling_height", "x", "érable"]
        .map(|name| (Atom::Identifier(name.into()), name));
    let operators = ["+", "=", "->", "||", "."].map(|name| (Atom::Operator(name.into()), name));
    let mut atoms = [names, operators].concat();
    atoms.extend([
        (Atom::Exact(7.into()), "7"),
        (Atom::Float(Float(2.5)), "2.5"),
        (Atom::Boolean(true), "#true"),
        (Atom::String("a: \"(b".into()), r#""a: \"(b""#),
    ]);
    if notation != Notation::Shrubbery2019 {
        atoms.extend([
            (Atom::Exact((-255).into()), "-0xFF"),
            (Atom::Keyword("by".into()), "~by"),
            (Atom::Identifier("is-old?".into()), "#{is-old?}"),
            (Atom::Identifier("🧑‍🌾".into()), "🧑‍🌾"),
            (Atom::Operator("::".into()), "::"),
        ]);
    }
    atoms
}
