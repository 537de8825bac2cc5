use super::{Group, comments, groups_of, is_commented_out, node_view, token_where};
use crate::SyntaxKind::{self, *};
use crate::{SyntaxElement, SyntaxNode, SyntaxToken, TextRange, green};

/// One element of a group.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Term {
    /// A name, an operator or a literal.
    Atom(Atom),
    /// Groups between an opener and a closer.
    Bracketed(Bracketed),
    /// Groups under a `:`.
    Block(Block),
    /// A run of `|` alternatives.
    Alternatives(Alternatives),
    /// An `@` form.
    AtForm(AtForm),
    /// Tokens that have no place where they stand.
    Error(SyntaxNode),
}

impl Term {
    /// Views `element` as a term, if it is one.
    pub fn cast(element: SyntaxElement) -> Option<Term> {
        let node = match element {
            SyntaxElement::Token(token) => return Atom::cast(token).map(Term::Atom),
            SyntaxElement::Node(node) => node,
        };
        match node.kind() {
            SyntaxKind::Block => Some(Term::Block(Block(node))),
            SyntaxKind::Alternatives => Some(Term::Alternatives(Alternatives(node))),
            SyntaxKind::AtForm => Some(Term::AtForm(AtForm(node))),
            Error => Some(Term::Error(node)),
            _ => Bracketed::cast(node).map(Term::Bracketed),
        }
    }

    /// The node or token itself.
    pub fn syntax(&self) -> SyntaxElement {
        match self {
            Term::Atom(Atom(token)) => token.clone().into(),
            Term::Bracketed(Bracketed(node))
            | Term::Block(Block(node))
            | Term::Alternatives(Alternatives(node))
            | Term::AtForm(AtForm(node))
            | Term::Error(node) => node.clone().into(),
        }
    }

    /// From its first token to its last.
    pub fn range(&self) -> TextRange {
        self.syntax().text_range()
    }

    /// Whether it follows another term with nothing between them, as the parentheses of `f(x)` do.
    pub fn touches_previous(&self) -> bool {
        self.syntax().prev_sibling_or_token().and_then(Term::cast).is_some()
    }
}

/// A term that is one token.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom(SyntaxToken);

impl Atom {
    /// Views `token` as an atom, if it is one.
    pub fn cast(token: SyntaxToken) -> Option<Atom> {
        token.kind().is_atom().then(|| Atom(token))
    }

    /// The token itself.
    pub fn syntax(&self) -> &SyntaxToken {
        &self.0
    }

    /// Which kind of atom it is.
    pub fn kind(&self) -> SyntaxKind {
        self.0.kind()
    }

    /// Its spelling. Lowering gives its value.
    pub fn text(&self) -> &str {
        self.0.text()
    }
}

node_view! {
    /// Groups in parentheses, brackets, braces or quotes, the arguments or `«…»` command of an at-form, or a
    /// naked Bangra list.
    Bracketed: Parens | Brackets | Braces | NakedList | Quotes | AtArguments | AtSplice
}

impl Bracketed {
    /// Its first token, unless it is a naked list.
    pub fn opener(&self) -> Option<SyntaxToken> {
        self.0.first_token().filter(|_| self.0.kind() != NakedList)
    }

    /// Its last token, unless the closer is missing.
    pub fn closer(&self) -> Option<SyntaxToken> {
        self.0.last_child_or_token()?.into_token().filter(|token| token.kind().is_closer())
    }

    /// The groups that are not commented out.
    pub fn groups(&self) -> impl Iterator<Item = Group> + use<> {
        groups_of(&self.0)
    }

    /// Whether its opener touches the term before it, as in `f(x)` but not `f (x)`.
    pub fn touches_previous(&self) -> bool {
        Term::Bracketed(self.clone()).touches_previous()
    }
}

node_view! {
    /// A `:` and the groups under it; in the 2019 notation also `{…}`.
    Block: SyntaxKind::Block
}

impl Block {
    /// Its `:`, unless it is written with braces.
    pub fn colon(&self) -> Option<SyntaxToken> {
        self.0.first_token().filter(|token| token.kind() == Colon)
    }

    /// The groups that are not commented out.
    pub fn groups(&self) -> impl Iterator<Item = Group> + use<> {
        groups_of(&self.0)
    }

    /// Whether `«»` or `{}` marks its extent.
    pub fn is_delimited(&self) -> bool {
        green::Node::of(&self.0).is_delimited()
    }

    /// Whether its `:` adds nothing to the group tree: it is empty and alternatives follow, or, in the 2019
    /// notation, all that it holds is another block or alternatives.
    pub fn is_colon_optional(&self, notation: crate::Notation) -> bool {
        let mut groups = self.groups();
        match (groups.next(), notation) {
            _ if self.is_delimited() || !notation.is_shrubbery() => false,
            (Some(only), crate::Notation::Shrubbery2019) if groups.next().is_none() => {
                let mut terms = only.terms();
                matches!(
                    (terms.next(), terms.next()),
                    (Some(Term::Block(_) | Term::Alternatives(_)), None)
                )
            }
            (Some(_), _) => false,
            (None, _) => self
                .0
                .next_sibling()
                .and_then(Alternatives::cast)
                .is_some_and(|rest| rest.iter().next().is_some()),
        }
    }
}

node_view! {
    /// A run of `|` alternatives.
    Alternatives: SyntaxKind::Alternatives
}

impl Alternatives {
    /// The alternatives that are not commented out.
    pub fn iter(&self) -> impl Iterator<Item = Alternative> + use<> {
        self.0
            .children()
            .filter_map(Alternative::cast)
            .filter(|alternative| !alternative.is_commented_out())
    }
}

node_view! {
    /// A `|` and the groups under it.
    Alternative: SyntaxKind::Alternative
}

impl Alternative {
    /// Its `|`.
    pub fn bar(&self) -> Option<SyntaxToken> {
        token_where(&self.0, |kind| kind == Bar)
    }

    /// The groups that are not commented out.
    pub fn groups(&self) -> impl Iterator<Item = Group> + use<> {
        groups_of(&self.0)
    }

    /// Whether `«»` marks its extent.
    pub fn is_delimited(&self) -> bool {
        green::Node::of(&self.0).is_delimited()
    }

    /// Whether a `#//` comments it out.
    pub fn is_commented_out(&self) -> bool {
        is_commented_out(&self.0)
    }

    /// As [`Group::leading_comments`].
    pub fn leading_comments(&self) -> Vec<SyntaxToken> {
        comments::leading(&self.0)
    }

    /// As [`Group::trailing_comments`].
    pub fn trailing_comments(&self) -> Vec<SyntaxToken> {
        comments::trailing(&self.0)
    }
}

node_view! {
    /// `@command(arguments){text}`, with any of its parts left out.
    AtForm: SyntaxKind::AtForm
}

impl AtForm {
    /// The terms of its command: several for `@list.first`, none for `@{text}`.
    pub fn command(&self) -> impl Iterator<Item = Term> + use<> {
        self.0
            .children_with_tokens()
            .filter(|child| child.kind() != AtArguments)
            .filter_map(Term::cast)
    }

    /// Its parenthesised arguments.
    pub fn arguments(&self) -> Option<Bracketed> {
        self.0.children().find(|child| child.kind() == AtArguments).map(Bracketed)
    }

    /// Its [`AtText`] nodes. Each holds its delimiters, tokens of text, and nested at-forms.
    pub fn texts(&self) -> impl Iterator<Item = SyntaxNode> + use<> {
        self.0.children().filter(|child| child.kind() == AtText)
    }
}
