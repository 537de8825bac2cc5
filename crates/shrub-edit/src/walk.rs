//! A visitor and a transformer.

use std::ops::ControlFlow;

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
    /// Nowhere. Nothing more is entered or left.
    Stop,
}

/// What a [`walk`] tells its visitor.
#[derive(Clone, Debug)]
pub enum Step {
    /// It has come to this part.
    Enter(Part),
    /// It has done with this part, whether it went into it or past it.
    Leave(Part),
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
    walk(document, |step| match step {
        Step::Enter(part) => visitor(part).into(),
        Step::Leave(_) => Walk::Into,
    });
}

/// As [`visit`], but `visitor` also hears when each part is left.
///
/// ```
/// use shrub_edit::{Part, Step, walk};
/// use shrub_syntax::{Document, Notation};
///
/// let (mut depth, mut deepest) = (0, 0);
/// walk(&Document::parse("f(g(a), b)", Notation::Shrubbery), |step| {
///     match step {
///         Step::Enter(Part::Group(_)) => depth += 1,
///         Step::Leave(Part::Group(_)) => depth -= 1,
///         _ => {}
///     }
///     deepest = depth.max(deepest);
/// });
/// assert_eq!((depth, deepest), (0, 3));
/// ```
pub fn walk<W: Into<Walk>>(document: &Document, mut visitor: impl FnMut(Step) -> W) {
    let _ = walk_children(&document.syntax(), &mut |step| visitor(step).into());
}

fn walk_children(node: &SyntaxNode, visitor: &mut dyn FnMut(Step) -> Walk) -> ControlFlow<()> {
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
        let part = part.or_else(|| Term::cast(child.clone()).map(Part::Term));
        match (part.clone().map_or(Walk::Into, |part| visitor(Step::Enter(part))), child) {
            (Walk::Stop, _) => return ControlFlow::Break(()),
            (Walk::Into, SyntaxElement::Node(node)) => walk_children(&node, visitor)?,
            _ => {}
        }
        if part.is_some_and(|part| visitor(Step::Leave(part)) == Walk::Stop) {
            return ControlFlow::Break(());
        }
    }
    ControlFlow::Continue(())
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::document;

    #[test]
    fn a_walk_skips_stops_and_says_when_it_leaves() {
        let mut heard = Vec::new();
        walk(&document("a (b) [c d] e"), |step| {
            let (mark, term) = match step {
                Step::Enter(Part::Term(term)) => ('>', term),
                Step::Leave(Part::Term(term)) => ('<', term),
                _ => return Walk::Into,
            };
            heard.push(format!("{mark}{}", term.syntax()));
            match heard[heard.len() - 1].as_str() {
                ">(b)" => Walk::Past,
                "<c" => Walk::Stop,
                _ => Walk::Into,
            }
        });
        assert_eq!(heard, [">a", "<a", ">(b)", "<(b)", ">[c d]", ">c", "<c"]);
    }
}
