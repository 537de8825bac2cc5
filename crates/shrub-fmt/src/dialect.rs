//! What the formatter has to know about a notation. `notation/` has one implementation for each.

use std::ops::Range;

use shrub_group::{Atom, Term, Tree};
use shrub_layout::{Node, Run, Within};

use crate::{Layout, Obstacle, Options};

pub(crate) trait Dialect: Sync {
    /// The spaces before the child of `node` at `index`, which is not the first. For a line, any
    /// number asks for the standard indentation. `None` leaves the gap to the author.
    fn spaces_before(&self, node: &Node<'_>, index: usize) -> Option<u32>;

    /// Whether it decides every gap, keeps tables and breaks long lines. Otherwise it is only a style
    /// of indentation.
    fn is_full(&self) -> bool {
        false
    }

    /// Whether `run` is plainly in the default style already. It may always say no.
    fn is_settled(&self, _run: &Run<'_>, _options: &Options) -> bool {
        false
    }

    /// If it is not full: where a long line may be broken among the children of `node`.
    fn breaks(&self, _node: &Node<'_>, _parent: &Node<'_>) -> Option<Breaks> {
        None
    }

    /// Adds the marks that such breaks call for, beyond those that mending does.
    fn mark_breaks(&self, _root: &mut Node<'_>) {}

    /// Whether a table of operators says what its layout means.
    fn has_operators(&self) -> bool {
        false
    }

    /// How far right of its group a `|` stands that starts a line.
    fn bar_offset(&self) -> u32 {
        0
    }

    /// Whether a file has to be indented all with tabs or all with spaces.
    fn has_one_unit(&self) -> bool {
        false
    }

    /// The layouts that the notation has.
    fn layouts(&self) -> &'static [Layout] {
        &[]
    }

    /// Whether one group can have another layout than the rest.
    fn converts_parts(&self) -> bool {
        true
    }

    /// Whether its layouts all have the same group tree.
    fn layouts_share_tree(&self) -> bool {
        true
    }

    /// Gives `part` one of those layouts.
    fn convert(&self, _part: Part<'_, '_>, _layout: Layout) {}

    /// How it is carried over to today's shrubbery, if it can be.
    fn ancestor(&self) -> Option<&dyn Ancestor> {
        None
    }

    /// What its group trees can hold.
    fn grammar(&self) -> Grammar {
        Grammar::Relative
    }

    /// For a relative: the spellings that may give `atom`, best first. With none, that of 2019 is tried.
    fn spellings(&self, _atom: &Atom) -> Vec<String> {
        Vec::new()
    }

    /// Whether it has such a bracket, block or run of alternatives as `term`.
    fn has_shape(&self, _term: &Term) -> bool {
        true
    }

    /// Gives a tree that was drafted as if for shrubbery the notation's own marks and lines.
    fn arrange(&self, _root: &mut Node<'_>) {}
}

/// Children that may start a line, by their indices.
pub(crate) enum Breaks {
    /// All those on a long line do.
    Each(Vec<usize>),
    /// Only as many as need to. A new line starts so many columns right of the first child on the old one.
    Filled(Vec<usize>, u32),
    /// Neither between its children nor inside them.
    Nowhere,
}

/// Some neighbouring children of a sequence.
pub(crate) struct Part<'p, 'a> {
    pub(crate) holder: &'p mut Node<'a>,
    pub(crate) chosen: Range<usize>,
    pub(crate) within: Within,
}

/// A notation that came before today's shrubbery.
pub(crate) trait Ancestor {
    /// Makes `tree` what it means today, and returns the parts that mean nothing.
    fn translate_tree(&self, _tree: &mut Tree) -> Vec<Obstacle> {
        Vec::new()
    }

    /// Makes the same changes to a draft.
    fn translate_draft(&self, root: &mut Node<'_>);
}

/// The shapes of group tree that a notation can print.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grammar {
    /// A block ends its group. There are braces and quotes, and numbers have exponents.
    Today,
    /// The same, where each top-level group is a piece of text.
    Text,
    /// A block may stand anywhere, and a string is shown as it was spelled.
    Proposal,
    /// A block ends its group, and the dialect says the rest.
    Relative,
}
