//! What lowering does differently in each notation.

use shrub_syntax::{Family, Notation};

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub(super) root: RootKind,
    pub(super) literals: Literals,
    /// Whether a group says if it has a `,`.
    pub(super) records_commas: bool,
    /// Whether `{ }` make a block, so that a `:` before them or before alternatives adds none.
    pub(super) braces_are_blocks: bool,
}

/// What the top level of a document holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum RootKind {
    Groups,
    Text,
    /// Always one value. A list in it that is commented out goes whole.
    Value,
}

#[derive(Clone, Copy)]
pub(super) enum Literals {
    Racket,
    /// The same, but a string with an escape that Racket does not have is no error.
    AnyEscape,
    Bangra,
    Tuplex,
}

impl Dialect {
    pub(super) fn of(notation: Notation) -> Dialect {
        let today = Dialect {
            root: RootKind::Groups,
            literals: Literals::Racket,
            records_commas: false,
            braces_are_blocks: false,
        };
        let lenient = Dialect { literals: Literals::AnyEscape, ..today };
        match notation.family() {
            Family::Today => today,
            Family::Text => Dialect { root: RootKind::Text, ..today },
            Family::Proposal => Dialect { braces_are_blocks: true, ..lenient },
            Family::Sapling | Family::Formula => Dialect { records_commas: true, ..lenient },
            Family::Bangra => {
                Dialect { root: RootKind::Value, literals: Literals::Bangra, ..today }
            }
            Family::Tuplex => Dialect { literals: Literals::Tuplex, ..today },
        }
    }
}
