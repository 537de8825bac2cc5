//! A view of the green tree with offsets, for passes that go over a whole document from the top.
//!
//! It is several times faster than the red tree, because it allocates nothing, but it has no parents.

use rowan::{GreenNodeData, GreenTokenData, Language, NodeOrToken};

use crate::{Shrub, SyntaxKind, SyntaxNode, TextRange, TextSize};

/// A node, and where it starts.
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    green: &'a GreenNodeData,
    start: TextSize,
}

/// A token, and where it starts.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    green: &'a GreenTokenData,
    start: TextSize,
}

/// A child of a node.
#[derive(Clone, Copy, Debug)]
pub enum Element<'a> {
    /// A node.
    Node(Node<'a>),
    /// A token.
    Token(Token<'a>),
}

impl<'a> Node<'a> {
    pub(crate) fn root(green: &'a GreenNodeData) -> Self {
        Node { green, start: 0.into() }
    }

    /// The same node as `node` of the red tree.
    pub fn of(node: &'a SyntaxNode) -> Self {
        Node { green: node.green(), start: node.text_range().start() }
    }

    /// The node as rowan holds it. It displays as its text.
    pub fn green(self) -> &'a GreenNodeData {
        self.green
    }

    /// Its kind.
    #[inline]
    pub fn kind(self) -> SyntaxKind {
        Shrub::kind_from_raw(self.green.kind())
    }

    /// Where it is.
    #[inline]
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    /// Its nodes and tokens.
    #[inline]
    pub fn children(self) -> impl ExactSizeIterator<Item = Element<'a>> + Clone {
        self.children_from(0, self.start)
    }

    /// Its children from the one at `index`, which starts at `start`.
    #[inline]
    pub(crate) fn children_from(
        self,
        index: usize,
        start: TextSize,
    ) -> impl ExactSizeIterator<Item = Element<'a>> + Clone {
        let (mut children, mut end) = (self.green.children(), start);
        if index > 0 {
            children.nth(index - 1);
        }
        children.map(move |child| {
            let start = end;
            end += child.text_len();
            match child {
                NodeOrToken::Node(green) => Element::Node(Node { green, start }),
                NodeOrToken::Token(green) => Element::Token(Token { green, start }),
            }
        })
    }

    /// Its last child, if that is a node.
    pub(crate) fn last_node(self) -> Option<Node<'a>> {
        let green = self.green.children().next_back()?.into_node()?;
        Some(Node { green, start: self.range().end() - green.text_len() })
    }

    /// Its children that are nodes.
    #[inline]
    pub fn child_nodes(self) -> impl Iterator<Item = Node<'a>> + Clone {
        self.children().filter_map(|child| match child {
            Element::Node(node) => Some(node),
            Element::Token(_) => None,
        })
    }

    /// Whether it is a group or an alternative that a `#//` comments out.
    #[inline]
    pub fn is_commented_out(self) -> bool {
        self.children().next().is_some_and(|first| first.kind() == SyntaxKind::GroupComment)
    }

    /// Whether an opener marks where its groups start, as in `(…)` and `:«…»`.
    pub fn is_delimited(self) -> bool {
        let marks = self.children().map(Element::kind).filter(|kind| !kind.is_trivia());
        marks.take(3).any(SyntaxKind::is_opener)
    }
}

impl<'a> Token<'a> {
    /// Its kind.
    #[inline]
    pub fn kind(self) -> SyntaxKind {
        Shrub::kind_from_raw(self.green.kind())
    }

    /// Where it is.
    #[inline]
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    /// Its text.
    #[inline]
    pub fn text(self) -> &'a str {
        self.green.text()
    }
}

impl Element<'_> {
    /// Its kind.
    #[inline]
    pub fn kind(self) -> SyntaxKind {
        match self {
            Element::Node(node) => node.kind(),
            Element::Token(token) => token.kind(),
        }
    }

    /// Where it is.
    #[inline]
    pub fn range(self) -> TextRange {
        match self {
            Element::Node(node) => node.range(),
            Element::Token(token) => token.range(),
        }
    }
}
