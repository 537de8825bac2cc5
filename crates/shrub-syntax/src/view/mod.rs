//! Typed views of the red tree. Each is a thin wrapper, and each method copes with broken code.

#[doc(hidden)]
pub mod comments;
mod terms;

pub use self::terms::{Alternative, Alternatives, AtForm, Atom, Block, Bracketed, Term};
use crate::SyntaxKind::{self, Splice};
use crate::{SyntaxNode, SyntaxToken, TextRange, green};

macro_rules! node_view {
    ($(#[$doc:meta])* $name:ident: $kinds:pat) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct $name(SyntaxNode);

        impl $name {
            /// Views `node` as this, if it is one.
            pub fn cast(node: SyntaxNode) -> Option<Self> {
                matches!(node.kind(), $kinds).then(|| Self(node))
            }

            /// The node itself.
            pub fn syntax(&self) -> &SyntaxNode {
                &self.0
            }

            /// From its first token to its last.
            pub fn range(&self) -> TextRange {
                self.0.text_range()
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}
use node_view;

node_view! {
    /// A sequence of terms, such as a statement or an argument.
    Group: SyntaxKind::Group
}

impl Group {
    /// The terms as written. An at-form is one term here, though it lowers to several.
    pub fn terms(&self) -> impl Iterator<Item = Term> + use<> {
        self.0.children_with_tokens().filter_map(Term::cast)
    }

    /// Its `:` block, or in the 2019 notation its last block.
    pub fn block(&self) -> Option<Block> {
        self.0.children().filter_map(Block::cast).last()
    }

    /// Its alternatives.
    pub fn alternatives(&self) -> Option<Alternatives> {
        self.0.children().find_map(Alternatives::cast)
    }

    /// Whether a `#//` comments it out.
    pub fn is_commented_out(&self) -> bool {
        is_commented_out(&self.0)
    }

    /// The comments directly above it, with no blank line between, and any before it on its line.
    pub fn leading_comments(&self) -> Vec<SyntaxToken> {
        comments::leading(&self.0)
    }

    /// The comments after it on its last line. Where several groups end there, they belong to the outermost
    /// that also starts there, or else to the innermost.
    pub fn trailing_comments(&self) -> Vec<SyntaxToken> {
        comments::trailing(&self.0)
    }
}

fn is_commented_out(node: &SyntaxNode) -> bool {
    green::Node::of(node).is_commented_out()
}

/// The groups of the sequence that `node` holds, with those of its splices and without commented ones.
pub(crate) fn groups_of(node: &SyntaxNode) -> impl Iterator<Item = Group> + use<> {
    let mut pending = vec![node.children()];
    std::iter::from_fn(move || {
        loop {
            match pending.last_mut()?.next() {
                None => drop(pending.pop()),
                Some(child) if child.kind() == Splice => pending.push(child.children()),
                Some(child) if child.kind() == SyntaxKind::Group && !is_commented_out(&child) => {
                    return Some(Group(child));
                }
                Some(_) => {}
            }
        }
    })
}

fn token_where(node: &SyntaxNode, wanted: impl Fn(SyntaxKind) -> bool) -> Option<SyntaxToken> {
    node.children_with_tokens()
        .filter_map(|child| child.into_token())
        .find(|token| wanted(token.kind()))
}
