//! Random text, random trees, and random ways of writing a tree.

mod layout;
mod noise;
mod phrases;
mod relatives;
mod tree;

use std::sync::LazyLock;

use shrub_fmt::{Options, Style};
use shrub_rhombus::Languages;
use shrub_syntax::{Document, Notation};

pub use layout::{Comments, layout};
pub use noise::{damaged, keystroke, noise, splinter, valid_noise};
pub use phrases::phrases;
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
    let (width, indent) = (choices.pick(&[102, 60, 30, 1]), choices.pick(&[2, 2, 4, 1]));
    let style = choices.pick(&[Style::Default, Style::Canonical]);
    Options::default().width(width).indent(indent).style(style)
}

/// Rhombus, in which some of the words of a generated program are forms and operators.
pub fn language() -> &'static Languages {
    static LANGUAGE: LazyLock<Languages> = LazyLock::new(|| {
        let likenesses =
            [("oak", "if"), ("a", "def"), ("érable", "check"), ("~by", "~is"), ("->", "*")];
        let add = |all: Languages, (own, known)| all.like(own, known).unwrap();
        likenesses.into_iter().fold(Languages::default(), add)
    });
    &LANGUAGE
}
