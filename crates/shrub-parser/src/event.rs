use crate::{Diagnostic, SyntaxKind};

/// What a parser produces.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Output {
    /// The tree in preorder, from the entry of the root to its exit.
    pub events: Vec<Event>,
    /// The errors, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

/// One step of a walk over the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A node starts. Only the root can be empty.
    Enter(SyntaxKind),
    /// A token, with its length in bytes, which is never zero.
    Token(SyntaxKind, u32),
    /// The innermost open node ends.
    Exit,
}
