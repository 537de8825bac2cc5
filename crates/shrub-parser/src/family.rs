//! A way for Shrub's other crates to match on every notation.

use crate::Notation;

/// The notations that share their rules. Unlike [`Notation`] it can be matched exhaustively, so a
/// crate that forgets a new notation does not compile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Today's shrubbery and its variants.
    Today,
    /// Today's shrubbery, starting in text.
    Text,
    /// The 2019 proposal.
    Proposal,
    /// Sapling.
    Sapling,
    /// Bangra.
    Bangra,
    /// Tuplex.
    Tuplex,
    /// Formulas.
    Formula,
}

impl Notation {
    /// The family that it belongs to.
    #[doc(hidden)]
    pub fn family(self) -> Family {
        match self {
            Notation::Shrubbery | Notation::Shplait => Family::Today,
            Notation::ShrubberyText => Family::Text,
            Notation::Shrubbery2019 => Family::Proposal,
            Notation::Sapling => Family::Sapling,
            Notation::Bangra => Family::Bangra,
            Notation::Tuplex => Family::Tuplex,
            Notation::Formula => Family::Formula,
        }
    }
}
