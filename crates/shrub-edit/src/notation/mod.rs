//! What patterns and edits have to know about a notation. Nothing outside this folder asks which one
//! it is in.

mod bangra;
mod dialect;
mod holes;

use shrub_syntax::{Family, Notation};

pub(crate) use self::dialect::{Dialect, Frame, Idioms};
pub(crate) use self::holes::split_holes;

pub(crate) fn dialect_of(notation: Notation) -> &'static dyn Dialect {
    match notation.family() {
        Family::Today => &Today,
        Family::Text => &Text,
        Family::Bangra => &bangra::Bangra,
        Family::Sapling => &Sapling,
        Family::Tuplex => &Tuplex,
        Family::Proposal | Family::Formula => &Plain,
    }
}

/// The notation of code in a document of `notation`.
pub(crate) fn code_notation(notation: Notation) -> Notation {
    dialect_of(notation).code_notation().unwrap_or(notation)
}

/// Whether code means the same in both.
pub(crate) fn is_alike(a: Notation, b: Notation) -> bool {
    code_notation(a).family() == code_notation(b).family()
}

/// One that has nothing of its own.
struct Plain;

impl Dialect for Plain {}

struct Today;

impl Dialect for Today {
    fn mirrors_group_tree(&self) -> bool {
        true
    }
}

struct Text;

impl Dialect for Text {
    fn code_notation(&self) -> Option<Notation> {
        Some(Notation::Shrubbery)
    }
}

struct Sapling;

impl Dialect for Sapling {
    fn idioms(&self) -> Idioms {
        Idioms { calls_touch: true, ..Idioms::NONE }
    }
}

struct Tuplex;

impl Dialect for Tuplex {
    fn idioms(&self) -> Idioms {
        Idioms { one_line_suite: Some(":"), ..Idioms::NONE }
    }
}
