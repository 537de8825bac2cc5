use std::fmt;

use shrub_group::{Bracket, SmolStr};

/// One way of combining expressions.
///
/// Its *form* is its parts with spaces between them. `_` is an operand. `<parens>`, `<brackets>`, `<braces>`,
/// `<block>` and `<alts>` are one term of that kind. Anything else is a name or an operator as it is written.
///
/// | Form | Is |
/// |---|---|
/// | `- _` | Prefix |
/// | `_ + _` | Infix |
/// | `_ !` | Postfix |
/// | `if _ then _ else _`, `match _ <alts>` | Mixfix |
#[derive(Clone, Debug)]
pub struct Operator {
    pub(crate) parts: Vec<Part>,
    pub(crate) precedence: u16,
    pub(crate) associativity: Associativity,
    name: Option<SmolStr>,
    last_operand: Option<u16>,
}

/// How a chain of operators of one precedence is grouped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Associativity {
    /// `(a - b) - c`
    #[default]
    Left,
    /// `a ** (b ** c)`
    Right,
    /// A chain is an error.
    None,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Hole,
    Word(SmolStr),
    Bracket(Bracket),
    Block,
    Alternatives,
}

const NAMED_PARTS: [(&str, Part); 6] = [
    ("_", Part::Hole),
    ("<parens>", Part::Bracket(Bracket::Parens)),
    ("<brackets>", Part::Bracket(Bracket::Brackets)),
    ("<braces>", Part::Bracket(Bracket::Braces)),
    ("<block>", Part::Block),
    ("<alts>", Part::Alternatives),
];

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Part::Word(word) => f.write_str(word),
            _ => f.write_str(
                NAMED_PARTS
                    .iter()
                    .find(|named| named.1 == *self)
                    .map_or("<quotes>", |named| named.0),
            ),
        }
    }
}

impl Operator {
    /// The precedence of a call and of indexing.
    pub const CALL_PRECEDENCE: u16 = 100;

    /// An operator that associates to the left and is named by its first word. A higher `precedence` binds
    /// more tightly, and the lowest is 1.
    pub fn new(form: &str, precedence: u16) -> Operator {
        let part = |word: &str| {
            NAMED_PARTS
                .into_iter()
                .find(|named| named.0 == word)
                .map_or_else(|| Part::Word(word.into()), |named| named.1)
        };
        let parts = form.split_whitespace().map(part).collect();
        Operator {
            parts,
            precedence,
            associativity: Associativity::Left,
            name: None,
            last_operand: None,
        }
    }

    /// Sets its associativity.
    pub fn associativity(self, associativity: Associativity) -> Operator {
        Operator { associativity, ..self }
    }

    /// Sets its name in the expression tree.
    pub fn named(self, name: impl Into<SmolStr>) -> Operator {
        Operator { name: Some(name.into()), ..self }
    }

    /// Makes an operand that ends the form take in every operator above `precedence`, instead of above the
    /// form's own. With 0 it is a whole expression, as the operands between a form's parts always are.
    pub fn last_operand(self, precedence: u16) -> Operator {
        Operator { last_operand: Some(precedence), ..self }
    }

    pub(crate) fn name(&self) -> SmolStr {
        let first = || {
            self.parts.iter().find(|part| **part != Part::Hole).map(|part| part.to_string().into())
        };
        self.name.clone().or_else(first).unwrap_or_default()
    }

    pub(crate) fn form(&self) -> String {
        self.parts.iter().map(Part::to_string).collect::<Vec<_>>().join(" ")
    }

    /// The power that an operator must exceed to be part of the last operand.
    pub(crate) fn floor(&self) -> u32 {
        let own = power(self.precedence) - u32::from(self.associativity == Associativity::Right);
        self.last_operand.map_or(own, power)
    }
}

/// Precedences are doubled, which leaves room between them for associating to the right.
pub(crate) fn power(precedence: u16) -> u32 {
    2 * u32::from(precedence)
}
