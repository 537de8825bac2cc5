use crate::SyntaxKind;

/// The [`rowan::Language`] of all the notations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Shrub {}

impl rowan::Language for Shrub {
    type Kind = SyntaxKind;

    #[inline]
    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::from_raw(raw.0).unwrap_or(SyntaxKind::Error)
    }

    #[inline]
    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

/// A node of the red tree: it knows its parent and its offset. It belongs to one thread.
pub type SyntaxNode = rowan::SyntaxNode<Shrub>;

/// A token of the red tree.
pub type SyntaxToken = rowan::SyntaxToken<Shrub>;

/// A node or a token.
pub type SyntaxElement = rowan::SyntaxElement<Shrub>;
