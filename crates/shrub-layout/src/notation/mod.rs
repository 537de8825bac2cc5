//! The rules of each notation. Nothing outside this folder asks which one it is in.

mod anchors;
mod bangra;
mod formula;
mod sapling;
mod shrubbery;
mod tuplex;

use shrub_syntax::{Family, Notation, SyntaxKind};

pub use self::bangra::coat;
use self::shrubbery::{Proposal, Today};
use crate::rules::Rules;

/// The rules of `notation`.
pub fn rules_of(notation: Notation) -> &'static dyn Rules {
    match notation.family() {
        Family::Today => &Today { root_kind: SyntaxKind::Root },
        Family::Text => &Today { root_kind: SyntaxKind::AtText },
        Family::Proposal => &Proposal,
        Family::Sapling => &sapling::Sapling,
        Family::Bangra => &bangra::Bangra,
        Family::Tuplex => &tuplex::Tuplex,
        Family::Formula => &formula::Formula,
    }
}
