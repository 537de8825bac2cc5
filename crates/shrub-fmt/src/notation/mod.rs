//! The style of each notation. Nothing outside this folder asks which one it is in.

mod bangra;
mod sapling;
mod shrubbery;
mod tuplex;

use shrub_syntax::{Family, Notation};

use crate::Error;
use crate::dialect::{Dialect, Grammar};

pub(crate) fn dialect_of(notation: Notation) -> Result<&'static dyn Dialect, Error> {
    Ok(match notation.family() {
        Family::Today => &shrubbery::Today(Grammar::Today),
        Family::Text => &shrubbery::Today(Grammar::Text),
        Family::Proposal => &shrubbery::Proposal,
        Family::Sapling => &sapling::Sapling,
        Family::Bangra => &bangra::Bangra,
        Family::Tuplex => &tuplex::Tuplex,
        // Its layout means something else with each table of operators.
        Family::Formula => return Err(Error::Unsupported(notation)),
    })
}
