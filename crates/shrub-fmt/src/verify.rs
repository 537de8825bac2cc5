//! The last defence: whether two documents say the same.

use shrub_group::{lower, lower_group};
use shrub_syntax::Document;
use shrub_syntax::SyntaxKind::Group;
use shrub_syntax::green::{Element, Node};

/// Whether the group trees are equal, and the comments too.
pub(crate) fn is_same_program(before: &Document, after: &Document) -> bool {
    lower(before).groups == lower(after).groups && has_same_comments(before, after)
}

pub(crate) fn has_same_comments(before: &Document, after: &Document) -> bool {
    let [before, after] = [before, after].map(|document| {
        let mut found = Vec::new();
        collect(document, document.root(), false, &mut found);
        found
    });
    before == after
}

#[derive(PartialEq)]
enum Comment<'a> {
    /// One line of a comment, whose indentation and trailing spaces may change.
    Line(&'a str),
    /// A group under a `#//`.
    Code(shrub_group::Group),
}

fn collect<'a>(document: &Document, node: Node<'a>, is_recorded: bool, found: &mut Vec<Comment<'a>>) {
    for child in node.children() {
        match child {
            Element::Token(token) if token.kind().is_comment() => {
                found.extend(
                    token
                        .text()
                        .split(['\n', '\r'])
                        .map(str::trim)
                        .filter(|line| !line.is_empty())
                        .map(Comment::Line),
                );
            }
            Element::Token(_) => {}
            Element::Node(inner) => {
                let is_comment = inner.kind() == Group
                    && (inner.is_commented_out() || node.is_commented_out() && node.kind() != Group);
                // Lowering every level of nested comments would take quadratic time.
                if is_comment && !is_recorded {
                    found.push(Comment::Code(lower_group(document, inner)));
                }
                collect(document, inner, is_recorded || is_comment, found);
            }
        }
    }
}
