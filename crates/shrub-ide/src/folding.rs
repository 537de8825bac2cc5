use shrub_syntax::SyntaxKind::*;
use shrub_syntax::green::{Element, Node};
use shrub_syntax::{Document, TextRange};

use crate::place::starts_line;

/// Lines that an editor can hide behind the first of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    /// From its first token to its last.
    pub range: TextRange,
    /// What it holds.
    pub kind: FoldKind,
}

/// What a [`Fold`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FoldKind {
    /// A group, an alternative, a bracket or a text.
    Code,
    /// A block comment, a run of line comments, or code that is commented out.
    Comment,
}

/// The folds in order. Of those that start on one line, only the outermost is given.
///
/// ```
/// # use {shrub_ide::*, shrub_syntax::*};
/// let document = Document::parse("dig()\nbed:\n  sow()", Notation::Shrubbery);
/// assert_eq!(&document.text()[folds(&document)[0].range], "bed:\n  sow()");
/// ```
pub fn folds(document: &Document) -> Vec<Fold> {
    let mut found = Vec::new();
    collect(document, document.root(), &mut found);
    let line = |offset| document.lines().line_of(offset);
    found.retain(|fold| line(fold.range.start()) < line(fold.range.end()));
    found.dedup_by_key(|fold| line(fold.range.start()));
    found
}

fn collect(document: &Document, node: Node<'_>, found: &mut Vec<Fold>) {
    // The line on which a comment would carry on the last fold.
    let mut next_line = None;
    for child in node.children() {
        let range = child.range();
        match child {
            Element::Node(inner) => {
                if !matches!(inner.kind(), Block | Alternatives | Error) || inner.is_delimited() {
                    let is_comment = inner.is_commented_out() || inner.kind() == AtComment;
                    found.push(Fold {
                        range,
                        kind: if is_comment { FoldKind::Comment } else { FoldKind::Code },
                    });
                }
                collect(document, inner, found);
            }
            _ if child.kind() == BlockComment => {
                found.push(Fold { range, kind: FoldKind::Comment })
            }
            _ if child.kind() == LineComment && starts_line(document, range.start()) => {
                let line = document.lines().line_of(range.start());
                match found.last_mut().filter(|_| next_line == Some(line)) {
                    Some(run) => run.range = run.range.cover(range),
                    None => found.push(Fold { range, kind: FoldKind::Comment }),
                }
                next_line = Some(line + 1);
            }
            _ => {}
        }
    }
}
