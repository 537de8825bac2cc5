use shrub_syntax::SyntaxKind::{self, *};
use shrub_syntax::green::{Element, Node};
use shrub_syntax::{Document, TextRange};

/// What a piece of text is, as far as the notation can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Highlight {
    /// A comment, or code that `#//` or `@//` comments out.
    Comment,
    /// The `#lang` line.
    Header,
    /// An identifier.
    Name,
    /// A `~keyword`.
    Keyword,
    /// An operator.
    Operator,
    /// A number.
    Number,
    /// A string or a byte string.
    String,
    /// A Boolean, `#void` or a `#{…}` escape.
    Constant,
    /// The text of an at-form.
    Text,
    /// A bracket, a separator, `:`, `|`, `\` or `@`.
    Punctuation,
    /// Something that is no token.
    Invalid,
}

/// Everything but the whitespace of `document`, in order and without overlaps.
///
/// ```
/// # use {shrub_ide::*, shrub_syntax::*};
/// let document = Document::parse("rows 3 // even", Notation::Shrubbery);
/// let kinds = Vec::from_iter(highlights(&document).into_iter().map(|(_, kind)| kind));
/// assert_eq!(kinds, [Highlight::Name, Highlight::Number, Highlight::Comment]);
/// ```
pub fn highlights(document: &Document) -> Vec<(TextRange, Highlight)> {
    let mut found = Vec::new();
    collect(document.root(), &mut found);
    found
}

fn collect(node: Node<'_>, found: &mut Vec<(TextRange, Highlight)>) {
    for child in node.children() {
        match child {
            Element::Node(inner)
                if inner.kind() == AtComment
                    || inner.kind() != Error && inner.is_commented_out() =>
            {
                found.push((inner.range(), Highlight::Comment));
            }
            Element::Node(inner) => collect(inner, found),
            Element::Token(token) => {
                found.extend(of_kind(token.kind()).map(|highlight| (token.range(), highlight)))
            }
        }
    }
}

fn of_kind(kind: SyntaxKind) -> Option<Highlight> {
    Some(match kind {
        Space | LineBreak | TextBreak | ByteOrderMark => return None,
        LineComment | BlockComment | GroupComment => Highlight::Comment,
        Header => Highlight::Header,
        Identifier => Highlight::Name,
        Keyword => Highlight::Keyword,
        Operator => Highlight::Operator,
        Number => Highlight::Number,
        String | ByteString => Highlight::String,
        Boolean | Void | Escape => Highlight::Constant,
        Text => Highlight::Text,
        Unknown => Highlight::Invalid,
        _ => Highlight::Punctuation,
    })
}
