//! A visitor and a transformer.

use shrub_syntax::view::{Alternative, Group, Term};
use shrub_syntax::{Document, SyntaxElement, SyntaxKind, SyntaxNode};

use crate::{Edited, Editor, Error};

/// Something that a walk comes to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Part {
    /// A group.
    Group(Group),
    /// One alternative.
    Alternative(Alternative),
    /// A term, in a group or as an escape in text.
    Term(Term),
}

/// How a walk goes on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Walk {
    /// Into the part.
    #[default]
    Into,
    /// Past the part.
    Past,
}

/// So that a visitor that never skips need not return anything.
impl From<()> for Walk {
    fn from((): ()) -> Walk {
        Walk::Into
    }
}

/// Shows `visitor` each part of `document` that is not commented out, outer parts first.
///
/// ```
/// use shrub_edit::{Part, visit};
/// use shrub_syntax::{Document, Notation};
///
/// let mut groups = 0;
/// visit(&Document::parse("f(a, #// b, c)", Notation::Shrubbery), |part| groups += matches!(part, Part::Group(_)) as u32);
/// assert_eq!(groups, 3);
/// ```
pub fn visit<W: Into<Walk>>(document: &Document, mut visitor: impl FnMut(Part) -> W) {
    visit_children(&document.syntax(), &mut |part| visitor(part).into());
}

fn visit_children(node: &SyntaxNode, visitor: &mut dyn FnMut(Part) -> Walk) {
    for child in node.children_with_tokens() {
        let part = match &child {
            SyntaxElement::Node(node)
                if node.kind() == SyntaxKind::AtComment
                    || shrub_syntax::green::Node::of(node).is_commented_out()
                        && node.kind() != SyntaxKind::Error =>
            {
                continue;
            }
            SyntaxElement::Node(node) => Group::cast(node.clone())
                .map(Part::Group)
                .or_else(|| Alternative::cast(node.clone()).map(Part::Alternative)),
            SyntaxElement::Token(_) => None,
        };
        let walk = part
            .or_else(|| Term::cast(child.clone()).map(Part::Term))
            .map_or(Walk::Into, &mut *visitor);
        if let (Walk::Into, SyntaxElement::Node(node)) = (walk, child) {
            visit_children(&node, visitor);
        }
    }
}

/// As [`visit`], giving `transformer` an editor, whose batch is then applied.
///
/// ```
/// use shrub_edit::{Part, transform};
/// use shrub_syntax::{Document, Notation, view::Term};
///
/// let document = Document::parse("f(0, g(0))", Notation::Shrubbery);
/// let edited = transform(&document, |part, editor| {
///     if let Part::Term(Term::Atom(atom)) = part && atom.text() == "0" {
///         editor.replace(&atom, "ZERO");
///     }
/// });
/// assert_eq!(edited.unwrap().document.text(), "f(ZERO, g(ZERO))");
/// ```
pub fn transform<W: Into<Walk>>(
    document: &Document,
    mut transformer: impl FnMut(Part, &mut Editor<'_>) -> W,
) -> Result<Edited, Error> {
    let mut editor = Editor::new(document);
    visit(document, |part| transformer(part, &mut editor));
    editor.apply()
}
