//! The value of an at-form's text: its lines, without the indentation that they share.

use shrub_syntax::SyntaxKind::{AtComment, AtForm, Text, TextBreak};
use shrub_syntax::green::{Element, Node};
use shrub_syntax::{TextRange, TextSize};

use super::{Lowering, located};
use crate::{Atom, Group, TermKind};

#[derive(Clone, Copy)]
enum Piece<'a> {
    /// Text within a line, after any indentation.
    Literal {
        text: &'a str,
        start: TextSize,
    },
    LineEnd(TextRange),
    /// Each character of whitespace is one space of it.
    Indentation {
        width: usize,
        range: TextRange,
    },
    Escape(Node<'a>),
    Comment,
}

use Piece::*;

impl Lowering<'_> {
    /// The groups for the text that is the content of `node`.
    pub(super) fn text(&self, node: Node<'_>) -> Vec<Group> {
        let all = pieces(node);
        let kept = without_blank_edges(&all);
        let shared = self.shared_indentation(&all[kept.clone()]);
        let mut groups = Vec::with_capacity(kept.len());
        for index in kept {
            let after = &all[index + 1..];
            groups.push(match all[index] {
                Escape(node) => {
                    let mut terms = Vec::new();
                    self.at_form(node, &mut terms);
                    Group { terms, range: Some(node.range()) }
                }
                LineEnd(range) => string("\n", range),
                Literal { text, start } => {
                    let text = if let [LineEnd(_), ..] = after { text.trim_end() } else { text };
                    string(text, TextRange::at(start, TextSize::of(text)))
                }
                Indentation { width, range } if width > shared && !matches!(after, [LineEnd(_), ..]) => {
                    string(&" ".repeat(width - shared), range)
                }
                Indentation { .. } | Comment => continue,
            });
        }
        groups
    }

    /// The column of the text that is furthest left, where the first line's is its column in the file. An
    /// escape in column zero does not count, except that nothing is shared if the whole text starts with one.
    fn shared_indentation(&self, pieces: &[Piece<'_>]) -> usize {
        let indentation = |line: &[Piece<'_>]| match line {
            [Indentation { width, .. }, rest @ ..] | [Comment, Indentation { width, .. }, rest @ ..] => {
                rest.first().filter(|next| !matches!(next, LineEnd(_))).map(|_| *width)
            }
            [Literal { .. }, ..] => Some(0),
            _ => None,
        };
        let is_content =
            |at: &usize| !matches!(pieces[*at..], [LineEnd(_), ..] | [Indentation { .. }, LineEnd(_), ..]);
        let mut later_lines = (1..pieces.len()).filter(|&at| matches!(pieces[at - 1], LineEnd(_))).peekable();
        let first = match (0..pieces.len()).find(is_content).map(|at| (at, pieces[at])) {
            Some((0, Literal { text, start })) if later_lines.peek().is_some() => {
                let before = &self.source[..usize::from(start) + text.len() - text.trim_start().len()];
                before[before.rfind(['\n', '\r']).map_or(0, |end| end + 1)..]
                    .trim_start_matches('\u{feff}')
                    .chars()
                    .count()
            }
            Some((_, Indentation { width, .. })) => width,
            _ => 0,
        };
        later_lines.filter_map(|at| indentation(&pieces[at..])).fold(first, usize::min)
    }
}

fn string(value: &str, range: TextRange) -> Group {
    Group { terms: vec![located(TermKind::Atom(Atom::String(value.into())), range)], range: Some(range) }
}

fn pieces(node: Node<'_>) -> Vec<Piece<'_>> {
    let mut pieces = Vec::with_capacity(node.children().len());
    for child in node.children() {
        match (child, child.kind()) {
            (Element::Token(token), kind @ (Text | TextBreak)) => {
                let (mut text, end) = (token.text(), token.range().end());
                if kind == TextBreak {
                    text = text.trim_start_matches(['\r', '\n']);
                    pieces.push(LineEnd(TextRange::new(token.range().start(), end - TextSize::of(text))));
                }
                let starts_line = matches!(pieces[..], [.., LineEnd(_)] | [.., LineEnd(_), Comment]);
                let literal = if starts_line { text.trim_start() } else { text };
                let start = end - TextSize::of(literal);
                if literal.len() < text.len() {
                    let width = text[..text.len() - literal.len()].chars().count();
                    pieces
                        .push(Indentation { width, range: TextRange::new(end - TextSize::of(text), start) });
                }
                if !literal.is_empty() {
                    pieces.push(Literal { text: literal, start });
                }
            }
            (Element::Node(node), AtForm) => pieces.push(Escape(node)),
            (_, AtComment) if !matches!(pieces.last(), Some(Comment)) => pieces.push(Comment),
            _ => {}
        }
    }
    pieces
}

/// The pieces that remain when a blank last line, then a blank first line, is dropped. A line end that
/// would leave nothing stays.
fn without_blank_edges(pieces: &[Piece<'_>]) -> std::ops::Range<usize> {
    let (mut start, mut end) = (0, pieces.len());
    if let [.., LineEnd(_), Indentation { .. }] = pieces {
        end -= 1;
    }
    if let [_, .., LineEnd(_)] = pieces[..end] {
        end -= 1;
    }
    if let [Literal { text, .. }, LineEnd(_), ..] = pieces[..end]
        && text.trim_start().is_empty()
    {
        start += 1;
    }
    if let [LineEnd(_), _, ..] = pieces[start..end] {
        start += 1;
    }
    start..end
}
