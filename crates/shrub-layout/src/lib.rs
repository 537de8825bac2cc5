//! How the column of each line depends on a token in an earlier one, modelled once for every tool.
//!
//! A [`Draft`] is a document that can be changed. It holds no absolute columns: each token that starts a line
//! keeps only its distance from an *anchor*, which follows from its place in the tree. Writing the draft
//! works the columns out again, so whatever depends on a token that has moved moves with it.
//!
//! This crate is an implementation detail of Shrub's other crates. Any release may change it.

mod draft;
mod mend;
mod read;
mod relatives;
mod rules;
mod tree;
mod write;

pub use draft::{Draft, Line};
pub use relatives::coat;
pub use rules::Rules;
pub use tree::{Gap, Hang, Item, Node, Spacing, Token};
