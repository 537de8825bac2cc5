//! The style of each notation. Nothing outside this folder asks which one it is in.

mod bangra;
mod formula;
mod lists;
mod sapling;
mod shrubbery;
mod tuplex;

use shrub_syntax::{Family, Notation};

use crate::dialect::{Dialect, Grammar};

pub(crate) fn dialect_of(notation: Notation) -> &'static dyn Dialect {
    match notation.family() {
        Family::Today => &shrubbery::Today(Grammar::Today),
        Family::Text => &shrubbery::Today(Grammar::Text),
        Family::Proposal => &shrubbery::Proposal,
        Family::Sapling => &sapling::Sapling,
        Family::Bangra => &bangra::Bangra,
        Family::Tuplex => &tuplex::Tuplex,
        Family::Formula => &formula::Formula,
    }
}
