//! How a parser skips what an earlier parse of nearly the same text has already read.

use text_size::TextSize;

use crate::SyntaxKind;

/// An earlier parse. It may offer only text that is unchanged and that none of its
/// [barriers](crate::Output::reuse_barriers) touches.
pub trait Earlier {
    /// Sibling groups from the one that starts a line at `start`, inside `nesting` blocks and no bracket.
    /// Another unchanged sibling must start a line after them, so that they are known to end there.
    fn groups(&self, start: TextSize, nesting: usize) -> Option<Run>;

    /// As `groups`, for items of a list that start lines and are in no bracket.
    fn items(&self, start: TextSize) -> Option<Run>;

    /// Top-level text, from the content of a line at `start` up to that of a later line.
    fn lines(&self, start: TextSize) -> Option<Run>;
}

/// Siblings that would parse as they did.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// Their length.
    pub length: TextSize,
    /// The kind of their last token.
    pub last: SyntaxKind,
}
