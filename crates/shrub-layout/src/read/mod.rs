//! From the lossless tree to a draft.

mod comments;
mod hang;

use shrub_syntax::SyntaxKind::*;
use shrub_syntax::{Document, TextSize, green};

use crate::{Gap, Item, Node, Rules, Spacing, Token};

pub(crate) fn read(document: &Document, rules: Rules, unit: u32) -> Node<'_> {
    let text = document.text();
    let mut reader = Reader {
        document,
        rules,
        unit,
        first_odd: first_odd(text, 0),
        gap_start: 0,
        line: 0,
        line_start: 0,
        measured: (0, 0),
        margin: 0,
        groups: Vec::new(),
        last_comment: None,
    };
    let mut root = reader.node(document.root());
    root.children.push(reader.token(End, "", TextSize::of(text)).into());
    root
}

struct Reader<'a> {
    document: &'a Document,
    rules: Rules,
    /// The width of one step of indentation.
    unit: u32,
    /// The first byte, from the start of this line on, that may not be one column wide.
    first_odd: usize,
    /// The end of the last token.
    gap_start: usize,
    line: u32,
    line_start: usize,
    /// The last offset on this line whose column is known, and that column.
    measured: (usize, u32),
    /// The column of this line's first token.
    margin: u32,
    /// The groups that are open, outermost first.
    groups: Vec<GroupStart>,
    /// The line and column of the last comment, if it followed code or carried on one that did.
    last_comment: Option<(u32, u32)>,
}

#[derive(Clone, Copy)]
struct GroupStart {
    column: u32,
    starts_line: bool,
}

impl<'a> Reader<'a> {
    fn node(&mut self, green: green::Node<'a>) -> Node<'a> {
        let kind = green.kind();
        let mut children = Vec::with_capacity(green.children().len().div_ceil(2) + 2);
        let (outer_groups, mut opener_margin) = (self.groups.len(), None);
        // A splice is in no group, and stands for one itself.
        if kind == Splice {
            let start = self.peek_start(green.range().start());
            self.groups.push(start);
        }
        for child in green.children() {
            let is_first = children.is_empty();
            if is_first
                && (kind == Group
                    || kind == AtForm
                        && self.rules.notation == shrub_syntax::Notation::ShrubberyText
                        && outer_groups == 0)
            {
                let start = self.peek_start(child.range().start());
                self.groups.push(start);
            }
            match child {
                green::Element::Node(node) if let Some(atom) = only_atom(node) => {
                    let atom = self.token(atom.kind(), atom.text(), atom.range().start());
                    children.push(Node::read(node, vec![atom.into()]).into());
                }
                green::Element::Node(node) => children.push(self.node(node).into()),
                green::Element::Token(token) => match token.kind() {
                    Space | LineBreak | TextBreak => {}
                    token_kind => {
                        let token = self.token(token_kind, token.text(), token.range().start());
                        if token_kind.is_opener() || token_kind == OpenText {
                            opener_margin = Some(self.margin);
                        }
                        match token_kind {
                            LineComment | BlockComment if kind != AtComment => {
                                let text_after = &self.document.text()[self.gap_start..];
                                comments::place(&mut children, token, text_after, self.rules);
                            }
                            _ => children.push(token.into()),
                        }
                    }
                },
            }
        }
        self.groups.truncate(outer_groups + usize::from(kind == Splice));
        let mut node = Node::read(green, children);
        match opener_margin {
            Some(_) if node.first().line == self.line => {}
            Some(margin) if kind == AtText => self.choose_prose_layout(&mut node, green, margin),
            Some(margin) => self.choose_hang(&mut node, margin),
            None if kind == Group && node.first().line != self.line => {
                hang::choose_for_block(&mut node)
            }
            None => {}
        }
        self.groups.truncate(outer_groups);
        node
    }

    /// Where the token at `start`, which is the next one, stands.
    fn peek_start(&mut self, start: TextSize) -> GroupStart {
        let start = usize::from(start);
        match last_line_start(&self.document.text()[self.gap_start..start]) {
            Some(line) => {
                let indentation = &self.document.text()[self.gap_start + line..start];
                GroupStart { column: self.rules.columns.width(indentation), starts_line: true }
            }
            None => {
                GroupStart { column: self.column(start), starts_line: start == self.line_start }
            }
        }
    }

    #[inline(always)]
    fn token(
        &mut self,
        kind: shrub_syntax::SyntaxKind,
        text: &'a str,
        origin: TextSize,
    ) -> Token<'a> {
        let start = usize::from(origin);
        let written = &self.document.text()[self.gap_start..start];
        let breaks = if matches!(written.as_bytes(), [] | [b' ']) {
            0
        } else {
            self.pass_lines(written, self.gap_start)
        };
        let column = self.column(start);
        if breaks > 0 || start == written.len() {
            self.margin = column;
        }
        let mut gap = Gap { written, breaks, spacing: Spacing::Written, continues_comment: false };
        if kind.is_comment() {
            gap.continues_comment =
                breaks == 1 && self.last_comment == Some((self.line - 1, column));
            let follows_code = breaks == 0 && column != self.margin;
            self.last_comment =
                (follows_code || gap.continues_comment).then_some((self.line, column));
        }
        let token = Token {
            kind,
            text: text.into(),
            gap,
            origin: Some(origin),
            line: self.line,
            column,
            offset: origin,
        };
        self.gap_start = start + text.len();
        if kind == ByteOrderMark {
            (self.line_start, self.measured) = (self.gap_start, (self.gap_start, 0));
        } else if token.spans_lines() {
            self.pass_lines(text, start);
        }
        token
    }

    /// Counts the line ends in `text`, which starts at `start`.
    #[inline(never)]
    fn pass_lines(&mut self, text: &str, start: usize) -> u32 {
        let Some(last_line) = last_line_start(text) else { return 0 };
        let count = count_line_ends(&text[..last_line]);
        self.line += count;
        self.line_start = start + last_line;
        self.measured = (self.line_start, 0);
        if self.first_odd < self.line_start {
            self.first_odd = first_odd(self.document.text(), self.line_start);
        }
        count
    }

    #[inline]
    fn column(&mut self, offset: usize) -> u32 {
        if offset < self.first_odd {
            (offset - self.line_start) as u32
        } else {
            self.odd_column(offset)
        }
    }

    fn odd_column(&mut self, offset: usize) -> u32 {
        let line = &self.document.text()[self.line_start..offset];
        self.measured = (
            offset,
            self.rules.columns.advance(line, self.measured.0 - self.line_start, self.measured.1),
        );
        self.measured.1
    }
}

impl<'a> Node<'a> {
    #[inline(always)]
    fn read(green: green::Node<'_>, children: Vec<Item<'a>>) -> Self {
        Node { origin: Some(green.range()), touched: false, ..Node::new(green.kind(), children) }
    }
}

#[inline(always)]
fn only_atom(group: green::Node<'_>) -> Option<green::Token<'_>> {
    let mut children = group.children();
    match children.next().filter(|_| children.len() == 0 && group.kind() == Group)? {
        green::Element::Token(token) if token.kind().is_atom() => Some(token),
        _ => None,
    }
}

/// The first tab or byte outside ASCII from `start` on.
fn first_odd(text: &str, start: usize) -> usize {
    let is_odd = |byte: &u8| !byte.is_ascii() | (*byte == b'\t');
    // With no early exit within a chunk, this is vectorised.
    let chunks = text.as_bytes()[start..].chunks(64);
    let from = start
        + 64 * chunks
            .take_while(|chunk| !chunk.iter().fold(false, |any, byte| any | is_odd(byte)))
            .count();
    text.bytes().skip(from).position(|byte| is_odd(&byte)).map_or(usize::MAX, |at| from + at)
}

fn last_line_start(text: &str) -> Option<usize> {
    text.bytes().rposition(|byte| byte == b'\n' || byte == b'\r').map(|end| end + 1)
}

pub(crate) fn count_line_ends(text: &str) -> u32 {
    let bytes = text.as_bytes();
    let ends_line = |at: &usize| {
        bytes[*at] == b'\n' || bytes[*at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
    };
    (0..bytes.len()).filter(ends_line).count() as u32
}

/// The children of `node` that take part in its layout: all but a `#//` and the marks before its opener.
fn from_opener<'n, 'a>(node: &'n Node<'a>) -> &'n [Item<'a>] {
    let is_opener = |child: &Item<'_>| child.kind().is_opener() || child.kind() == OpenText;
    let first = node.children.iter().position(is_opener).unwrap_or(0);
    let second = node.children.get(first + 1).is_some_and(is_opener);
    &node.children[first + usize::from(second)..]
}
