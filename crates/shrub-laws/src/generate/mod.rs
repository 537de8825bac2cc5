//! Random text, random trees, and random ways of writing a tree.

mod layout;
mod noise;
mod relatives;
mod tree;

use shrub_syntax::{Document, Notation};

pub use layout::{Comments, layout};
pub use noise::{damaged, noise, splinter, valid_noise};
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
