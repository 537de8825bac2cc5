use text_size::TextRange;

use crate::notes::Notes;
use crate::{Diagnostic, SyntaxKind};

/// What a parser produces.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Output {
    /// The tree in preorder, from the entry of the root to its exit.
    pub events: Vec<Event>,
    /// The errors, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// Where the parse depends on more than the text nearby, as it does around an error. The ranges are in
    /// order, and apart.
    pub reuse_barriers: Vec<TextRange>,
    /// The starts of the lines that follow a misplaced line in its column, in order. Where such lines were
    /// reused, one range stands for them all.
    pub stray_lines: Vec<TextRange>,
    /// Nothing nests deeper than this. After a reparse it may be more than the real depth.
    pub nesting_bound: usize,
    pub(crate) notes: Notes,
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
    /// A [`Run`](crate::Run) of the earlier tree, with its length in bytes.
    Reused(u32),
}
