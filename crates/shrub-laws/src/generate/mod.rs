//! Random text, random trees, and random ways of writing a tree.

mod layout;
mod noise;
mod relatives;
mod tree;

use shrub_fmt::Options;
use shrub_syntax::{Document, Notation};

pub use layout::{Comments, layout};
pub use noise::{damaged, keystroke, noise, splinter, valid_noise};
pub use relatives::relative;
pub use tree::{group, tree};

use crate::Choices;

/// A valid document in either generation.
pub fn program(choices: &mut Choices<'_>) -> Document {
    let notation = choices.pick(&[Notation::Shrubbery, Notation::Shrubbery2019]);
    let comments = choices.pick(&[Comments::None, Comments::Some, Comments::Everywhere]);
    let tree = tree(choices, notation);
    Document::parse(layout(choices, &tree, comments), notation)
}

/// A style for the formatter.
pub fn options(choices: &mut Choices<'_>) -> Options {
    Options::default().width(choices.pick(&[102, 60, 30, 1])).indent(choices.pick(&[2, 2, 4, 1]))
}
