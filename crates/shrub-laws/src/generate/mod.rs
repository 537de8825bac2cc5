//! Random text, random trees, and random ways of writing a tree.

mod layout;
mod noise;
mod tree;

pub use layout::{Comments, layout};
pub use noise::{damaged, noise, splinter, valid_noise};
pub use tree::{group, tree};
