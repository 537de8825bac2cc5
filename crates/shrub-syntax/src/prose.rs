//! The value of an at-form's text: its lines, without the indentation that they share.

use crate::SyntaxKind::{AtComment, AtForm, Text, TextBreak};
use crate::green::{Element, Node};
use crate::{ColumnRule, Document, TextRange, TextSize};

/// The content of an at-form's text, or of a whole document in text mode.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Prose<'a> {
    /// The number of columns of indentation that are not part of the value.
    pub shared_indentation: usize,
    /// The value.
    pub pieces: Vec<Piece<'a>>,
}

/// One element of a text's value.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Piece<'a> {
    /// Text within a line, after any indentation.
    Literal {
        /// The text, without whitespace at the end of its line.
        text: &'a str,
        /// Where it starts.
        start: TextSize,
    },
    /// A line end of any kind.
    LineEnd(TextRange),
    /// The indentation of a line beyond what is shared.
    Indentation {
        /// Its number of characters, each of which stands for a space.
        width: usize,
        /// All of the line's indentation.
        range: TextRange,
    },
    /// A nested at-form.
    Escape(Node<'a>),
    /// One or more `@//` comments, which have no value.
    Comment,
}

use Piece::*;

impl<'a> Prose<'a> {
    /// Reads `node`, which is an [`AtText`](crate::SyntaxKind::AtText) or the root of `document`.
    pub fn new(document: &Document, node: Node<'a>) -> Self {
        let mut all = pieces(node);
        let kept = without_blank_edges(&all);
        let shared = shared_indentation(document, &all[kept.clone()]);
        for index in kept.clone() {
            let ends_line = matches!(all.get(index + 1), Some(LineEnd(_)));
            match &mut all[index] {
                Literal { text, .. } if ends_line => *text = text.trim_end(),
                Indentation { width, .. } => {
                    *width = if ends_line { 0 } else { width.saturating_sub(shared) }
                }
                _ => {}
            }
        }
        all.truncate(kept.end);
        all.drain(..kept.start);
        all.retain(|piece| !matches!(piece, Indentation { width: 0, .. }));
        Prose { shared_indentation: shared, pieces: all }
    }
}

/// The column of the text that is furthest left, where the first line's is its column in the file. An escape
/// in column zero does not count, except that nothing is shared if the whole text starts with one.
fn shared_indentation(document: &Document, pieces: &[Piece<'_>]) -> usize {
    let indentation = |line: &[Piece<'_>]| match line {
        [Indentation { width, .. }, rest @ ..]
        | [Comment, Indentation { width, .. }, rest @ ..] => {
            rest.first().filter(|next| !matches!(next, LineEnd(_))).map(|_| *width)
        }
        [Literal { .. }, ..] => Some(0),
        _ => None,
    };
    let is_content = |at: &usize| {
        !matches!(pieces[*at..], [LineEnd(_), ..] | [Indentation { .. }, LineEnd(_), ..])
    };
    let mut later_lines =
        (1..pieces.len()).filter(|&at| matches!(pieces[at - 1], LineEnd(_))).peekable();
    let first = match (0..pieces.len()).find(is_content).map(|at| (at, pieces[at])) {
        Some((0, Literal { text, start })) if later_lines.peek().is_some() => {
            let before =
                &document.text()[..usize::from(start) + text.len() - text.trim_start().len()];
            let line = before[before.rfind(['\n', '\r']).map_or(0, |end| end + 1)..]
                .trim_start_matches('\u{feff}');
            // Rhombus counts this one column as a Racket port does, not in grapheme clusters.
            ColumnRule::TabStops.width(line) as usize
        }
        Some((_, Indentation { width, .. })) => width,
        _ => 0,
    };
    later_lines.filter_map(|at| indentation(&pieces[at..])).fold(first, usize::min)
}

fn pieces(node: Node<'_>) -> Vec<Piece<'_>> {
    let mut pieces = Vec::with_capacity(node.children().len());
    for child in node.children() {
        match (child, child.kind()) {
            (Element::Token(token), kind @ (Text | TextBreak)) => {
                let (mut text, end) = (token.text(), token.range().end());
                if kind == TextBreak {
                    text = text.trim_start_matches(['\r', '\n']);
                    pieces.push(LineEnd(TextRange::new(
                        token.range().start(),
                        end - TextSize::of(text),
                    )));
                }
                let starts_line =
                    matches!(pieces[..], [.., LineEnd(_)] | [.., LineEnd(_), Comment]);
                let literal = if starts_line { text.trim_start() } else { text };
                let start = end - TextSize::of(literal);
                if literal.len() < text.len() {
                    let width = text[..text.len() - literal.len()].chars().count();
                    pieces.push(Indentation {
                        width,
                        range: TextRange::new(end - TextSize::of(text), start),
                    });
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
