//! The last defence: whether two documents say the same.

use shrub_group::{lower, lower_group};
use shrub_syntax::Document;
use shrub_syntax::SyntaxKind::{Alternative, Group, Splice};
use shrub_syntax::green::{Element, Node};

/// Whether the group trees are equal, and the comments too.
pub(crate) fn is_same_program(before: &Document, after: &Document) -> bool {
    lower(before).groups == lower(after).groups && has_same_comments(before, after)
}

pub(crate) fn has_same_comments(before: &Document, after: &Document) -> bool {
    let [before, after] = [before, after].map(|document| {
        let mut found = Vec::new();
        collect(document, document.root(), Within::Code, &mut found);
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

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Code,
    /// An alternative under a `#//`, or a splice in one.
    CommentedSequence,
    /// A group that has been recorded whole.
    Recorded,
}

fn collect<'a>(document: &Document, node: Node<'a>, within: Within, found: &mut Vec<Comment<'a>>) {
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
                let within = match inner.kind() {
                    // Lowering every level of nested comments would take quadratic time.
                    _ if within == Within::Recorded => within,
                    Group if inner.is_commented_out() || within == Within::CommentedSequence => {
                        found.push(Comment::Code(lower_group(document, inner)));
                        Within::Recorded
                    }
                    Alternative if inner.is_commented_out() => Within::CommentedSequence,
                    Splice => within,
                    _ => Within::Code,
                };
                collect(document, inner, within, found);
            }
        }
    }
}
