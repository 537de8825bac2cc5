//! Tells the targets of one text from those of another.

use std::cell::RefCell;
use std::hash::BuildHasher;

use shrub_syntax::{Document, SyntaxNode};

/// The text that a target is from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Origin {
    /// The one at hand. No user of the crate sees such a target.
    Implied,
    /// By its hash.
    Text(u64),
    /// Its two ends are from different texts.
    Mixed,
}

/// Enough for a codemod that goes back and forth between a document and those that it copies from.
const MOST_REMEMBERED: usize = 4;

impl Origin {
    /// This reads all of the text.
    pub(crate) fn of(document: &Document) -> Origin {
        Origin::of_text(document.text())
    }

    /// This is cheap to ask for each node of a tree.
    pub(crate) fn of_node(node: &SyntaxNode) -> Origin {
        thread_local! {
            /// The latest roots. Holding one keeps another tree from getting its address.
            static REMEMBERED: RefCell<Vec<(SyntaxNode, Origin)>> = RefCell::default();
        }
        let root = node.ancestors().last().unwrap_or_else(|| node.clone());
        REMEMBERED.with_borrow_mut(|remembered| {
            let origin = match remembered.iter().position(|(known, _)| *known == root) {
                Some(index) => remembered.remove(index).1,
                None => Origin::of_text(&root.green().to_string()),
            };
            remembered.insert(0, (root, origin));
            remembered.truncate(MOST_REMEMBERED);
            origin
        })
    }

    fn of_text(text: &str) -> Origin {
        let hasher = std::hash::BuildHasherDefault::<rustc_hash::FxHasher>::default();
        Origin::Text(hasher.hash_one((text.len(), text)))
    }
}
