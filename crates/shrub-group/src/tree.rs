//! The tree's types. Equality and hashing look at structure and values, never at where or how something was
//! written.

use std::hash::{Hash, Hasher};

use shrub_syntax::{Notation, TextRange};

use crate::{Atom, SmolStr};

/// A whole document. It displays as the S-expression that its notation defines.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Tree {
    /// The notation that it was read from, or is meant for.
    pub notation: Notation,
    /// The top-level groups. In text mode each is a piece of text or an escape.
    pub groups: Vec<Group>,
}

/// A sequence of terms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// The terms.
    pub terms: Vec<Term>,
    /// Whether a `,` follows it. Only Sapling and formulas record that, and a `,` with no group before it gets one with
    /// no terms.
    pub has_comma: bool,
    /// Where it was written, unless it was built by hand.
    pub range: Option<TextRange>,
}

/// One element of a group.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Term {
    /// What it is.
    pub kind: TermKind,
    /// Where it was written, unless it was built by hand.
    pub range: Option<TextRange>,
    /// Whether it follows the term before it with nothing between them, as the parentheses of `f(x)` do.
    pub touches_previous: bool,
    /// How a literal was written, where the notation tells apart spellings of one value.
    pub spelling: Option<Box<str>>,
}

/// The kinds of term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TermKind {
    /// A name, an operator or a literal.
    Atom(Atom),
    /// Groups between an opener and a closer.
    Bracketed(Bracket, Vec<Group>),
    /// Groups under a `:`.
    Block(Vec<Group>),
    /// A run of `|` alternatives.
    Alternatives(Vec<Alternative>),
    /// What could be made of broken code. A token that has no value is there as a string.
    Error(Vec<Term>),
}

/// The shapes of bracket.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bracket {
    /// `(…)`
    Parens,
    /// `[…]`
    Brackets,
    /// `{…}`
    Braces,
    /// `'…'`
    Quotes,
}

/// The groups under one `|`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Alternative {
    /// The groups.
    pub groups: Vec<Group>,
    /// Where it was written, unless it was built by hand.
    pub range: Option<TextRange>,
}

impl Tree {
    /// A tree of `groups`.
    pub fn new(notation: Notation, groups: impl IntoIterator<Item = Group>) -> Self {
        Tree { notation, groups: groups.into_iter().collect() }
    }
}

impl Group {
    /// A group of `terms`.
    pub fn new(terms: impl IntoIterator<Item = Term>) -> Self {
        Group { terms: terms.into_iter().collect(), has_comma: false, range: None }
    }
}

impl Alternative {
    /// An alternative of `groups`.
    pub fn new(groups: impl IntoIterator<Item = Group>) -> Self {
        Alternative { groups: groups.into_iter().collect(), range: None }
    }
}

impl Term {
    /// An identifier, whose name may hold any character.
    pub fn identifier(name: impl Into<SmolStr>) -> Self {
        Atom::Identifier(name.into()).into()
    }

    /// An operator.
    pub fn operator(name: impl Into<SmolStr>) -> Self {
        Atom::Operator(name.into()).into()
    }

    /// A keyword, named without its `~`.
    pub fn keyword(name: impl Into<SmolStr>) -> Self {
        Atom::Keyword(name.into()).into()
    }

    /// A string with this value.
    pub fn string(value: impl Into<SmolStr>) -> Self {
        Atom::String(value.into()).into()
    }

    /// An exact integer.
    pub fn integer(value: i64) -> Self {
        Atom::Exact(value.into()).into()
    }

    /// `groups` in a bracket.
    pub fn bracketed(bracket: Bracket, groups: impl IntoIterator<Item = Group>) -> Self {
        TermKind::Bracketed(bracket, groups.into_iter().collect()).into()
    }

    /// A block of `groups`.
    pub fn block(groups: impl IntoIterator<Item = Group>) -> Self {
        TermKind::Block(groups.into_iter().collect()).into()
    }

    /// A run of alternatives.
    pub fn alternatives(alternatives: impl IntoIterator<Item = Alternative>) -> Self {
        TermKind::Alternatives(alternatives.into_iter().collect()).into()
    }

    /// The same term, to be printed with no space before it where that keeps its meaning.
    pub fn touching(self) -> Self {
        Term { touches_previous: true, ..self }
    }

    /// Its value, if it is an atom.
    pub fn as_atom(&self) -> Option<&Atom> {
        match &self.kind {
            TermKind::Atom(atom) => Some(atom),
            _ => None,
        }
    }
}

impl From<TermKind> for Term {
    fn from(kind: TermKind) -> Self {
        Term { kind, range: None, touches_previous: false, spelling: None }
    }
}

impl From<Atom> for Term {
    fn from(atom: Atom) -> Self {
        TermKind::Atom(atom).into()
    }
}

impl Bracket {
    /// Its tag in S-expressions and JSON.
    pub fn name(self) -> &'static str {
        match self {
            Bracket::Parens => "parens",
            Bracket::Brackets => "brackets",
            Bracket::Braces => "braces",
            Bracket::Quotes => "quotes",
        }
    }
}

macro_rules! compare_by {
    ($($name:ident: $($field:ident)*),*) => {$(
        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                $(self.$field == other.$field)&&*
            }
        }

        impl Eq for $name {}

        impl Hash for $name {
            fn hash<H: Hasher>(&self, state: &mut H) {
                $(self.$field.hash(state);)*
            }
        }
    )*};
}

compare_by!(Group: terms has_comma, Term: kind, Alternative: groups);
